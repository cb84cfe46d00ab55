// Package pages allocates large arrays on huge pages where the system has them.
// They are faster to fill, since there are fewer faults, and faster to read at
// random, since there are fewer addresses to translate.
package pages

import "unsafe"

const hugePage = 2 << 20

// Make is make([]T, length, capacity).
func Make[T any](length, capacity int) []T {
	array := make([]T, length, capacity)
	var item T
	if size := uintptr(capacity) * unsafe.Sizeof(item); size >= 2*hugePage {
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), size)
		skip := -uintptr(unsafe.Pointer(&bytes[0])) % hugePage
		adviseHuge(bytes[skip:][:(size-skip)/hugePage*hugePage])
	}
	return array
}

package main

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// memoryRoom returns how much more memory the process may take, under ulimit and in a container.
func memoryRoom() (bytes int64, capped bool) {
	bytes = math.MaxInt64
	var reserved, data, skip int64
	scanFile("/proc/self/statm", &reserved, &skip, &skip, &skip, &skip, &data)
	for resource, pages := range map[int]int64{syscall.RLIMIT_AS: reserved, syscall.RLIMIT_DATA: data} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			bytes = min(bytes, int64(limit.Cur)-pages*int64(os.Getpagesize()))
		}
	}
	for _, file := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		limit := bytes
		scanFile(file, &limit)
		bytes = min(bytes, limit)
	}
	return bytes, 0 < bytes && bytes < math.MaxInt64
}

// scanFile reads the numbers that a file begins with, and leaves alone those that it lacks.
func scanFile(file string, numbers ...any) {
	if text, err := os.ReadFile(file); err == nil {
		_, _ = fmt.Sscan(string(text), numbers...)
	}
}

// spareAddressSpace starts the command again if ulimit -v caps it, with settings that the C library
// reads only at the start. The SQL driver links that library in, and it would reserve 72 MiB for each
// thread, when Go's own reservations leave only about 700 MiB of a 2 GiB cap.
func spareAddressSpace() {
	const arenas, stackBytes = "MALLOC_ARENA_MAX", 1 << 20
	var space, stack syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &space) != nil || space.Cur >= math.MaxInt64 || os.Getenv(arenas) != "" {
		return
	}
	self, err := os.Executable()
	if err != nil || syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) != nil {
		return
	}
	// If either call fails, the command goes on with less room.
	stack.Cur = min(stack.Cur, stackBytes)
	_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &stack)
	_ = syscall.Exec(self, os.Args, append([]string{arenas + "=1"}, os.Environ()...))
}

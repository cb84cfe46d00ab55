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

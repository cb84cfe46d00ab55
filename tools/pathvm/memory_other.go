//go:build !linux

package main

func memoryRoom() (bytes int64, capped bool) { return 0, false }

func spareAddressSpace() {}

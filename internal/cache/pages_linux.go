package cache

import (
	"syscall"
	"unsafe"
)

// Widen asks for the memory of a large, new slice to be in huge pages, so that touching it first and
// reading it at random both cost less.
func Widen[T any](s []T) {
	const huge = 2 << 20
	start := unsafe.Pointer(unsafe.SliceData(s))
	page := uintptr(syscall.Getpagesize())
	size, skip := uintptr(cap(s))*unsafe.Sizeof(s[0]), -uintptr(start)%page
	if size >= huge {
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Add(start, skip)), size-skip), syscall.MADV_HUGEPAGE) // it is only advice
	}
}

//go:build amd64 || arm64

package cache

import "unsafe"

// Prefetch starts to load size bytes from p, and does not wait. They need not be valid memory.
//
//go:noescape
func Prefetch(p unsafe.Pointer, size uintptr)

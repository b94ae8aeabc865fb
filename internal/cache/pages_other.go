//go:build !linux

package cache

// Widen does nothing on this system.
func Widen[T any]([]T) {}

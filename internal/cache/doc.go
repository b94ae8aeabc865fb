// Package cache tells the processor and the system how memory is about to be used. That changes nothing but speed.
package cache

// Line is the size in bytes of what a cache holds as a unit.
const Line = 64

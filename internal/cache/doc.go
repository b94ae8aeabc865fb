// Package cache tells the processor what memory is about to be read. That changes nothing but speed.
package cache

// Line is the size in bytes of what a cache holds as a unit.
const Line = 64

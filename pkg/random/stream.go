package random

import (
	"math/bits"
	"math/rand/v2"
)

// A Stream is a sequence of random numbers. It is not safe for concurrent use.
// A copy of a Stream repeats the draws of the original.
type Stream struct {
	//lint:ignore U1000 other packages use it, through bridge.Open
	door
	pcg   rand.PCG
	ahead uint64 // the generator's next output

	// Of a classic stream; the multiplier is 0 in any other.
	multiplier, z uint32
	spare         float64 // the polar method's second variate, or 0
	draws         int64
}

// New returns the stream that a seed, a replication and a name identify.
// Streams that differ in any of the three are independent. The generator is
// the 128-bit PCG of math/rand/v2.
func New(seed, replication uint64, path string) *Stream {
	s := &Stream{}
	s.pcg.Seed(hash(seed, replication, path))
	s.word()
	return s
}

// word returns 64 bits. It works one step ahead, so that the caller need not wait for the multiplications.
func (s *Stream) word() (word uint64) {
	word, s.ahead = s.ahead, s.pcg.Uint64()
	return word
}

func hash(seed, replication uint64, path string) (a, b uint64) {
	a, b = stir(seed, replication)
	a, b = stir(a^uint64(len(path)), b)
	for len(path) > 0 {
		n, word := min(len(path), 8), uint64(0)
		for i := range n {
			word = word<<8 | uint64(path[i])
		}
		a, b = stir(a^word, b)
		path = path[n:]
	}
	return a, b
}

// stir is a permutation of 128 bits in which each affects all the others.
func stir(a, b uint64) (uint64, uint64) {
	b ^= splitMix(a)
	a ^= splitMix(b)
	return a, b ^ splitMix(a)
}

// splitMix is the output function of SplitMix64 (Steele, Lea and Flood).
func splitMix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Float64 returns a uniform number strictly between 0 and 1.
func (s *Stream) Float64() float64 {
	if s.classic() {
		return s.classicFloat()
	}
	return float64(float64(int64(s.word()>>11|1)) * 0x1p-53)
}

// Uint64 returns 64 random bits, which makes a Stream a source for math/rand/v2
// and gonum. On a classic stream it takes four draws.
func (s *Stream) Uint64() uint64 {
	if !s.classic() {
		return s.word()
	}
	var word uint64
	for range 4 {
		word = word<<16 | uint64(s.classicFloat()*(1<<16))
	}
	return word
}

// below returns a uniform integer in [0, n) by Lemire's method; 0 stands for 2⁶⁴.
func (s *Stream) below(n uint64) uint64 {
	if n == 0 {
		return s.word()
	}
	for {
		if high, low := bits.Mul64(s.word(), n); low >= n || low >= -n%n {
			return high
		}
	}
}

package reach

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
)

// store numbers markings. It packs them, skipping empty places, into a few bytes each.
type store struct {
	data   []byte
	starts []int
	table  []int32 // open addressing; one more than a marking's number
	seed   maphash.Seed
}

func newStore() *store {
	return &store{starts: []int{0}, table: make([]int32, 1024), seed: maphash.MakeSeed()}
}

func (s *store) len() int { return len(s.starts) - 1 }

func (s *store) packed(i int) []byte { return s.data[s.starts[i]:s.starts[i+1]] }

// add returns the number of a marking, which is len() if it is new.
func (s *store) add(marking []float64) int {
	start, previous := len(s.data), 0
	for p, tokens := range marking {
		if tokens != 0 {
			s.data = binary.AppendUvarint(binary.AppendUvarint(s.data, uint64(p-previous)), uint64(tokens))
			previous = p
		}
	}
	slot := s.find(s.data[start:])
	if *slot > 0 {
		s.data = s.data[:start]
		return int(*slot - 1)
	}
	s.starts = append(s.starts, len(s.data))
	if *slot = int32(s.len()); 2*s.len() > len(s.table) {
		s.table = make([]int32, 4*len(s.table))
		for i := range s.len() {
			*s.find(s.packed(i)) = int32(i + 1)
		}
	}
	return s.len() - 1
}

func (s *store) find(key []byte) *int32 {
	for h := maphash.Bytes(s.seed, key); ; h++ {
		slot := &s.table[h&uint64(len(s.table)-1)]
		if *slot == 0 || bytes.Equal(s.packed(int(*slot-1)), key) {
			return slot
		}
	}
}

func (s *store) get(i int, marking []float64) {
	clear(marking)
	place := uint64(0)
	for data := s.packed(i); len(data) > 0; {
		gap, n := binary.Uvarint(data)
		tokens, m := binary.Uvarint(data[n:])
		place, data = place+gap, data[n+m:]
		marking[place] = float64(tokens)
	}
}

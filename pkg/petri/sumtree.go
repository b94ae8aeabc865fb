package petri

// A sumTree holds rates, four to a node, with each node's sum in its parent. Sums are always
// recomputed, never adjusted, so rounding does not pile up and a total of nothing is exactly 0.
type sumTree struct {
	nodes     [][4]float64 // the children of node i are 4i+1 to 4i+4
	firstLeaf int
}

func newSumTree(size int) sumTree {
	firstLeaf := 0
	for room := 4; room < size; room *= 4 {
		firstLeaf = 4*firstLeaf + 1
	}
	return sumTree{make([][4]float64, firstLeaf+(size+3)/4), firstLeaf}
}

func sum(node *[4]float64) float64 { return (node[0] + node[1]) + (node[2] + node[3]) }

func (s *sumTree) total() float64 { return sum(&s.nodes[0]) }

func (s *sumTree) set(slot int, rate float64) {
	i := uint(s.firstLeaf + slot/4)
	s.nodes[i][slot&3] = rate
	for ; i > 0; i = (i - 1) / 4 {
		s.nodes[(i-1)/4][(i-1)&3] = sum(&s.nodes[i])
	}
}

// find returns the slot in whose share of the total u falls. Its rate is never 0.
func (s *sumTree) find(u float64) int { return s.descend(0, s.firstLeaf, u) - (4*s.firstLeaf + 1) }

// A lot is two uniform numbers: one picks a block of 64 slots, and the other a slot in it. Unlike a
// single number, it picks the same slot as before after most small changes to the rates.
type lot struct{ block, slot float64 }

// pick is find for a lot. The tree must have more than 64 slots, and a total above 0.
func (s *sumTree) pick(l lot) int {
	aboveBlocks := (s.firstLeaf - 21) / 64
	block := s.descend(0, aboveBlocks, float64(l.block*s.total()))
	return s.descend(block, s.firstLeaf, float64(l.slot*sum(&s.nodes[block]))) - (4*s.firstLeaf + 1)
}

// descend follows u from node i to the level that starts with the node last, and returns the child there.
func (s *sumTree) descend(i, last int, u float64) int {
	for {
		node := &s.nodes[i]
		before := [4]float64{0, node[0], node[0] + node[1], node[0] + node[1] + node[2]}
		// Counting, unlike branching, cannot be mispredicted.
		k := count(u >= before[1]) + count(u >= before[2]) + count(u >= before[3])
		for node[k&3] == 0 {
			k--
		}
		if i >= last {
			return 4*i + 1 + k
		}
		i, u = 4*i+1+k, u-before[k&3]
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

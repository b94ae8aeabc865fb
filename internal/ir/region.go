package ir

// A region holds the nodes that are needed only when some conditions hold. Regions form a tree
// whose root, region 0, always runs. All tests of one condition within a region share their
// children, so a term common to the equations of one state stays inside that state's branch.
type region struct {
	parent, depth int32
	jump          int32 // a further ancestor, for climbing in logarithmic time
	pending       chain // instructions not yet placed in the parent
	hasCostlyWork bool  // in pending
}

type regionKey struct {
	parent, condition int32
	test              Op
}

type regionTree struct {
	regions  []region
	children map[regionKey]int32
}

func (t *regionTree) reset() {
	t.regions = append(t.regions[:0], region{})
	if len(t.children) > 64 {
		t.children = nil // clearing costs as much as the map's greatest size
	}
	clear(t.children)
}

// child returns the region inside parent that runs When or Unless the condition holds.
func (t *regionTree) child(parent int32, condition *Node, test Op) int32 {
	key := regionKey{parent, int32(condition.ID), test}
	if r, ok := t.children[key]; ok {
		return r
	}
	above := t.regions[parent]
	child := region{parent: parent, depth: above.depth + 1, jump: parent}
	if far := t.regions[above.jump]; above.depth-far.depth == far.depth-t.regions[far.jump].depth {
		child.jump = far.jump // Myers's skew-binary jump pointers
	}
	if t.children == nil {
		t.children = map[regionKey]int32{}
	}
	t.children[key] = int32(len(t.regions))
	t.regions = append(t.regions, child)
	return t.children[key]
}

// common returns the innermost region that contains both a and b.
func (t *regionTree) common(a, b int32) int32 {
	r := t.regions
	if r[a].depth < r[b].depth {
		a, b = b, a
	}
	for r[a].depth > r[b].depth {
		if r[r[a].jump].depth >= r[b].depth {
			a = r[a].jump
		} else {
			a = r[a].parent
		}
	}
	for a != b {
		if r[a].jump != r[b].jump {
			a, b = r[a].jump, r[b].jump
		} else {
			a, b = r[a].parent, r[b].parent
		}
	}
	return a
}

// armTest tells when argument i of n is needed: When or Unless its first argument holds, or
// always, and then conditional is false.
func armTest(n *Node, i int) (test Op, conditional bool) {
	switch {
	case i == 1 && (n.Op == If || n.Op == And):
		return When, true
	case i == 1 && n.Op == Or, i == 2 && n.Op == If:
		return Unless, true
	}
	return 0, false
}

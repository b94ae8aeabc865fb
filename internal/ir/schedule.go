package ir

import (
	"cmp"
	"slices"
)

// A scheduler puts the nodes under some roots in order. Each becomes one instruction, in the
// innermost region that covers all its uses. Its memory is reused from one routine to the next.
type scheduler struct {
	regionTree
	places []place // by node ID
	epoch  uint32
	order  []*Node // the nodes that need an instruction, arguments first
	leaves []*Node
	links  []link
	code   Code
	given  func(*Node) bool // nodes to treat as inputs; may be nil
}

type place struct {
	epoch    uint32 // of the last routine that used the node
	region   int32  // -1 until a use is seen
	register int32
	isLeaf   bool
}

// A chain is a list of links, which can be joined to another in constant time.
type chain struct{ first, last, length int32 }

type link struct {
	instruction Instruction
	next        int32
}

func (s *scheduler) schedule(roots []*Node) *Routine {
	s.reset()
	s.epoch++
	s.order, s.leaves, s.links = s.order[:0], s.leaves[:0], s.links[:0]
	s.code = Code{Instructions: s.code.Instructions[:0], CallArgs: s.code.CallArgs[:0], Outputs: s.code.Outputs[:0]}
	size := 0
	for _, root := range roots {
		size = max(size, root.ID+1)
	}
	if size > len(s.places) {
		s.places = make([]place, max(size, 2*len(s.places)))
	}
	for _, root := range roots {
		s.visit(root)
		s.places[root.ID].region = 0
	}
	s.assignRegions()
	routine := s.assignLeaves()
	hosts := map[int]int32{}
	s.links = slices.Grow(s.links, len(s.order))
	for _, n := range s.order {
		if _, known := hosts[n.Index]; n.Op == Call && !known {
			hosts[n.Index] = int32(len(routine.Calls))
			routine.Calls = append(routine.Calls, n.Index)
		}
		s.emit(n, hosts[n.Index])
	}
	all := s.regions[0].pending
	s.code.Instructions = slices.Grow(s.code.Instructions, int(all.length))
	for at := all.first; len(s.code.Instructions) < int(all.length); at = s.links[at].next {
		s.code.Instructions = append(s.code.Instructions, s.links[at].instruction)
	}
	for _, root := range roots {
		s.code.Outputs = append(s.code.Outputs, s.register(root))
	}
	return routine
}

func (s *scheduler) register(n *Node) int32 { return s.places[n.ID].register }

func (s *scheduler) visit(n *Node) {
	if s.places[n.ID].epoch == s.epoch {
		return
	}
	s.places[n.ID] = place{epoch: s.epoch, region: -1}
	if n.Op == Const || n.Op == Input || s.given != nil && s.given(n) {
		s.places[n.ID].isLeaf = true
		s.leaves = append(s.leaves, n)
		return
	}
	args := n.Args
	if _, branches := armTest(n, 1); n.Impure && len(args) > 1 && !branches {
		args = inOrderMade(args)
	}
	for _, arg := range args {
		s.visit(arg)
	}
	s.order = push(s.order, n)
}

// push is append, but doubles a long slice too, which leaves far less garbage.
func push(list []*Node, n *Node) []*Node {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, n)
}

// inOrderMade sorts the impure arguments, so that a > b draws for a first although it is b < a.
func inOrderMade(args []*Node) []*Node {
	rank := func(n *Node) int32 {
		if n.Impure {
			return n.first
		}
		return -1
	}
	args = slices.Clone(args)
	slices.SortStableFunc(args, func(a, b *Node) int { return cmp.Compare(rank(a), rank(b)) })
	return args
}

func (s *scheduler) assignRegions() {
	for _, n := range slices.Backward(s.order) {
		home := s.places[n.ID].region
		for i, arg := range n.Args {
			if s.places[arg.ID].isLeaf {
				continue
			}
			use, p := home, &s.places[arg.ID]
			if test, conditional := armTest(n, i); conditional {
				use = s.child(home, n.Args[0], test)
			}
			if p.region >= 0 {
				use = s.common(use, p.region)
			}
			p.region = use
		}
	}
}

func (s *scheduler) assignLeaves() *Routine {
	for _, n := range s.leaves {
		if n.Op != Const {
			s.code.NumInputs++
		}
	}
	s.code.NumRegisters = len(s.leaves)
	s.code.NumConstants = len(s.leaves) - s.code.NumInputs
	r := &Routine{Inputs: make([]int, 0, s.code.NumInputs), Constants: make([]float64, 0, s.code.NumConstants)}
	for _, n := range s.leaves {
		if n.Op != Const {
			s.places[n.ID].register = int32(len(r.Inputs))
			r.Inputs = append(r.Inputs, n.Index)
		} else {
			s.places[n.ID].register = int32(s.code.NumInputs + len(r.Constants))
			r.Constants = append(r.Constants, n.Value)
		}
	}
	return r
}

func (s *scheduler) emit(n *Node, host int32) {
	home := s.places[n.ID].region
	for i, arg := range n.Args {
		if test, conditional := armTest(n, i); conditional && !s.places[arg.ID].isLeaf {
			s.closeArm(s.child(home, n.Args[0], test), Instruction{Op: test, A: s.register(n.Args[0])})
		}
	}
	in := Instruction{Op: n.Op, Dst: int32(s.code.NumRegisters)}
	s.places[n.ID].register = in.Dst
	s.code.NumRegisters++
	if n.Op == Call {
		in.A, in.B, in.C = host, int32(len(s.code.CallArgs)), int32(len(n.Args))
		for _, arg := range n.Args {
			s.code.CallArgs = append(s.code.CallArgs, s.register(arg))
		}
		s.code.maxCallArgs = max(s.code.maxCallArgs, len(n.Args))
	} else {
		var operands [3]int32
		for i, arg := range n.Args {
			operands[i] = s.register(arg)
		}
		in.A, in.B, in.C = operands[0], operands[1], operands[2]
	}
	s.append(home, in)
	if n.Op == Call || n.Op == Pow || n.Op >= Mod {
		s.regions[home].hasCostlyWork = true
	}
}

// closeArm moves the pending instructions of a region to its parent, behind the test unless
// running them costs no more than the test would.
func (s *scheduler) closeArm(r int32, test Instruction) {
	arm := &s.regions[r]
	if arm.hasCostlyWork || arm.pending.length > 1 {
		test.B = arm.pending.length
		s.append(arm.parent, test)
	}
	s.join(arm.parent, arm.pending)
	arm.pending, arm.hasCostlyWork = chain{}, false
}

func (s *scheduler) append(r int32, in Instruction) {
	at := int32(len(s.links))
	s.links = append(s.links, link{instruction: in})
	s.join(r, chain{at, at, 1})
}

func (s *scheduler) join(r int32, tail chain) {
	head := &s.regions[r].pending
	switch {
	case head.length == 0:
		*head = tail
	case tail.length > 0:
		s.links[head.last].next = tail.first
		head.last = tail.last
		head.length += tail.length
	}
}

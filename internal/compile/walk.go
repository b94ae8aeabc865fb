package compile

import "example.org/simpack/internal/ir"

// find returns a node at or under root that matches, or nil.
func find(root *ir.Node, matches func(*ir.Node) bool) (found *ir.Node) {
	walk([]*ir.Node{root}, func(n *ir.Node) {
		if found == nil && matches(n) {
			found = n
		}
	})
	return found
}

// walk visits each node at or under the roots once, arguments first.
func walk(roots []*ir.Node, visit func(*ir.Node)) {
	seen := map[int]uint64{} // a bit for each ID, which keeps the map small for a large model
	var descend func(*ir.Node)
	descend = func(n *ir.Node) {
		if word, bit := n.ID/64, uint64(1)<<(n.ID%64); seen[word]&bit == 0 {
			seen[word] |= bit
			for _, arg := range n.Args {
				descend(arg)
			}
			visit(n)
		}
	}
	for _, root := range roots {
		descend(root)
	}
}

// withArgs returns a pure node like n on other arguments.
func (c *compiler) withArgs(n *ir.Node, args []*ir.Node) *ir.Node {
	switch {
	case len(args) == 0:
		return n
	case n.Op == ir.Call:
		return c.graph.Call(n.Index, false, args...)
	}
	return c.graph.Apply(n.Op, args...)
}

// substitute returns a pure root with every node replaced for which replace gives one.
func (c *compiler) substitute(root *ir.Node, replace func(*ir.Node) *ir.Node) *ir.Node {
	made := map[*ir.Node]*ir.Node{}
	walk([]*ir.Node{root}, func(n *ir.Node) {
		if made[n] = replace(n); made[n] == nil {
			args := make([]*ir.Node, len(n.Args))
			for i, arg := range n.Args {
				args[i] = made[arg]
			}
			made[n] = c.withArgs(n, args)
			c.keepOrigin(n, made[n])
		}
	})
	return made[root]
}

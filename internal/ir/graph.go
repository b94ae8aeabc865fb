package ir

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
)

// Node is one value in a Graph. It never changes once made.
type Node struct {
	Op     Op
	Impure bool  // an impure Call is in it
	first  int32 // if Impure, the ID of the earliest impure Call in it
	Args   []*Node
	Value  float64 // of a Const
	Index  int     // of an Input or a Call
	ID     int     // dense, and greater than that of any argument

	// user is the first operation made that has this node as its newest argument. Most operations
	// are found again by it, and need no place in the graph's map. Only the graph reads it.
	user *Node
}

// Graph makes nodes, and returns the same node for the same pure expression. It is not safe for
// concurrent use, though its nodes are.
//
// Its rewrites keep every value to the bit, except that a small whole power becomes
// multiplications and the power 0.5 a square root.
type Graph struct {
	nodes map[nodeKey]*Node
	calls map[string]*Node
	count int

	// Nodes are allocated in blocks, since a large model has millions.
	spareNodes []Node
	spareArgs  []*Node
}

const maxBlock = 512

// nodeKey has no padding, so that the map hashes it as plain memory.
type nodeKey struct {
	op   uint32
	args [3]uint32
}

// NewGraph returns an empty graph.
func NewGraph() *Graph {
	return &Graph{nodes: map[nodeKey]*Node{}, calls: map[string]*Node{}}
}

// Len is the number of nodes made so far: all IDs are below it.
func (g *Graph) Len() int { return g.count }

// Const returns the node for a number.
func (g *Graph) Const(value float64) *Node {
	return g.leaf(Node{Op: Const, Value: value}, math.Float64bits(value))
}

// Input returns the node for a value that is supplied at each evaluation.
func (g *Graph) Input(index int) *Node {
	return g.leaf(Node{Op: Input, Index: index}, uint64(index))
}

// Call returns a node that calls host function number index. It is never folded.
//
// An impure call is a new node each time. It runs once per evaluation, only if the branch of If,
// And or Or that holds it is taken, and within one expression in the order in which calls were made.
func (g *Graph) Call(index int, impure bool, args ...*Node) *Node {
	call := Node{Op: Call, Index: index, Impure: impure}
	if impure {
		return g.add(call, args)
	}
	key := binary.AppendVarint(make([]byte, 0, 32), int64(index))
	for _, arg := range args {
		key = binary.AppendUvarint(key, uint64(arg.ID))
	}
	n := g.calls[string(key)]
	if n == nil {
		n = g.add(call, args)
		g.calls[string(key)] = n
	}
	return n
}

// Apply returns the node for op on args. An operation of two operands may be given more, and then
// groups to the left.
func (g *Graph) Apply(op Op, args ...*Node) *Node {
	if op.Arity() == 2 && len(args) > 2 {
		n := args[0]
		for _, arg := range args[1:] {
			n = g.Apply(op, n, arg)
		}
		return n
	}
	if len(args) == 0 || len(args) != op.Arity() {
		panic(fmt.Sprintf("ir: %v applied to %d arguments", op, len(args)))
	}
	if n := g.simplify(op, args); n != nil {
		return n
	}
	newest := args[0]
	for _, arg := range args[1:] {
		if arg.ID > newest.ID {
			newest = arg
		}
	}
	if newest.user == nil {
		newest.user = g.add(Node{Op: op}, args)
	}
	if n := newest.user; n.Op == op && slices.Equal(n.Args, args) {
		return n
	}
	key := nodeKey{op: uint32(op)}
	for i, arg := range args {
		key.args[i] = uint32(arg.ID)
	}
	n := g.nodes[key]
	if n == nil {
		n = g.add(Node{Op: op}, args)
		g.nodes[key] = n
	}
	return n
}

func (g *Graph) leaf(leaf Node, bits uint64) *Node {
	key := nodeKey{uint32(leaf.Op), [3]uint32{uint32(bits), uint32(bits >> 32)}}
	n := g.nodes[key]
	if n == nil {
		n = g.add(leaf, nil)
		g.nodes[key] = n
	}
	return n
}

func (g *Graph) add(n Node, args []*Node) *Node {
	block := min(4+g.count/4, maxBlock)
	if len(g.spareNodes) == 0 {
		g.spareNodes = make([]Node, block)
	}
	if len(g.spareArgs) < len(args) {
		g.spareArgs = make([]*Node, len(args)+2*block)
	}
	if n.ID = g.count; len(args) > 0 {
		n.Args, g.spareArgs = g.spareArgs[:len(args):len(args)], g.spareArgs[len(args):]
		copy(n.Args, args)
	}
	g.count++
	n.first = int32(n.ID)
	for _, arg := range args {
		if arg.Impure {
			n.Impure, n.first = true, min(n.first, arg.first)
		}
	}
	made := &g.spareNodes[0]
	*made, g.spareNodes = n, g.spareNodes[1:]
	return made
}

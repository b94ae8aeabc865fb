package compile

import (
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/table"
	"example.org/simpack/pkg/sim"
)

// A cell is the number of a variable of a run, and of an input of the graph.
type cell int

const timeCell cell = 0

type cellInfo struct {
	scope      *scope
	name       string
	continuous bool        // an equation moves it
	counts     bool        // it is the number of a tick
	island     int         // 1 + the index of the island that it belongs to; 0 if none
	state      int         // its place among the island's states
	dense      *ir.Node    // it as a function of time, for the islands that its own leads
	follower   *follower   // if each token in service has its own
	setBy      *switchPlan // if it is part of a switch
	variable   *variable   // if it is one
}

func (c *compiler) newCell(sc *scope, name string) cell {
	c.cells = append(c.cells, cellInfo{scope: sc, name: name})
	return cell(len(c.cells) - 1)
}

func (c *compiler) cellName(x cell) string { return c.cells[x].scope.qualify(c.cells[x].name) }

func (c *compiler) read(x cell) *ir.Node { return c.graph.Input(int(x)) }

func (c *compiler) time() *ir.Node { return c.read(timeCell) }

// cellSymbol makes the member of owner that reads a cell, such as a count or a level.
func (c *compiler) cellSymbol(owner *symbol, name string, x cell) *symbol {
	return memberOf(owner, name, "a statistic", func(*site) term { return term{node: c.read(x)} })
}

// setter returns the function that assigns a cell.
func (r *Run) setter(x cell) func(float64) {
	v := r.cells[x]
	if island := r.islandOf(x); island != nil {
		return func(value float64) {
			island.Sync() // or a later sync would undo this
			v.Set(value)
		}
	}
	return v.Set
}

// A host is a function outside the IR that expressions call.
type host struct {
	// bind returns the function for a run.
	bind func(*Run) func(args []float64) float64
	// fixed, if set, returns a quicker function for a call whose arguments are these constants.
	fixed func(r *Run, args []float64) func() float64
	// freeze, if set, gives the frozen form of a call whose arguments are already frozen.
	freeze func(call *ir.Node, gate *ir.Node) *ir.Node
	// volatile says that its value can change at an event although its arguments do not.
	volatile bool
	// attribute, if not 0, says that it reads this attribute of the current token, counting from 1.
	attribute int
	affine    bool // it is a straight line in its first argument
	stepwise  bool // its frozen form is constant between events
	average   bool // it is a mean, a share or the like, which settles in a long run
	runsOut   bool // it is a sequence
	draw      *draw
	delay     *delay
	// It looks up a table, or draws from a distribution.
	table, distribution *table.Table
}

func (c *compiler) newHost(h *host) int {
	c.hosts = append(c.hosts, h)
	return len(c.hosts) - 1
}

// publish lets runs see the hosts made so far. They are all that Probe changes of what runs read.
func (c *compiler) publish() {
	hosts := c.hosts
	c.lateHosts.Store(&hosts)
}

func (c *compiler) published() []*host { return *c.lateHosts.Load() }

// reading returns a node that calls read, which may give a new value after any event. Where it is
// watched it is polled, so a cell is better for what is often watched.
func (c *compiler) reading(read func(*Run) func() float64) *ir.Node {
	return c.graph.Call(c.newHost(readingHost(read)), false)
}

func readingHost(read func(*Run) func() float64) *host {
	return &host{
		volatile: true,
		fixed:    func(r *Run, _ []float64) func() float64 { return read(r) },
		bind: func(r *Run) func([]float64) float64 {
			get := read(r)
			return func([]float64) float64 { return get() }
		},
	}
}

// passive gives a component that needs only some of the contract the rest of it.
type passive struct{}

func (passive) Init(*sim.Scope) {}
func (passive) Reset()          {}
func (passive) Start()          {}
func (passive) Stop()           {}
func (passive) ClearStats()     {}

package compile

import (
	"math"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/kernel"
	"example.org/simpack/internal/ode"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// Run is one run of a program. Advance it through Sim, and read it with Values and Reader.
type Run struct {
	Sim *sim.Sim

	compiler          *compiler
	seed, replication uint64
	classic           *random.Stream // the one stream, if there is only one
	streams           []*random.Stream
	cells             []*sim.Var
	objects           []any
	hosts             []func([]float64) float64
	instances         []*kernel.Instance
	seat              *kernel.Seat
	space             hybrid.Space
	reading           bool // from outside, and not in an event
	layer
}

// NewRun makes a run that has not started. Replications count from 0.
func (p *Program) NewRun(seed, replication uint64) *Run {
	c, settings := p.compiler, p.Settings
	r := &Run{
		Sim: sim.New(), compiler: c, seed: seed, replication: replication,
		cells: make([]*sim.Var, len(c.cells)), objects: make([]any, c.objects),
	}
	s := r.Sim
	s.Start, s.Until, s.Warmup = settings.Start, settings.Until, settings.Warmup
	s.Calendar, s.MaxPending = settings.calendar(), c.options.Limits.Pending
	if settings.Drain {
		s.Drain = func() { s.End(sim.Drained) } // a network puts its own in its place
	}
	switch settings.Random {
	case "smpl":
		r.classic = random.SMPL(int(seed + replication))
	case "lcgrand":
		r.classic = random.LCGrand(int(seed + replication))
	}
	r.build()
	return r
}

func (r *Run) build() {
	c, root := r.compiler, r.Sim.Root()
	own := make([]sim.Var, len(r.cells))
	for i := range own {
		r.cells[i] = &own[i]
	}
	for _, allocate := range c.allocators {
		allocate(r)
	}
	r.layer = newLayer(binder{run: r}, &c.plan)
	r.space.Options = c.solver
	root.Add(&r.space)
	r.layer.build()
	r.start()
	for _, configure := range c.configures {
		configure(r)
	}
	c.root.build(r, root)
	if c.network != nil || len(c.nets) > 0 {
		r.space.RestWhenUnheeded(r.clocks, r.islands)
	}
	if c.stop != nil {
		r.Sim.StopWhen(c.stop.in(r))
	}
	if c.needsVigil() {
		bridge.Open(r.Sim).Patrol((&vigil{run: r}).look)
	}
}

// earlyEnd warns of a run that is over by the time that its statistics were to start.
func (r *Run) earlyEnd() []string {
	switch s := r.Sim; {
	case s.Ended() == "" || s.Ended() == sim.Failed || s.Warmup <= s.Start || s.Now() > s.Warmup:
		return nil
	case s.StatsSince() == s.Warmup:
		return []string{"the run was over by the end of the warmup, so its statistics are empty"}
	}
	return []string{"the run ended within the warmup, so its statistics are those of the warmup itself"}
}

// host gives the run's function for a host, made when first needed.
func (r *Run) host(index int) func([]float64) float64 {
	if index >= len(r.hosts) {
		r.hosts = append(r.hosts, make([]func([]float64) float64, len(r.compiler.published())-len(r.hosts))...)
	}
	if r.hosts[index] == nil {
		r.hosts[index] = r.compiler.published()[index].bind(r)
	}
	return r.hosts[index]
}

// Reader returns a function that gives the present value of a probe, or NaN if it has none. The run
// must have started. Reading never changes a result.
func (r *Run) Reader(p *Probe) func() float64 {
	eval := p.code.in(r)
	var value float64
	read := func() { value = eval() }
	return func() float64 {
		r.reading = true
		defer func() { r.reading = false }()
		if bridge.Open(r.Sim).Try(read) != nil {
			return math.NaN()
		}
		return value
	}
}

// Values returns the present value of each of the program's outputs; what is undefined is NaN.
func (r *Run) Values() []float64 {
	outputs := r.compiler.program.Outputs
	values := make([]float64, len(outputs))
	for i, output := range outputs {
		values[i] = r.Reader(output.Probe)()
	}
	return values
}

// ClassicDraws counts the numbers that the run has taken from smpl or lcgrand.
func (r *Run) ClassicDraws() int64 {
	if r.classic == nil {
		return 0
	}
	return bridge.Open(r.classic).ClassicDraws()
}

// Work returns what the solvers have done.
func (r *Run) Work() ode.Counts { return r.space.Counts() }

// Sit lets the run's equations step beside those of other runs, until Close. The run must then be
// advanced only by the work that kernel.SideBySide gave the seat to.
func (r *Run) Sit(seat *kernel.Seat) {
	r.seat = seat
	for _, instance := range r.instances {
		instance.Seat = seat
	}
}

// Close lets other runs use what this one holds. It can still be read.
func (r *Run) Close() {
	r.Sit(nil)
	for _, instance := range r.instances {
		instance.Release()
	}
}

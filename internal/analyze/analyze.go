// Package analyze gives exact expectations for the models that have them: Markov chains, Petri nets
// of rates and immediate transitions, and queuing networks of product form.
//
// The compiler turns a model into a [Problem], or refuses it. The packages under this one do the
// numerical work, and know nothing of names or measures.
package analyze

import (
	"context"
	"fmt"
	"math"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
)

// DefaultMarkings is the number of markings past which a net is not solved, unless the caller allows more.
const DefaultMarkings = 1_000_000

// Quantity is a statistic of something in the model, such as {"tap", "wait.mean"}. With no Stat it is
// the present level of a place, or whether a state is active.
type Quantity struct{ Owner, Stat string }

// Clock is the time.
var Clock = Quantity{Owner: "t"}

func (q Quantity) String() string {
	if q.Stat == "" {
		return q.Owner
	}
	return q.Owner + "." + q.Stat
}

// Problem is a model that may have an exact answer. It has one of Chain, Net and Network.
type Problem struct {
	Chain   *Chain
	Net     *Net
	Network *Network

	// Start and Warmup are those of the run.
	Start, Warmup float64
	// Stop, if set, is a condition on present levels that ends the run.
	Stop     *ir.Node
	StopPos  source.Pos
	Measures []Measure
	// Inputs says what the inputs of all expressions stand for.
	Inputs map[int]Quantity
	// Derived holds the named expressions whose statistics the measures read.
	Derived map[string]*ir.Node
	// Percentiles lists the inputs that are percentiles.
	Percentiles []Percentile
	// Hosts holds the pure functions that they call.
	Hosts map[int]func(args []float64) float64

	library ir.Library
}

// Measure is an expression whose expectation is wanted. A nil Value has none.
type Measure struct {
	Name  string
	Value *ir.Node
}

// Percentile says that a quantity is a percentile of one of its owner's tallies.
type Percentile struct {
	Quantity
	Of       string
	Fraction float64
}

// Options says what is asked.
type Options struct {
	// At is the time of interest, no earlier than Start, or +Inf for the long run.
	At float64
	// Markings is the most that a net may have.
	Markings int
}

// Value is one expectation. What has none is NaN.
type Value struct {
	Quantity
	Kind  string // of the owner
	Value float64
}

// Answer is the solution of a Problem.
type Answer struct {
	// Summary says what kind of model it is, and how large.
	Summary string
	// Sizes counts its states, markings or nodes.
	Sizes   map[string]int
	LongRun bool
	// Time is the time asked for, or the expected time at which the run ends, or +Inf.
	Time   float64
	Values []Value
	// Dead lists the likeliest of the markings in which nothing can fire.
	Dead  []Ending
	Notes []string
}

// Ending is a marking, and the chance of being in it.
type Ending struct {
	Marking string
	Chance  float64
}

// Solve answers the problem. A source.Error is a refusal: the model is of no class that can be solved.
func (p *Problem) Solve(ctx context.Context, options Options) (*Answer, error) {
	var solve func(context.Context, Options) (*outlook, error)
	switch {
	case p.Chain != nil:
		solve = p.solveChain
	case p.Net != nil:
		solve = p.solveNet
	default:
		solve = p.solveNetwork
	}
	o, err := solve(ctx, options)
	if err != nil {
		return nil, err
	}
	for _, m := range p.Measures {
		o.measure(m)
	}
	return &o.Answer, nil
}

// An outlook is an answer in the making, with all that is known for the measures.
type outlook struct {
	Answer
	*Problem
	// expected holds expectations; +Inf is a count that grows without end.
	expected map[Quantity]float64
	// certain holds what is not random.
	certain map[Quantity]float64
	// ofLevels, if set, gives the expectation of any function of present levels.
	ofLevels func(*ir.Node) (float64, bool)
	// fates are the ways that the long run can turn out.
	fates []fate
}

// A fate is one closed class, in which statistics settle down to numbers.
type fate struct {
	chance float64
	limit  func(Quantity) trend
}

func (p *Problem) newOutlook(at float64) *outlook {
	return &outlook{Answer: Answer{Time: at, LongRun: math.IsInf(at, 1)}, Problem: p, expected: map[Quantity]float64{}, certain: map[Quantity]float64{}}
}

// show puts an expectation in the answer, if it is finite, and makes it known to the measures.
func (o *outlook) show(kind, owner, stat string, value float64) {
	o.expected[Quantity{owner, stat}] = value
	if !math.IsNaN(value) && !math.IsInf(value, 0) {
		o.Values = append(o.Values, Value{Quantity{owner, stat}, kind, value})
	}
}

func (o *outlook) note(format string, args ...any) {
	o.Notes = append(o.Notes, fmt.Sprintf(format, args...))
}

// formula returns a function of a vector of levels, or false if the expression reads anything but
// those and what is certain.
func (p *Problem) formula(n *ir.Node, levels map[string]int, certain map[Quantity]float64) (func([]float64) float64, bool) {
	routine := p.library.Compile(n)
	hosts := make([]func([]float64) float64, len(routine.Calls))
	for k, call := range routine.Calls {
		if hosts[k] = p.Hosts[call]; hosts[k] == nil {
			return nil, false
		}
	}
	frame := routine.NewFrame(hosts)
	var reads [][2]int
	for k, input := range routine.Inputs {
		q := p.Inputs[input]
		if value, ok := certain[q]; ok {
			frame.In[k] = value
		} else if level, ok := levels[q.Owner]; ok && q.Stat == "" {
			reads = append(reads, [2]int{k, level})
		} else {
			return nil, false
		}
	}
	return func(levels []float64) float64 {
		for _, read := range reads {
			frame.In[read[0]] = levels[read[1]]
		}
		frame.Run()
		return frame.Out(0)
	}, true
}

func indexOf(names []string) map[string]int {
	index := make(map[string]int, len(names))
	for i, name := range names {
		index[name] = i
	}
	return index
}

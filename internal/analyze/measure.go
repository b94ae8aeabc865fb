package analyze

import (
	"math"
	"slices"

	"example.org/simpack/internal/ir"
)

// measure adds a measure's expectation, or says why there is none.
func (o *outlook) measure(m Measure) {
	value := math.NaN()
	if m.Value != nil {
		e := &expectation{outlook: o, known: map[*ir.Node]float64{}, reads: map[*ir.Node]reading{}}
		value = e.of(m.Value)
	}
	if math.IsInf(value, 0) {
		o.note("%s grows without end in the long run", m.Name)
	} else if math.IsNaN(value) {
		o.note("%s has no exact expectation here; simulate it", m.Name)
	}
	// A measure may list a place under its own name.
	o.Values = slices.DeleteFunc(o.Values, func(v Value) bool { return v.Quantity == Quantity{Owner: m.Name} })
	o.Values = append(o.Values, Value{Quantity{Owner: m.Name}, "measure", value})
}

func (o *outlook) readsAverage(n *ir.Node) bool {
	return slices.ContainsFunc(o.library.Compile(n).Inputs, func(input int) bool {
		stat := o.Inputs[input].Stat
		return stat == "mean" || stat == "sd" || stat == "share"
	})
}

// An expectation is that of one expression. The expectation of a function of random numbers is not
// that function of their expectations, so it takes an expression apart only where that is exact.
type expectation struct {
	*outlook
	known map[*ir.Node]float64
	reads map[*ir.Node]reading
}

// A reading says what an expression depends on. Each kind includes those before it.
type reading uint8

const (
	nothingRandom reading = iota
	presentLevels
	history
)

func (e *expectation) reading(n *ir.Node) reading {
	r, done := e.reads[n]
	if done {
		return r
	}
	if n.Op == ir.Input {
		q := e.Inputs[n.Index]
		if _, certain := e.certain[q]; !certain {
			if r = history; q.Stat == "" && q != Clock {
				r = presentLevels
			}
		}
	}
	for _, arg := range n.Args {
		r = max(r, e.reading(arg))
	}
	e.reads[n] = r
	return r
}

func (e *expectation) of(n *ir.Node) float64 {
	value, done := e.known[n]
	if !done {
		if value = e.directly(n); math.IsNaN(value) {
			value = e.inTheLimit(n)
		}
		e.known[n] = value
	}
	return value
}

func (e *expectation) directly(n *ir.Node) float64 {
	switch r := e.reading(n); {
	case r == nothingRandom:
		if f, ok := e.formula(n, nil, e.certain); ok {
			return f(nil)
		}
	case n.Op == ir.Input:
		if value, ok := e.expected[e.Inputs[n.Index]]; ok {
			return value
		}
	case n.Op == ir.Neg:
		return -e.of(n.Args[0])
	case n.Op == ir.Add, n.Op == ir.Sub,
		n.Op == ir.Mul && e.reading(n.Args[0]) == nothingRandom,
		(n.Op == ir.Mul || n.Op == ir.Div) && e.reading(n.Args[1]) == nothingRandom:
		return n.Op.Eval(e.of(n.Args[0]), e.of(n.Args[1]))
	case r == presentLevels && e.ofLevels != nil:
		if value, ok := e.ofLevels(n); ok {
			return value
		}
	}
	return math.NaN()
}

// inTheLimit gives the expectation of an expression that settles down to a number whatever the fate.
func (e *expectation) inTheLimit(n *ir.Node) float64 {
	if e.fates == nil {
		return math.NaN()
	}
	sum := 0.0
	for _, f := range e.fates {
		if sum += f.chance * e.trend(n, f, map[*ir.Node]trend{}).limit(); math.IsNaN(sum) {
			break
		}
	}
	return sum
}

// A trend is how a quantity behaves in the long run: like size·t^degree. With a size of 0 it is
// only known to be small beside t^degree.
type trend struct {
	size   float64
	degree int
}

func unsettled() trend { return trend{size: math.NaN()} }

func (t trend) limit() float64 {
	switch {
	case t.degree > 0:
		return t.size * math.Inf(1)
	case t.degree < 0:
		return t.size * 0
	}
	return t.size
}

func (e *expectation) trend(n *ir.Node, f fate, seen map[*ir.Node]trend) trend {
	if t, done := seen[n]; done {
		return t
	}
	args := make([]trend, len(n.Args))
	for i, arg := range n.Args {
		args[i] = e.trend(arg, f, seen)
	}
	switch n.Op {
	case ir.Const:
		seen[n] = trend{size: n.Value}
	case ir.Input:
		seen[n] = f.limit(e.Inputs[n.Index])
	case ir.Neg:
		seen[n] = trend{-args[0].size, args[0].degree}
	case ir.Add, ir.Sub:
		seen[n] = sumOf(args[0], trend{n.Op.Eval(0, args[1].size), args[1].degree})
	case ir.Mul:
		seen[n] = trend{args[0].size * args[1].size, args[0].degree + args[1].degree}
	case ir.Div:
		if seen[n] = unsettled(); args[1].size != 0 {
			seen[n] = trend{args[0].size / args[1].size, args[0].degree - args[1].degree}
		}
	default:
		seen[n] = e.function(n, args)
	}
	return seen[n]
}

func sumOf(a, b trend) trend {
	if a.degree < b.degree {
		a, b = b, a
	}
	if a.degree > b.degree {
		return trend{a.size + 0*b.size, a.degree}
	}
	if size := a.size + b.size; a.degree <= 0 || !(math.Abs(size) < 1e-9*math.Abs(a.size)) {
		return trend{size, a.degree}
	}
	return trend{0, a.degree}
}

// function applies any other operation to limits. At a jump it has none, since a run may end on either side.
func (e *expectation) function(n *ir.Node, args []trend) trend {
	apply := func(nudge float64) float64 {
		x := make([]float64, max(len(args), 2))
		for i, arg := range args {
			if x[i] = arg.limit(); math.IsNaN(x[i]) || math.IsInf(x[i], 0) && n.Args[i].Op != ir.Const {
				return math.NaN()
			}
			if i == 0 && n.Args[0].Op != ir.Const || i == 1 && n.Args[0].Op == ir.Const {
				x[i] *= 1 + nudge
			}
		}
		switch {
		case n.Op == ir.Call && e.Hosts[n.Index] != nil:
			return e.Hosts[n.Index](x[:len(args)])
		case n.Op == ir.Call:
			return math.NaN()
		case n.Op == ir.If && x[0] != 0:
			return x[1]
		case n.Op == ir.If:
			return x[2]
		}
		return n.Op.Eval(x[0], x[1])
	}
	value := apply(0)
	if math.Abs(apply(1e-12)-apply(-1e-12)) > 1e-3*math.Abs(value)+1e-6 {
		return unsettled()
	}
	return trend{size: value}
}

package ir_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/ir/irtest"
)

// run evaluates the roots. Each call returns its index, and is logged.
func run(inputs []float64, roots ...*ir.Node) (out []float64, called []int) {
	routine := new(ir.Library).Compile(roots...)
	var hosts []func([]float64) float64
	for _, index := range routine.Calls {
		hosts = append(hosts, func([]float64) float64 {
			called = append(called, index)
			return float64(index)
		})
	}
	frame := routine.NewFrame(hosts)
	for i, index := range routine.Inputs {
		frame.In[i] = inputs[index]
	}
	frame.Run()
	out = make([]float64, len(roots))
	for i := range out {
		out[i] = frame.Out(i)
	}
	return out, called
}

func TestRoutinesAgreeWithPlainEvaluation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 4000 {
		g := ir.NewGraph()
		var ops []ir.Op
		if trial%2 == 0 {
			ops = []ir.Op{ir.If, ir.If, ir.Add, ir.Sin, ir.Less, ir.And, ir.Or}
		}
		roots := irtest.Expressions(random, g, []*ir.Node{g.Input(0), g.Input(1)}, 60, ops...)[55:]
		inputs := []float64{random.NormFloat64(), random.NormFloat64()}
		out, _ := run(inputs, roots...)
		for i, root := range roots {
			if want := irtest.Value(root, inputs); !irtest.Same(out[i], want) {
				t.Fatalf("trial %d, root %d: got %v, want %v", trial, i, out[i], want)
			}
		}
	}
}

func TestSimplifyingKeepsValues(t *testing.T) {
	values := []float64{0, math.Copysign(0, -1), 1, -1, 4, 0.3, math.Inf(1), math.NaN(), 5e-324}
	for _, op := range []ir.Op{ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Min, ir.Max} {
		for _, a := range values {
			for _, b := range values {
				g := ir.NewGraph()
				out, _ := run([]float64{a, b}, g.Apply(op, g.Input(0), g.Const(b)), g.Apply(op, g.Const(a), g.Input(1)))
				if want := op.Eval(a, b); !irtest.Same(out[0], want) || !irtest.Same(out[1], want) {
					t.Errorf("%v %v %v: got %v, want %v", a, op, b, out, want)
				}
			}
		}
	}
}

func TestFolding(t *testing.T) {
	g := ir.NewGraph()
	x, yes, no := g.Input(0), g.Const(1), g.Const(0)
	for i, c := range [][2]*ir.Node{
		{g.Apply(ir.If, yes, x, no), x},
		{g.Apply(ir.If, no, x, yes), yes},
		{g.Apply(ir.And, no, x), no},
		{g.Apply(ir.And, yes, x), x},
		{g.Apply(ir.Or, x, yes), yes},
		{g.Apply(ir.Or, x, no), x},
		{g.Apply(ir.Pow, x, g.Const(2)), g.Apply(ir.Mul, x, x)},
		{g.Apply(ir.Pow, g.Const(2), g.Const(-3)), g.Const(0.125)},
		{g.Apply(ir.Max, yes, g.Const(7), no), g.Const(7)},
		{g.Apply(ir.Mod, g.Const(-1), g.Const(3)), g.Const(2)},
		{g.Apply(ir.Round, g.Const(-2.5)), g.Const(-3)},
		{g.Call(3, false, x), g.Call(3, false, x)},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %+v, want %+v", i, c[0], c[1])
		}
	}
}

func TestCallsRunInOrderAndOnlyWhenNeeded(t *testing.T) {
	g := ir.NewGraph()
	on, off := g.Input(1), g.Input(0)
	draw := func(index int) *ir.Node { return g.Call(index, true) }
	first, second, shared, pure := draw(1), draw(2), draw(3), g.Call(9, false)
	for i, c := range []struct {
		root *ir.Node
		want []int
	}{
		{g.Apply(ir.Less, second, first), []int{1, 2}},
		{g.Apply(ir.Add, draw(1), draw(1)), []int{1, 1}},
		{g.Apply(ir.Pow, draw(1), g.Const(2)), []int{1}},
		{g.Apply(ir.Add, draw(1), g.Apply(ir.If, on, draw(2), draw(3)), draw(4)), []int{1, 2, 4}},
		{g.Apply(ir.Add, g.Apply(ir.If, on, draw(1), off), draw(2), g.Apply(ir.If, on, draw(3), off)), []int{1, 2, 3}},
		{g.Apply(ir.And, off, draw(1)), nil},
		{g.Apply(ir.Or, on, draw(1)), nil},
		{g.Apply(ir.And, draw(1), g.Const(0)), []int{1}},
		{g.Apply(ir.And, off, g.Apply(ir.Less, on, shared), g.Apply(ir.Less, shared, on)), nil},
		{g.Apply(ir.Add, g.Apply(ir.If, off, pure, on), g.Apply(ir.If, off, g.Apply(ir.Neg, pure), on)), nil},
	} {
		if _, called := run([]float64{0, 1}, c.root); !slices.Equal(called, c.want) {
			t.Errorf("case %d: called %v, want %v", i, called, c.want)
		}
	}
}

func TestDeepSharedBranchesGiveLinearCode(t *testing.T) {
	const depth = 10000
	g := ir.NewGraph()
	x, chain := g.Input(0), g.Const(0)
	for i := range depth {
		x = g.Apply(ir.If, g.Apply(ir.Less, x, g.Const(100)), g.Apply(ir.Add, x, g.Const(1)), x)
		chain = g.Apply(ir.If, g.Apply(ir.Equal, g.Input(1), g.Const(float64(i))), g.Apply(ir.Neg, x), chain)
	}
	if size := len(new(ir.Library).Compile(chain).Code.Instructions); size > 10*depth {
		t.Errorf("%d instructions", size)
	}
	if out, _ := run([]float64{0, 41}, chain); out[0] != -42 {
		t.Errorf("got %v, want -42", out[0])
	}
}

func affine(g *ir.Graph, i int) *ir.Node {
	return g.Apply(ir.Add, g.Apply(ir.Mul, g.Input(i), g.Const(float64(i)+2)), g.Input(i+1))
}

func TestLikeRoutinesShareCode(t *testing.T) {
	var lib ir.Library
	g := ir.NewGraph()
	a, b := lib.Compile(affine(g, 1)), lib.Compile(affine(g, 7))
	if a.Code != b.Code || a.Code == lib.Compile(g.Input(0)).Code {
		t.Error("code is shared wrongly")
	}
	frame := b.NewFrame(nil)
	copy(frame.In, []float64{2, 1})
	if frame.Run(); frame.Out(0) != 19 || !slices.Equal(b.Inputs, []int{7, 8}) {
		t.Errorf("got %v from inputs %v", frame.Out(0), b.Inputs)
	}
}

func BenchmarkCompileSmall(b *testing.B) {
	var lib ir.Library
	g := ir.NewGraph()
	roots := make([]*ir.Node, 100000)
	for i := range roots {
		roots[i] = affine(g, i)
	}
	for i := 0; b.Loop(); i++ {
		lib.Compile(roots[i%len(roots)])
	}
}

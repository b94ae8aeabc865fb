package wasm

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/ir/irtest"
)

func start(t testing.TB, b *Builder) *Machine {
	t.Helper()
	if !Available() {
		t.Skip("wazero has no compiler here")
	}
	var runtime Runtime
	t.Cleanup(runtime.Close)
	module, err := runtime.Compile(b)
	if err != nil {
		t.Fatal(err)
	}
	machine, _ := module.Acquire()
	return machine
}

// awkward draws numbers of all sizes, and special ones.
func awkward(random *rand.Rand) float64 {
	sign := float64(1 - 2*random.IntN(2))
	switch random.IntN(8) {
	case 0:
		return sign * []float64{0, 0.5, 1, 2.5, 3, 709.5, 745, 0.49999999999999994, 1<<52 + 1, 5e-324, math.Inf(1), math.NaN()}[random.IntN(12)]
	case 1:
		return math.Float64frombits(random.Uint64())
	case 2:
		return math.Ldexp(sign+random.Float64(), random.IntN(80)-40)
	}
	return 3 * random.NormFloat64()
}

func checkAgainstGo(t *testing.T, random *rand.Rand, g *ir.Graph, roots []*ir.Node, inputs, trials int) *Builder {
	t.Helper()
	b := Routine(g, roots, inputs)
	machine := start(t, b)
	for range trials {
		in := machine.Memory[:inputs]
		for i := range in {
			in[i] = awkward(random)
		}
		machine.Evaluate()
		for i, root := range roots {
			if got, want := machine.Memory[inputs+i], irtest.Value(root, in); !irtest.Same(got, want) {
				t.Fatalf("root %d (%v) of %v: got %v, want %v", i, root.Op, in[:min(inputs, 4)], got, want)
			}
		}
	}
	return b
}

func TestEveryOperationGivesTheSameBits(t *testing.T) {
	const copies = 20 // enough for loops, where the lanes differ
	g := ir.NewGraph()
	var roots []*ir.Node
	for i := range copies {
		a, b := g.Input(i), g.Input((i+1)%copies)
		for op := ir.Add; op <= ir.Erf; op++ {
			roots = append(roots, g.Apply(op, []*ir.Node{a, b, g.Const(7)}[:op.Arity()]...))
		}
		roots = append(roots, g.Apply(ir.If, g.Apply(ir.Less, b, a), a, b), a, g.Const(float64(i)), roots[0])
	}
	checkAgainstGo(t, rand.New(rand.NewPCG(1, 2)), g, roots, copies, 500)
}

func TestRandomExpressionsGiveTheSameBits(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 60 {
		g := ir.NewGraph()
		var ops []ir.Op
		if trial%2 == 0 {
			ops = []ir.Op{ir.If, ir.If, ir.Add, ir.Sin, ir.Less, ir.And, ir.Or}
		}
		size := []int{60, 200, 1500}[trial%3]
		made := irtest.Expressions(random, g, []*ir.Node{g.Input(0), g.Input(1), g.Input(2)}, size, ops...)
		checkAgainstGo(t, random, g, made[size*9/10:], 3, 20)
	}
}

// cells makes copies of one random cell, each reading its neighbours, a parameter and a far cell.
func cells(g *ir.Graph, seed uint64, count int) []*ir.Node {
	var roots []*ir.Node
	for i := range count {
		leaves := []*ir.Node{g.Input(i), g.Input(max(i-1, 0)), g.Input((i + 1) % count), g.Input(i * i % count), g.Input(count)}
		roots = append(roots, irtest.Expressions(rand.New(rand.NewPCG(seed, 0)), g, leaves, 30)[26:]...)
	}
	return roots
}

func TestLikeCellsBecomeLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for seed := range uint64(8) {
		var sizes []int
		for _, count := range []int{101, 1009} {
			g := ir.NewGraph()
			sizes = append(sizes, checkAgainstGo(t, random, g, cells(g, seed, count), count+1, 2).Size())
		}
		if sizes[1] > 2*sizes[0] {
			t.Errorf("seed %d: code grows from %d to %d bytes", seed, sizes[0], sizes[1])
		}
	}
}

type hostFunc func(index, base, lane int, args []float64) float64

func (f hostFunc) Call(index, base, lane int, args []float64) float64 {
	return f(index, base, lane, args)
}

func TestHostsAreCalledOnlyForLanesThatNeedThem(t *testing.T) {
	const count = 200
	g := ir.NewGraph()
	var roots []*ir.Node
	for i := range count {
		x := g.Input(i)
		roots = append(roots, g.Apply(ir.If, g.Apply(ir.Less, g.Const(0), x), g.Call(7, false, x, g.Const(2)), x))
	}
	machine := start(t, Routine(g, roots, count))
	machine.Host = hostFunc(func(index, _, _ int, args []float64) float64 {
		if args[0] <= 0 {
			t.Errorf("called with %v", args)
		}
		return float64(index) + args[0]*args[1]
	})
	for i := range count {
		machine.Memory[i] = float64(i%3 - 1)
	}
	machine.Evaluate()
	for i := range count {
		if got, want := machine.Memory[count+i], []float64{-1, 0, 9}[i%3]; got != want {
			t.Fatalf("root %d: got %v, want %v", i, got, want)
		}
	}

	machine.Host = hostFunc(func(int, int, int, []float64) float64 { panic(42) })
	defer func() {
		if cause := recover(); cause != 42 {
			t.Errorf("the host's panic became %v", cause)
		}
	}()
	machine.Evaluate()
}

package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/ir/irtest"
)

func newCompiler(t testing.TB, backend Backend) *Compiler {
	c := &Compiler{Backend: backend}
	t.Cleanup(c.Close)
	return c
}

func TestFunctionsGiveTheValuesOfTheirExpressions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		g := ir.NewGraph()
		leaves := algebra{g}.inputs(0, 8)
		random.Shuffle(len(leaves), func(i, j int) { leaves[i], leaves[j] = leaves[j], leaves[i] })
		made := irtest.Expressions(random, g, append(leaves, g.Const(0), g.Const(1)), 150)[139:]
		spec := Spec{
			Time: leaves[3], States: leaves[:3], Derivatives: made[:3],
			Guards: []*ir.Node{made[3], leaves[5]}, Gauges: made[4:7], Delayed: made[7:9], Lags: made[9:],
		}
		k := newCompiler(t, []Backend{Interp, Wasm}[trial%2]).Compile(spec)
		in := k.New(nil)
		for range 10 {
			values := make([]float64, len(leaves))
			for i := range values {
				values[i] = random.NormFloat64()
			}
			for i, index := range k.Inputs {
				in.In[i] = values[index]
			}
			in.Load()
			now, y := values[spec.Time.Index], []float64{values[leaves[0].Index], values[leaves[1].Index], values[leaves[2].Index]}
			got := make([]float64, 12)
			in.System.Derive(now, y, got[:3])
			in.System.Guard(now, y, got[3:5])
			in.System.Gauge(now, y, got[5:8])
			in.System.Delayed(now, y, got[8:10], got[10:])
			for i, root := range slices.Concat(spec.Derivatives, spec.Guards, spec.Gauges, spec.Delayed, spec.Lags) {
				if want := irtest.Value(root, values); !irtest.Same(got[i], want) {
					t.Fatalf("trial %d, root %d: got %v, want %v", trial, i, got[i], want)
				}
			}
		}
	}
}

func TestLikeKernelsShareCodeButNotConstantsOrHosts(t *testing.T) {
	g, c := ir.NewGraph(), newCompiler(t, Auto)
	for i := range 100 {
		x := g.Input(1 + i)
		slope := g.Apply(ir.Mul, g.Const(float64(i)+2), g.Call(i, false, x))
		k := c.Compile(Spec{Time: g.Input(0), States: []*ir.Node{x}, Derivatives: []*ir.Node{slope}})
		in := k.New([]func([]float64) float64{func(args []float64) float64 { return args[0] + float64(k.Calls[0]) }})
		dy := []float64{0}
		if in.System.Derive(0, []float64{0.5}, dy); dy[0] != float64(i+2)*(float64(i)+0.5) {
			t.Fatalf("kernel %d gives %v", i, dy[0])
		}
	}
	if len(c.shapes) != 1 {
		t.Errorf("%d shapes", len(c.shapes))
	}
}

// chain is y[i]' = rate·(y[i-1] - y[i]) - sin(y[i])·(i+2), where the rate is an input.
func chain(count int) Spec {
	g := ir.NewGraph()
	spec := Spec{Time: g.Input(0), States: algebra{g}.inputs(2, count)}
	for i, y := range spec.States {
		flow := g.Apply(ir.Mul, g.Input(1), g.Apply(ir.Sub, spec.States[(i+count-1)%count], y))
		spec.Derivatives = append(spec.Derivatives, g.Apply(ir.Sub, flow, g.Apply(ir.Mul, g.Apply(ir.Sin, y), g.Const(float64(i+2)))))
	}
	return spec
}

func TestJacobianIsSparseAndExact(t *testing.T) {
	const count = 300
	for _, backend := range []Backend{Interp, Wasm} {
		in := newCompiler(t, backend).Compile(chain(count)).New(nil)
		j := in.System.Jacobian()
		if len(j.Columns) != 2*count {
			t.Fatalf("%d entries", len(j.Columns))
		}
		y, values := make([]float64, count), make([]float64, 2*count)
		for _, rate := range []float64{3, 5} {
			for i := range y {
				y[i] = float64(i) / rate
			}
			in.In[0] = rate
			in.Load()
			j.Eval(0, y, values)
			for row := range count {
				for at := j.RowStart[row]; at < j.RowStart[row+1]; at++ {
					want := rate
					if j.Columns[at] == row {
						want = -rate - math.Cos(y[row])*float64(row+2)
					}
					if math.Abs(values[at]-want) > 1e-12 {
						t.Fatalf("row %d, column %d: got %v, want %v", row, j.Columns[at], values[at], want)
					}
				}
			}
		}
	}
}

func TestAutoCompilesForTheWorkOfAllInstances(t *testing.T) {
	needsCompiler(t)
	const count = 20
	k := newCompiler(t, Auto).Compile(chain(count))
	y, dy := make([]float64, count), make([]float64, count)
	y[count-1] = 1
	instances := make([]*Instance, 500)
	for i := range instances {
		instances[i] = k.New(nil)
		instances[i].In[0] = float64(i)
		instances[i].Load()
	}
	for round := range 200 {
		for i, in := range instances {
			if in.System.Derive(0, y, dy); dy[0] != float64(i) {
				t.Fatalf("round %d: instance %d gives %v", round, i, dy[0])
			}
		}
		if round == 0 && k.shape.derive.native.module != nil {
			t.Error("compiled for little work")
		}
	}
	kept := 0
	for _, in := range instances {
		if in.derive.lease.machine != nil {
			kept++
		}
	}
	if kept != maxKeptMachines {
		t.Errorf("%d machines are kept", kept)
	}
}

func TestThreadsShareAKernelThatOutlivesItsMachineCode(t *testing.T) {
	c := newCompiler(t, Auto)
	k := c.Compile(lorenz())
	want := newTrial(newCompiler(t, Interp).Compile(lorenz()), methods[0], nil, 1).run(300)
	var trials [4]*trial
	var threads sync.WaitGroup
	for i := range trials {
		threads.Go(func() { trials[i] = newTrial(k, methods[0], nil, 1).run(300) })
	}
	threads.Wait()
	c.Close()
	want.run(20)
	for _, got := range trials {
		sameNotes(t, got.run(20), want)
	}
}

package kernel

import (
	"math"
	"testing"

	"example.org/simpack/internal/ir"
)

func lorenz() Spec {
	g := algebra{ir.NewGraph()}
	x := g.inputs(1, 3)
	return Spec{Time: g.Input(0), States: x, Derivatives: []*ir.Node{
		g.scale(10, g.sub(x[1], x[0])),
		g.sub(g.mul(g.sub(g.Const(28), x[2]), x[0]), x[1]),
		g.sub(g.mul(x[0], x[1]), g.scale(8.0/3, x[2])),
	}}
}

func pendulum() Spec {
	g := algebra{ir.NewGraph()}
	angle, speed := g.Input(1), g.Input(2)
	torque := g.sub(g.scale(1.2, g.Apply(ir.Cos, g.scale(2.0/3, g.Input(0)))), g.Apply(ir.Sin, angle))
	return Spec{Time: g.Input(0), States: []*ir.Node{angle, speed}, Derivatives: []*ir.Node{speed, g.sub(torque, g.scale(0.5, speed))}}
}

func mackeyGlass() Spec {
	g := algebra{ir.NewGraph()}
	x, lag := g.Input(1), g.Const(17)
	past := g.Call(0, false, g.sub(g.Input(0), lag))
	growth := g.div(g.scale(0.2, past), g.add(g.Const(1), g.Apply(ir.Pow, past, g.Const(10))))
	return Spec{
		Time: g.Input(0), States: []*ir.Node{x}, Derivatives: []*ir.Node{g.sub(growth, g.scale(0.1, x))},
		Delayed: []*ir.Node{x}, Lags: []*ir.Node{lag}, DelayCalls: []int{0},
	}
}

// BenchmarkStep gives the time of one step of a long run.
func BenchmarkStep(b *testing.B) {
	guarded, gauged := lorenz(), lorenz()
	guarded.Guards, gauged.Gauges = guarded.States[2:], gauged.States[2:]
	systems := []Spec{lorenz(), guarded, gauged, pendulum(), mackeyGlass()}
	for i, name := range []string{"lorenz", "guard", "mean", "pendulum", "delay"} {
		for _, method := range []int{2, 0} {
			for _, backend := range []Backend{Interp, Wasm} {
				b.Run(name+"/"+methods[method].Method.String()+"/"+[]string{Interp: "interp", Wasm: "wasm"}[backend], func(b *testing.B) {
					r := newTrial(newCompiler(b, backend).Compile(systems[i]), methods[method], nil, 1).run(100)
					b.ResetTimer()
					if _, err := r.Run(math.Inf(1), math.Inf(1), b.N); err != nil {
						b.Fatal(err)
					}
				})
			}
		}
	}
}

func BenchmarkCompile(b *testing.B) {
	b.Run("100000 equations", func(b *testing.B) {
		spec := chain(100_000)
		for b.Loop() {
			new(Compiler).Compile(spec)
		}
	})
	b.Run("a like kernel and its instance", func(b *testing.B) {
		spec, c := chain(3), new(Compiler)
		b.ReportAllocs()
		for b.Loop() {
			c.Compile(spec).New(nil)
		}
	})
}

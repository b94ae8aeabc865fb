package experiment

import (
	"fmt"
	"runtime"
	"runtime/metrics"
	"testing"
)

// BenchmarkOverhead is the cost of a replication that does next to nothing.
func BenchmarkOverhead(b *testing.B) {
	program := build(b, "vars: {x: random()}", b.N)
	b.ReportAllocs()
	conduct(b, program, Single(program), Options{Workers: 1})
}

// BenchmarkMemory reports the most live memory seen at ten points in the work.
func BenchmarkMemory(b *testing.B) {
	for _, replications := range []int{1e3, 1e4, 1e5, 1e6} {
		b.Run(fmt.Sprint(replications), func(b *testing.B) {
			program := build(b, "vars: {x: random()}\nevents: {rate: 1, do: x += 1}\nrun: {until: 5}", replications)
			live, most := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, uint64(0)
			look := func(_ *Scenario, replication int, _ *Outcome) error {
				if replication%(replications/10) == 0 {
					runtime.GC()
					metrics.Read(live)
					most = max(most, live[0].Value.Uint64())
				}
				return nil
			}
			for b.Loop() {
				plan := Single(program)
				conduct(b, program, plan, Options{Each: look, Folder: begin(b, b.TempDir(), plan)})
			}
			b.ReportMetric(float64(most)/1e6, "live-MB")
		})
	}
}

package compile_test

import (
	"fmt"
	"strconv"
	"testing"
)

// benchmarkNetwork runs a model for about b.N of the steps that it takes in each unit of time.
func benchmarkNetwork(b *testing.B, stepsPerTime float64, model string) {
	until := strconv.FormatFloat(float64(b.N)/stepsPerTime, 'g', -1, 64)
	p, err := trial{model: fmt.Sprintf("%s\nrun: {until: %s}", model, until)}.compile()
	if err != nil {
		b.Fatal(err)
	}
	defer p.Close()
	b.ReportAllocs()
	b.ResetTimer()
	if err := p.NewRun(1, 0).Sim.Run(b.Context()); err != nil {
		b.Fatal(err)
	}
}

// The step is one customer.
func BenchmarkSingleServer(b *testing.B) {
	benchmarkNetwork(b, 0.9, `
network:
  door: {type: source, rate: 0.9, to: desk}
  desk: {type: server, service: exponential(1)}`)
}

// The step is one service.
func BenchmarkJobShop(b *testing.B) {
	benchmarkNetwork(b, 40, `
network:
  door: {type: source, rate: 8, do: "token.priority = randint(0, 2)", to: next}
  next: {to: shop.machine, pick: random}
parts:
  shop:
    copies: 25
    network:
      machine: {type: server, servers: 2, service: exponential(1), to: {next: 0.8}}`)
}

// The step is one customer.
func BenchmarkResources(b *testing.B) {
	benchmarkNetwork(b, 4.5, `
resources: {staff: {capacity: 5}}
network:
  door: {type: source, rate: 4.5, do: token.work = exponential(1), to: take}
  take: {type: seize, resource: staff, patience: exponential(10), to: work}
  work: {type: delay, duration: token.work, to: give}
  give: {type: release}`)
}

// The step is one lap, with a million tokens on the calendar.
func BenchmarkCrowd(b *testing.B) {
	benchmarkNetwork(b, 1e6, `
network:
  start: {type: source, size: 1e6, to: lap}
  lap: {type: delay, duration: exponential(1), to: lap}`)
}

// The step is compiling and starting 10,000 queues.
func BenchmarkManyQueues(b *testing.B) {
	for b.Loop() {
		p, err := trial{model: `
parts:
  shop:
    copies: 10000
    network:
      door: {type: source, rate: 0.5, to: desk}
      desk: {type: server, service: exponential(1)}
run: {until: 1}`}.compile()
		if err != nil {
			b.Fatal(err)
		}
		r := p.NewRun(1, 0)
		if err := r.Sim.Run(b.Context()); err != nil {
			b.Fatal(err)
		}
		r.Values()
	}
}

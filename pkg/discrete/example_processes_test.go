package discrete_test

import (
	"context"
	"fmt"

	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// The CPU and disks of the Scheduler's example, with each job as a process.
func ExampleProcesses() {
	run := sim.New()
	ps := discrete.AddProcesses(run.Root())
	cpu := ps.NewFacility("CPU", 1)
	var disks [4]*discrete.Facility
	for i := range disks {
		disks[i] = ps.NewFacility("disk", 1)
	}

	stream, cpuTime := random.SMPL(1), [2]float64{10, 5}
	var tours [2]stats.Tally
	for i := range 9 {
		class := i / 6
		ps.Go("job", func(p *discrete.Process) {
			for tours[0].Count()+tours[1].Count() < 500 {
				began := p.Now()
				ps.Arrive()

				p.Preempt(cpu, class)
				p.Hold(stream.Exponential(cpuTime[class]))
				p.Release(cpu)

				disk := disks[stream.Int(0, 3)]
				p.Acquire(disk, 0)
				p.Hold(stream.Erlang(30, 2.5))
				p.Release(disk)

				tours[class].Add(p.Now() - began)
				ps.Complete()
			}
			run.End(sim.Stopped)
		})
	}
	if err := run.Run(context.Background()); err != nil {
		fmt.Println(err)
	}

	fmt.Println(ps.Report())
	for class := range tours {
		fmt.Printf("class %d tour time = %.2f\n", class, tours[class].Mean())
	}
	// Output:
	// Total Simulation Time: 4772.291443
	// Total System Arrivals: 508
	// Total System Completions: 500
	//
	// System Wide Statistics
	// ----------------------
	// System Utilization: 78.8%
	// Arrival Rate: 0.106448, Throughput: 0.104771
	// Mean Service Time per Token: 7.525242
	// Mean # of Tokens in System: 9.000000
	// Mean Residence Time for each Token: 85.901246
	//
	// Facility Statistics
	// -------------------
	// F 0 (CPU): Idle: 18.3%, Util: 81.7%, Preemptions: 127
	// F 1 (disk): Idle: 20.8%, Util: 79.2%, Preemptions: 0
	// F 2 (disk): Idle: 12.0%, Util: 88.0%, Preemptions: 0
	// F 3 (disk): Idle: 29.3%, Util: 70.7%, Preemptions: 0
	// F 4 (disk): Idle: 25.4%, Util: 74.6%, Preemptions: 0
	//
	// class 0 tour time = 93.01
	// class 1 tour time = 72.73
}

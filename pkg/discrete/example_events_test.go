package discrete_test

import (
	"fmt"

	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// Nine jobs go round a CPU and four disks for 500 tours; the three of class 1
// preempt the others at the CPU. The model and its figures are those of
// Fishwick's SimPack paper (1992), after MacDougall. The paper's clock had
// single precision, so its last digits differ.
func ExampleScheduler() {
	type event int
	const (
		beginTour event = iota
		requestCPU
		releaseCPU
		requestDisk
		releaseDisk
	)
	type job struct {
		class int
		disk  *discrete.Facility
		began float64
	}

	s := discrete.NewScheduler[event, *job](sim.LinkedList)
	cpu := s.NewFacility("CPU", 1)
	var disks [4]*discrete.Facility
	for i := range disks {
		disks[i] = s.NewFacility("disk", 1)
	}
	for i := range 9 {
		s.Schedule(beginTour, 0, &job{class: i / 6})
	}

	stream, cpuTime := random.SMPL(1), [2]float64{10, 5}
	var tours [2]stats.Tally
	for event, j := range s.Events() {
		switch event {
		case beginTour:
			j.began = s.Now()
			s.Arrive()
			s.Schedule(requestCPU, 0, j)
		case requestCPU:
			if s.Preempt(cpu, j, j.class) {
				s.Schedule(releaseCPU, stream.Exponential(cpuTime[j.class]), j)
			}
		case releaseCPU:
			s.Release(cpu, j)
			j.disk = disks[stream.Int(0, 3)]
			s.Schedule(requestDisk, 0, j)
		case requestDisk:
			if s.Request(j.disk, j, 0) {
				s.Schedule(releaseDisk, stream.Erlang(30, 2.5), j)
			}
		case releaseDisk:
			s.Release(j.disk, j)
			tours[j.class].Add(s.Now() - j.began)
			s.Complete()
			s.Schedule(beginTour, 0, j)
		}
		if tours[0].Count()+tours[1].Count() == 500 {
			break
		}
	}
	if err := s.Err(); err != nil {
		fmt.Println(err)
	}

	fmt.Println(s.Report())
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

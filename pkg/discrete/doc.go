// Package discrete simulates things that wait in line and are served. It has
// three styles, all on the clock and calendar of package sim, so any of them can
// sit in a multimodel beside state machines and equations.
//
// # Events
//
// A [Scheduler] is the queuing library of SimPack, which follows MacDougall's
// SMPL. The program schedules events for its tokens and takes them one by one:
//
//	for event, customer := range s.Events() {
//		switch event {
//		case request:
//			if s.Request(desk, customer, 0) {
//				s.Schedule(release, service.Exponential(1), customer)
//			}
//		case release:
//			s.Release(desk, customer)
//		}
//	}
//
// # Processes
//
// With [Processes] each customer is a function that waits as it goes:
//
//	ps.Go("customer", func(p *discrete.Process) {
//		p.Acquire(desk, 0)
//		p.Hold(service.Exponential(1))
//		p.Release(desk)
//	})
//
// Both styles serve at a [Facility], and sum up in a [Report].
//
// # Networks
//
// A [Network] needs no control flow: tokens go from node to node, and balking,
// reneging, blocking, routing and statistics are settings of the nodes. It is
// what a model file's network becomes, and the fastest of the three.
package discrete

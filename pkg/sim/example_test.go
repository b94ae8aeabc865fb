package sim_test

import (
	"context"
	"fmt"
	"log"

	"example.org/simpack/pkg/sim"
)

// A fuse burns down while its scope is active, and then sets off its signal.
type fuse struct {
	length float64
	bang   *sim.Signal

	run   *sim.Sim
	timer *sim.Timer
	lit   bool
}

func (f *fuse) Init(scope *sim.Scope) {
	f.run = scope.Sim()
	f.timer = sim.NewTimer(scope.Qualify("fuse"), func() { f.run.Emit(f.bang) })
}

func (f *fuse) Reset() {
	f.run.Cancel(f.timer)
	f.lit = false
}

func (f *fuse) Start() {
	if f.lit {
		f.run.Resume(f.timer)
		return
	}
	f.lit = true
	f.run.Schedule(f.timer, f.run.Now()+f.length)
}

func (f *fuse) Stop()       { f.run.Pause(f.timer) }
func (f *fuse) ClearStats() {}

func ExampleComponent() {
	run, bang := sim.New(), &sim.Signal{Name: "bang"}
	run.Root().Add(
		&fuse{length: 2.5, bang: bang},
		&sim.Event{Trigger: sim.On(bang), Do: func() { fmt.Println("bang at", run.Now()) }},
	)
	if err := run.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(run.Ended())
	// Output:
	// bang at 2.5
	// idle
}

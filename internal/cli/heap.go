package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"example.org/simpack/internal/cache"
)

const (
	// leastHeap is how far the heap may grow between collections, however little of it is live. Go's own 4 MB
	// would make short replications spend half their time collecting.
	leastHeap = 24 << 20
	// wideHeap is how much of the heap is put in huge pages, which spares a large model most of its page faults.
	wideHeap = 64 << 20
)

// tuneHeap suits the garbage collector to long work. It waits for the first collection, which a short run never
// has, and leaves alone a process whose memory somebody has limited.
func tuneHeap() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" || os.Getenv(workerMark) != "" {
		return
	}
	afterCollection(func() {
		widenHeap()
		paceCollections()
	})
}

func afterCollection(do func()) {
	runtime.AddCleanup(new(*byte), func(do func()) { do() }, do)
}

// widenHeap gives its advice on slabs and frees them untouched. The advice stays with the addresses.
// The slabs are small because the runtime clears the whole of one that starts in used memory.
func widenHeap() {
	debug.SetGCPercent(-1) // or the slabs might be counted as live
	const slab = 2 << 20
	for range wideHeap / slab {
		cache.Widen(make([]byte, slab))
	}
	runtime.GC()
}

func paceCollections() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	const runtimeLeast = 4 << 20 // which the runtime scales by the percentage too
	percent := min(100*leastHeap/max(live[0].Value.Uint64(), 1), 100*leastHeap/runtimeLeast)
	debug.SetGCPercent(max(int(percent)-100, 100))
	afterCollection(paceCollections)
}

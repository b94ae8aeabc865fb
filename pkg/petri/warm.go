package petri

import (
	"slices"
	"unsafe"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/cache"
)

// largeNet is the number of transitions past which a net no longer fits the nearer caches.
const largeNet = 512

// A footprint lists the memory that a firing reads. Following pointers would meet its cache misses
// one after another; from a list they all overlap. That changes nothing but speed.
type footprint [16]unsafe.Pointer

func (f *footprint) fetch() {
	for _, p := range f {
		if p == nil {
			return
		}
		cache.Prefetch(p, 2*cache.Line)
	}
}

// fetch readies the firing of a member, if the net is large.
func (g *group) fetch(slot int) {
	if g.footprints != nil {
		g.footprints[slot].fetch()
	}
}

func (g *group) traceFootprints() {
	g.footprints = make([]footprint, len(g.members))
	var all []unsafe.Pointer
	for slot, t := range g.members {
		all = append(all[:0], unsafe.Pointer(&t.Fired), unsafe.Pointer(&t.room))
		for _, c := range t.changes {
			all = append(all, unsafe.Pointer(c.input), unsafe.Pointer(c.v), bridge.Open(t.net.sim).Audience(c.v))
		}
		for _, c := range t.changes {
			for _, reader := range c.readers[:min(len(c.readers), len(footprint{}))] {
				closure := *(*unsafe.Pointer)(unsafe.Pointer(&reader.timing))
				for _, p := range []unsafe.Pointer{unsafe.Pointer(&reader.Fired), unsafe.Pointer(&reader.room), closure} {
					if p != nil && len(all) < len(footprint{}) && !slices.Contains(all, p) {
						all = append(all, p)
					}
				}
			}
		}
		copy(g.footprints[slot][:], all)
	}
}

// A lookout holds the lots of a large race's next two firings. They are drawn early so that the memory
// of the likely winners can be on its way. Each still decides by the rates at its own time.
type lookout struct {
	next, later lot
	likely      int // the slot that later picked when it was drawn
}

// pickAhead returns the slot that fires now.
func (r *race) pickAhead() int {
	draw := func() lot { return lot{r.net.Stream.Float64(), r.net.Stream.Float64()} }
	l := &r.lookout
	if l.next == (lot{}) {
		l.next, l.later = draw(), draw()
	}
	r.fetch(l.likely)
	now := l.next
	l.next, l.later = l.later, draw()
	l.likely = r.rates.pick(l.later)
	cache.Prefetch(unsafe.Pointer(&r.footprints[l.likely]), unsafe.Sizeof(footprint{}))
	return r.rates.pick(now)
}

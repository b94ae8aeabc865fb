package petri

import (
	"slices"
	"unsafe"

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
			all = append(all, unsafe.Pointer(c.input), unsafe.Pointer(c.v))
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

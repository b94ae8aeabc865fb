package worker

import (
	"context"
	"strings"
	"sync"
	"sync/atomic"

	"example.org/simpack/internal/diagram"
	"example.org/simpack/internal/web/view"
)

// An artist lays diagrams out beside the runs, and remembers the last, which a slider seldom changes.
type artist struct {
	busy sync.Mutex // a layout cannot be cancelled, so later ones wait here, where they can
	last atomic.Pointer[drawing]
}

type drawing struct {
	key     string
	diagram *view.Diagram
}

// draw gives a channel that will have the picture of a model's text, unless ctx ends first.
func (a *artist) draw(ctx context.Context, d *diagram.Diagram, text string) <-chan *view.Diagram {
	key, drawn := text+d.DOT()+strings.Join(d.Live, "\n"), make(chan *view.Diagram, 1)
	recall := func() bool {
		last := a.last.Load()
		if last != nil && last.key == key {
			drawn <- last.diagram
			return true
		}
		return false
	}
	if recall() {
		return drawn
	}
	go func() {
		a.busy.Lock()
		defer a.busy.Unlock()
		if ctx.Err() == nil && !recall() {
			a.last.Store(&drawing{key, view.Draw(d)})
			recall()
		}
	}()
	return drawn
}

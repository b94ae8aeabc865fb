package graphviz

import (
	"testing"

	"example.org/simpack/internal/graphviz/postpone"
)

var waitingAtStart = postpone.Count()

func TestSetUpWaitsForFirstUse(t *testing.T) {
	if waitingAtStart != 3 {
		t.Errorf("%d of the library's 3 packages were kept from the start-up", waitingAtStart)
	}
}

func TestArrange(t *testing.T) {
	l, err := Arrange(`digraph { node [shape=box, width=1, height=0.5]; subgraph cluster_x { a } a -> b [id=e, label="é"] }`)
	if err != nil {
		t.Fatal(err)
	}
	a, b, frame, route := l.Boxes["a"], l.Boxes["b"], l.Boxes["cluster_x"], l.Routes["e"]
	if a.Max.X-a.Min.X != 72 || a.Max.Y >= b.Min.Y || frame.Min.X >= a.Min.X || frame.Max.Y <= a.Max.Y {
		t.Errorf("a is at %v in %v, and b at %v", a, frame, b)
	}
	if len(route.Curve)%3 != 1 || route.Head == nil || route.Head.Y < route.Label.Y || route.Label.Y < a.Max.Y {
		t.Errorf("the edge is %+v", route)
	}
	if _, err := Arrange("digraph {"); err == nil {
		t.Error("no error for bad DOT")
	}
}

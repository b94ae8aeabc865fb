// Package diagram draws the structure of a model, each formalism in its own notation.
//
// A model becomes a tree of elements with edges between them. Graphviz places these, and this package
// draws them, so that a picture is the same in every format and a page can light its parts.
package diagram

import (
	"fmt"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/graphviz"
)

// Past these, the layout takes minutes and nobody could read it.
const (
	mostElements = 400
	mostEdges    = 800
)

// Diagram is the structure of one model.
type Diagram struct {
	// Live lists expressions whose values a page can show on the diagram. In the SVG, a shape with
	// data-lit="i" stands for a state that is active when Live[i] is not 0, and a text with
	// data-show="i" is the place for the value of Live[i].
	Live []string

	title    string
	root     *element
	elements []*element
	edges    []*edge
	mentions []mention
	deferred []func()
	ruler    chart.Ruler
}

// A form is how an element is drawn.
type form uint8

const (
	stateForm form = iota
	chainStateForm
	partForm
	machineForm // a frame that is drawn only if something points to it
	noteForm
	valueForm
	startForm
	blockForm
	// The rest are icons, with a name above and details below.
	placeForm
	immediateForm
	timedForm
	stochasticForm
	sourceForm
	serverForm
	delayForm
	seizeForm
	releaseForm
	resourceForm
	sinkForm
	junctionForm
	operatorForm
	gainForm
	gateForm
)

func (f form) isIcon() bool { return f >= placeForm }

// An element is a node, or a frame if it has children.
type element struct {
	id       string
	form     form
	name     string
	details  []string
	mark     string // written on an icon
	below    string // the denominator, if mark is a fraction
	stacked  bool   // it stands for copies
	framed   bool   // a machine whose frame shows
	parent   *element
	children []*element
	layout   *graphviz.Layout // of its children
	// group is the net or network that it is in, whose own arcs say enough of how its members are coupled.
	group       *element
	lit, show   int // 1 + an index into Live, or 0
	showWaiting int
}

type edge struct {
	from, to *element
	label    []string
	names    []string // of what a coupling carries
	coupling bool     // of values or signals, and not an arc of the formalism
	both     bool
	inhibits bool
}

// New returns the diagram of a program.
func New(program *compile.Program) *Diagram {
	d := &Diagram{title: program.Name, root: &element{form: partForm}, ruler: chart.NewRuler()}
	top := newScope(program.Outline(), nil, d.root)
	d.fill(top)
	d.couple()
	if len(d.elements) == 0 {
		d.add(d.root, noteForm, "The model has only values.")
	}
	return d
}

func (d *Diagram) add(parent *element, f form, name string, details ...string) *element {
	e := &element{id: fmt.Sprintf("n%d", len(d.elements)), form: f, name: shorten(name), details: fit(details), parent: parent}
	parent.children, d.elements = append(parent.children, e), append(d.elements, e)
	return e
}

// link draws an arc. One that leaves its frame is drawn to or from the frame, and names what is inside.
func (d *Diagram) link(from, to *element, label ...string) *edge {
	e := &edge{from: from, to: to}
	if from == nil || to == nil {
		return e
	}
	if from != to {
		if e.from, e.to = siblings(from, to); e.from != from {
			label, e.from.framed = append(label, "from "+from.name), true
		}
		if e.to != to {
			label, e.to.framed = append(label, "to "+to.name), true
		}
	}
	e.label, d.edges = fitLabel(label), append(d.edges, e)
	return e
}

// later defers the drawing of arcs until all names are known.
func (d *Diagram) later(link func()) { d.deferred = append(d.deferred, link) }

func (d *Diagram) watch(expression string) int {
	d.Live = append(d.Live, expression)
	return len(d.Live)
}

func (e *element) contains(other *element) bool {
	for ; other != nil; other = other.parent {
		if other == e {
			return true
		}
	}
	return false
}

// Draw lays the diagram out.
func (d *Diagram) Draw() (*Picture, error) {
	if len(d.elements) > mostElements || len(d.edges) > mostEdges {
		return nil, fmt.Errorf("the diagram has %d elements and %d arrows, past the limit of %d and %d; it can still be written as DOT",
			len(d.elements), len(d.edges), mostElements, mostEdges)
	}
	if err := d.arrange(d.root); err != nil {
		return nil, err
	}
	layout := &graphviz.Layout{Size: d.root.layout.Size, Boxes: map[string]box{}, Routes: map[string]graphviz.Route{}}
	flatten(d.root, point{}, layout)
	d.shortenExits(layout)
	return d.paint(layout), nil
}

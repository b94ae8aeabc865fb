// Package chart draws a Figure, which is plain data, as PNG, SVG or PDF.
//
// It paints on gonum/plot's canvases but lays out its own axes, so that stacked panels line up and
// any float64 can be drawn: NaN and infinities break a curve, and no range is too wide or too narrow.
package chart

// Figure is a titled set of panels. Those whose X is Shared are stacked over one axis.
type Figure struct {
	Title  string
	Panels []Panel
}

// Panel is one pair of axes. It holds series, or lanes, or a histogram, or a heat map.
type Panel struct {
	Title     string
	X, Y      Axis
	Series    []Series
	Lanes     []Lane
	Histogram *Histogram
	Heat      *Heat
}

// Axis describes a direction of a panel. Its range comes from the data.
type Axis struct {
	Label  string
	Log    bool
	Shared bool     // X only: one range for all such panels, as for time
	Names  []string // if set, the value i is a category called Names[i]
}

// Style says how the points of a series are shown.
type Style uint8

// The styles.
const (
	Line   Style = iota // straight between points; Low and High are a band
	Steps               // each value holds until the next point; Low and High are a band
	Points              // markers; Low and High are whiskers
	Joined              // markers and whiskers, with a line through them
)

// Series is a curve or a set of points.
type Series struct {
	Name      string
	Note      string // for the legend, to say what a band or the whiskers are
	Style     Style
	X, Y      []float64
	Low, High []float64 // optional, one for each point

	// If Machine is set, the piece from point i to the next has the colour of its state State[i] (-1 is none).
	Machine *Machine
	State   []int
}

// Machine names some states. Machines with the same states, such as copies, have the same colours all over a figure.
type Machine struct {
	Name   string
	States []string
}

// Lane shows which state of a machine is active, as a row of bands.
type Lane struct {
	Machine Machine
	Spans   []Span
}

// Span is a stretch of time, of which State took Share. Where states change too fast to be told
// apart, neighbouring spans have the same From and To, and are stacked.
type Span struct {
	From, To float64
	State    int
	Share    float64
}

// Histogram has a bar from Edges[i] to Edges[i+1] for each count.
type Histogram struct {
	Edges, Counts []float64
	Below, Above  float64 // counts outside the edges
}

// Heat is a grid of colours. Z[row][column] is at the categories Y.Names[row] and X.Names[column] of its panel.
type Heat struct {
	Label string
	Z     [][]float64
}

package observe

import (
	"math"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/record"
)

// A sketch gathers the data of a figure.
type sketch struct {
	program *compile.Program
	run     *compile.Run
	glides  bool

	curves  map[*compile.Probe]*curve
	all     []*curve
	gliding []*curve
	lanes   map[*compile.Machine]*lane
	inOrder []*lane
}

// A curve follows one expression of a panel, against time or against another.
type curve struct {
	x, y   func() float64 // x is nil for time
	smooth bool
	series record.Series
	path   record.Curve
	colour *lane
}

// A lane follows a machine.
type lane struct {
	active []func() float64
	state  int
	bands  record.Bands
}

func newSketch(program *compile.Program, run *compile.Run) *sketch {
	s := &sketch{program: program, run: run, curves: map[*compile.Probe]*curve{}, lanes: map[*compile.Machine]*lane{}}
	for _, panel := range program.Panels {
		for _, y := range panel.Y {
			s.follow(panel, y)
		}
		for _, machine := range panel.Machines {
			s.lane(machine)
		}
	}
	s.glides = len(s.gliding) > 0
	return s
}

func (s *sketch) follow(panel *compile.Panel, y *compile.Probe) {
	c := &curve{y: s.run.Reader(y), smooth: y.Continuous}
	c.series.LogTime, c.path.LogX, c.path.LogY = panel.LogX, panel.LogX, panel.LogY
	if panel.X != nil {
		c.x, c.smooth = s.run.Reader(panel.X), c.smooth || panel.X.Continuous
	} else if panel.Colour != nil {
		c.x, c.smooth = s.run.Sim.Now, true
	}
	c.series.Held = !c.smooth
	if panel.Colour != nil {
		c.colour = s.lane(panel.Colour)
	}
	s.curves[y], s.all = c, append(s.all, c)
	if y.Restless || panel.X != nil && panel.X.Restless || c.smooth {
		s.gliding = append(s.gliding, c)
	}
}

func (s *sketch) lane(machine *compile.Machine) *lane {
	if s.lanes[machine] == nil {
		l := &lane{state: -1}
		for _, st := range machine.States {
			l.active = append(l.active, s.run.Reader(st.Active))
		}
		s.lanes[machine], s.inOrder = l, append(s.inOrder, l)
	}
	return s.lanes[machine]
}

// glide takes a point between events, or on the brink of the instant t.
func (s *sketch) glide(t float64) {
	for _, c := range s.gliding {
		c.take(t)
	}
}

// instant takes the values at the end of an instant.
func (s *sketch) instant(t float64) {
	for _, l := range s.inOrder {
		l.take(t)
	}
	for _, c := range s.all {
		c.take(t)
	}
}

func (c *curve) take(t float64) {
	y := c.y()
	switch n := len(c.series.T); {
	case c.colour != nil:
		c.path.Add(c.x(), y, c.colour.state)
	case c.x != nil:
		c.path.Add(c.x(), y, -1)
	case n > 0 && !c.smooth && y == c.series.V[n-1]:
	case n > 0 && t == c.series.T[n-1] && math.Abs(y-c.series.V[n-1]) <= 1e-12*math.Abs(y):
		c.series.V[n-1] = y // the two sides of an instant differ by rounding alone
	default:
		c.series.Add(t, y)
	}
}

func (l *lane) take(t float64) {
	if l.state >= 0 && l.active[l.state]() != 0 {
		return
	}
	l.state = -1
	for i, active := range l.active {
		if active() != 0 {
			l.state = i
			break
		}
	}
	l.bands.Set(t, l.state)
}

package view

import (
	"math"

	"example.org/simpack/internal/compile"
)

// The changes that are kept: in all the tracks, and at least and at most in each.
const (
	changeBudget  = 100_000
	fewestChanges = 1024
	mostChanges   = 8192
)

// Timeline holds the live values of a diagram over one run.
type Timeline struct {
	From   float64 `json:"from"`
	To     float64 `json:"to"`
	Unit   string  `json:"unit,omitempty"`
	Note   string  `json:"note,omitempty"`
	Tracks []track `json:"tracks"` // one for each expression

	probes []*compile.Probe
	room   int // in a track
}

// A track has each change of a value, until there are too many. From then on it has only the last
// change in each cell of a grid, so what it gives for a time was true at most one cell before.
type track struct {
	T numbers `json:"t"`
	V numbers `json:"v"`

	read func() float64
	cell float64
}

// NewTimeline prepares to follow some expressions. One that cannot be compiled gets an empty track.
func NewTimeline(program *compile.Program, live []string) *Timeline {
	start := program.Settings.Start
	l := &Timeline{From: start, To: start, Unit: program.Unit("time"), Tracks: make([]track, len(live))}
	l.room = min(max(changeBudget/max(len(live), 1), fewestChanges), mostChanges)
	for _, text := range live {
		probe, _ := program.Probe(text)
		l.probes = append(l.probes, probe)
	}
	return l
}

// Take reads a run at the end of an instant.
func (l *Timeline) Take(run *compile.Run) {
	l.To = run.Sim.Now()
	for i, probe := range l.probes {
		k := &l.Tracks[i]
		if probe == nil {
			continue
		} else if k.read == nil {
			k.read = run.Reader(probe)
		}
		k.add(l.To, k.read())
		if len(k.T) > l.room {
			k.thin(l.room / 2)
		}
	}
}

func (k *track) add(t, v float64) {
	n := len(k.T)
	switch {
	case n > 0 && math.Float64bits(v) == math.Float64bits(k.V[n-1]):
	case n > 1 && k.cell > 0 && math.Floor(t/k.cell) == math.Floor(k.T[n-1]/k.cell):
		k.T[n-1], k.V[n-1] = t, v
	default:
		k.T, k.V = append(k.T, t), append(k.V, v)
	}
}

// thin makes the cells a power of two wide, so that each is a union of earlier ones.
func (k *track) thin(cells int) {
	times, values := k.T, k.V
	_, exponent := math.Frexp((times[len(times)-1] - times[0]) / float64(cells))
	k.cell, k.T, k.V = max(k.cell, math.Ldexp(1, exponent)), times[:0], values[:0]
	for i, t := range times {
		k.add(t, values[i])
	}
}

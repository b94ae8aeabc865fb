package view

import (
	"math"
	"strconv"
	"strings"

	"example.org/simpack/internal/chart"
)

type panel struct {
	Title     string     `json:"title,omitempty"`
	X         axis       `json:"x"`
	Y         axis       `json:"y"`
	Series    []series   `json:"series,omitempty"`
	Lanes     []lane     `json:"lanes,omitempty"`
	Histogram *histogram `json:"histogram,omitempty"`
	Heat      *heat      `json:"heat,omitempty"`
}

type axis struct {
	Label  string   `json:"label"`
	Log    bool     `json:"log,omitempty"`
	Shared bool     `json:"shared,omitempty"`
	Names  []string `json:"names,omitempty"`
}

type series struct {
	Name    string   `json:"name"`
	Note    string   `json:"note,omitempty"`
	Style   string   `json:"style"`
	X       numbers  `json:"x"`
	Y       numbers  `json:"y"`
	Low     numbers  `json:"low,omitempty"`
	High    numbers  `json:"high,omitempty"`
	Machine *machine `json:"machine,omitempty"`
	State   []int    `json:"state,omitempty"`
}

type machine struct {
	Name   string   `json:"name"`
	States []string `json:"states"`
}

// A lane has its spans as columns, which is shorter in JSON.
type lane struct {
	Machine machine `json:"machine"`
	From    numbers `json:"from"`
	To      numbers `json:"to"`
	State   numbers `json:"state"`
	Share   numbers `json:"share"`
}

type histogram struct {
	Edges  numbers `json:"edges"`
	Counts numbers `json:"counts"`
	Below  float64 `json:"below"`
	Above  float64 `json:"above"`
}

type heat struct {
	Label string    `json:"label"`
	Z     []numbers `json:"z"`
}

func (v *View) setFigure(figure *chart.Figure) {
	if figure == nil {
		return
	}
	v.Caption = strings.TrimPrefix(strings.TrimPrefix(figure.Title, v.Name), ": ")
	for _, p := range figure.Panels {
		v.Panels = append(v.Panels, newPanel(p))
	}
}

func newPanel(from chart.Panel) panel {
	p := panel{Title: from.Title, X: axis(from.X), Y: axis(from.Y)}
	styles := [...]string{chart.Line: "line", chart.Steps: "steps", chart.Points: "points", chart.Joined: "joined"}
	for _, s := range from.Series {
		p.Series = append(p.Series, series{s.Name, s.Note, styles[s.Style], s.X, s.Y, s.Low, s.High, (*machine)(s.Machine), s.State})
	}
	for _, l := range from.Lanes {
		p.Lanes = append(p.Lanes, newLane(l))
	}
	if h := from.Histogram; h != nil {
		p.Histogram = &histogram{h.Edges, h.Counts, h.Below, h.Above}
	}
	if from.Heat != nil {
		p.Heat = &heat{Label: from.Heat.Label}
		for _, row := range from.Heat.Z {
			p.Heat.Z = append(p.Heat.Z, row)
		}
	}
	return p
}

func newLane(from chart.Lane) lane {
	l := lane{Machine: machine(from.Machine)}
	for _, span := range from.Spans {
		l.From, l.To = append(l.From, span.From), append(l.To, span.To)
		l.State, l.Share = append(l.State, float64(span.State)), append(l.Share, span.Share)
	}
	return l
}

// numbers keeps in JSON the digits that a picture can use. Whole numbers stay exact, and what is not finite is null.
type numbers []float64

func (n numbers) MarshalJSON() ([]byte, error) {
	text, digits := append(make([]byte, 0, 2+10*len(n)), '['), n.digits()
	for i, v := range n {
		if i > 0 {
			text = append(text, ',')
		}
		switch {
		case v-v != 0:
			text = append(text, "null"...)
		case v == math.Trunc(v) && math.Abs(v) < 1e15:
			text = strconv.AppendInt(text, int64(v), 10)
		default:
			text = strconv.AppendFloat(text, v, 'g', digits, 64)
		}
	}
	return append(text, ']'), nil
}

// digits is enough for eight figures of the range, however far that is from 0.
func (n numbers) digits() int {
	const figures = 8
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range n {
		if v-v == 0 {
			low, high = min(low, v), max(high, v)
		}
	}
	if more := math.Log10(max(high, -low) / (high - low)); more < figures && max(high, -low) < 1e308 {
		return figures + int(max(more, 0))
	}
	return -1
}

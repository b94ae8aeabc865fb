package diagram

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/graphviz"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/spec"
)

func program(t *testing.T, model *load.Model, err error) *compile.Program {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	p, err := model.Compile(compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return p
}

func diagramOf(t *testing.T, text string) *Diagram {
	t.Helper()
	model, err := load.Parse("model.yaml", []byte(text), spec.Limits{})
	return New(program(t, model, err))
}

// words gives the text in an SVG, which must be well formed and hold nothing but a drawing.
func words(t *testing.T, svg string) string {
	t.Helper()
	var all strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return all.String()
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			all.Write(token)
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "title", "rect", "path", "text"}, token.Name.Local) {
				t.Errorf("the SVG holds a %s", token.Name.Local)
			}
		}
	}
}

// wantLegible checks that every edge is drawn, and that no text is cut off, or crossed by an arrow or another text.
func wantLegible(t *testing.T, d *Diagram, picture *Picture) {
	t.Helper()
	arrows := picture.shapes[:0:0]
	for i, s := range picture.shapes[1:] {
		if line := picture.shapes[i]; line.fill == none && (line.stroke == ink || line.stroke == couplingInk) && s.fill == line.stroke && s.stroke == none {
			arrows = append(arrows, line) // it has a head
		}
	}
	if len(arrows) != len(d.edges) {
		t.Errorf("%d arrows are drawn, of %d", len(arrows), len(d.edges))
	}
	var places []box
	for _, label := range picture.texts {
		if label.text == "" {
			continue
		}
		width := d.ruler.Width(label.text, label.size, label.bold)
		place := around(xy(label.at.X+(0.5-label.anchor)*width, label.at.Y), xy(width, 0.8*label.size))
		if whole := grown(box{Max: picture.size}, 1); gap(place.Min, whole)+gap(place.Max, whole) > 0 {
			t.Errorf("%q is cut off", label.text)
		}
		if slices.ContainsFunc(places, func(b box) bool { return overlap(b, place) }) ||
			slices.ContainsFunc(arrows, func(s *shape) bool { return crosses(s.curve.samples(), []box{place}) }) {
			t.Errorf("%q is crossed", label.text)
		}
		places = append(places, place)
	}
}

func TestWhatIsSaid(t *testing.T) {
	picture, err := diagramOf(t, `
params: {p: 0.1}
vars: {n: 0}
markov: {states: {a: {to: {a: 0.3, b: p, c: else}}, b: {to: {a: 0.7, b: else}}, c: {to: {a: 2*p, c: else}}}}
network:
  door: {type: source, every: 1, do: token.size = 1; n += 1}
parts:
  ring: {copies: 3, petri: {places: {here: 1}, transitions: {pass: {in: here, out: "ring[mod(index, 3) + 1].here", rate: 1}}}}
run: {until: 1}`).Draw()
	if err != nil {
		t.Fatal(err)
	}
	text := strings.Split(words(t, picture.SVG()), "\n")
	for _, want := range []string{"0.7 − p", "else", "do / n += 1", "ring[mod(index, 3) + 1]", "ring × 3"} {
		if !slices.Contains(text, want) {
			t.Errorf("the picture lacks %q: %q", want, text)
		}
	}
}

func TestEveryExample(t *testing.T) {
	for _, name := range load.ExampleNames() {
		t.Run(name, func(t *testing.T) {
			model, err := load.Open(name, spec.Limits{})
			p := program(t, model, err)
			d := New(p)
			picture, err := d.Draw()
			if err != nil {
				t.Fatal(err)
			}
			text := words(t, picture.SVG())
			for _, e := range d.elements {
				if !e.hidden() && !strings.Contains(text, e.name) {
					t.Errorf("%s is not shown", e.name)
				}
			}
			wantLegible(t, d, picture)
			for _, expression := range d.Live {
				if _, err := p.Probe(expression); err != nil {
					t.Errorf("%s cannot be shown: %v", expression, err)
				}
			}
			if _, err := graphviz.Arrange(d.DOT()); err != nil {
				t.Errorf("Graphviz cannot read the DOT: %v", err)
			}
		})
	}
}

func TestArcsAndCouplings(t *testing.T) {
	d := diagramOf(t, `
vars: {heat: 0, unread: 0}
signals: [go]
events: {at: 1, do: emit(go); unread = 1}
equations: heat' = active(hot) - desk.busy
fsa: {states: {cold: {transitions: {on: go, to: hot}}, hot: }}
network:
  door: {type: source, every: 1, to: desk}
  desk: {type: server, service: 1, open: heat > 1, to: {"bay[2].dock": 0.5}}
parts:
  bay: {copies: 50, network: {dock: {type: sink}}}
run: {until: 1}`)
	var got []string
	for _, e := range d.edges {
		arrow := map[[2]bool]string{{false, false}: "->", {true, false}: "..>", {true, true}: "<..>"}[[2]bool{e.coupling, e.both}]
		got = append(got, strings.TrimSpace(fmt.Sprintf("%s %s %s %s", e.from.name, arrow, e.to.name, strings.Join(e.label, "/"))))
	}
	slices.Sort(got)
	want := []string{
		"-> cold", "cold -> hot on go", "desk ->", "desk -> bay × 50 0.5/to dock", "desk <..> equations heat", "door -> desk",
		"events ..> state machine go", "state machine ..> equations hot",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the edges are\n%q, want\n%q", got, want)
	}
}

func TestTextStaysText(t *testing.T) {
	d := diagramOf(t, `
name: <script>"\N&amp;</script>
fsa: {input: ['<b>"\'], states: {α: {transitions: {on: '<b>"\', to: α}}}}`)
	picture, err := d.Draw()
	if err != nil {
		t.Fatal(err)
	}
	if text := words(t, picture.SVG()); !strings.Contains(text, `<script>"\N&amp;</script>`) || !strings.Contains(text, `on <b>"\`) {
		t.Errorf("the picture says %q", text)
	}
	if _, err := graphviz.Arrange(d.DOT()); err != nil {
		t.Error(err)
	}
	var file bytes.Buffer
	if _, err := picture.Write(&file, chart.PNG); err != nil {
		t.Fatal(err)
	}
	if size, err := png.DecodeConfig(&file); err != nil || size.Width < 100 {
		t.Errorf("the PNG is %d wide: %v", size.Width, err)
	}
}

func TestTooLarge(t *testing.T) {
	text := "petri:\n  places:\n"
	for i := range mostElements + 1 {
		text += fmt.Sprintf("    p%d: 0\n", i)
	}
	if _, err := diagramOf(t, text).Draw(); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("the error is %v", err)
	}
}

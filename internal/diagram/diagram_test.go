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

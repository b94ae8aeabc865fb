package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"image"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var pictures = flag.String("pictures", "", "a folder in which to leave the sample pictures")

func curve(name string, n int, f func(float64) float64) Series {
	s := Series{Name: name}
	for i := range n {
		x := 20 * float64(i) / float64(n-1)
		s.X, s.Y = append(s.X, x), append(s.Y, f(x))
	}
	return s
}

func sample() *Figure {
	time := Axis{Label: "time (min)", Shared: true}
	machine := Machine{"making", []string{"heating", "steeping", "cooling"}}
	band := curve("σ", 200, math.Sin)
	band.Low, band.High = curve("", 200, func(x float64) float64 { return math.Sin(x) - 0.3 }).Y, curve("", 200, func(x float64) float64 { return math.Sin(x) + 0.2 }).Y
	queue := curve("queue", 40, func(x float64) float64 { return math.Floor(2 + 2*math.Sin(x)) })
	queue.Style = Steps
	phase := Series{X: curve("", 300, func(x float64) float64 { return x * math.Cos(x) }).Y, Y: curve("", 300, func(x float64) float64 { return x * math.Sin(x) }).Y, Machine: &machine}
	for i := range phase.X {
		phase.State = append(phase.State, i/100)
	}
	return &Figure{Title: "Everything at once", Panels: []Panel{
		{Title: "Lines", X: time, Y: Axis{Label: "T (°C)"}, Series: []Series{band, curve("cos", 200, math.Cos)}},
		{X: time, Y: Axis{Label: "waiting"}, Series: []Series{queue}},
		{X: time, Y: Axis{Label: "growth", Log: true}, Series: []Series{curve("exp", 50, math.Exp)}},
		{X: time, Lanes: []Lane{{machine, []Span{{1, 8, 0, 1}, {8, 8.5, 1, 1}, {8.5, 15, 2, 1}, {15, 20, 0, 0.3}, {15, 20, 2, 0.7}}}}},
		{Title: "Phase", X: Axis{Label: "x"}, Y: Axis{Label: "y"}, Series: []Series{phase}},
		{X: Axis{Label: "wait"}, Y: Axis{Label: "count"}, Histogram: &Histogram{Edges: []float64{0, 1, 2, 3}, Counts: []float64{5e6, 3e6, 1e6}, Above: 4}},
	}}
}

func sweep() *Figure {
	points := Series{Name: "a", Style: Joined, X: []float64{1, 2, 3}, Y: []float64{1e-5, 4e-5, 9e-5}, Low: []float64{0, 3e-5, 7e-5}, High: []float64{2e-5, 5e-5, 11e-5}}
	return &Figure{Panels: []Panel{
		{X: Axis{Label: "servers"}, Y: Axis{Label: "wait"}, Series: []Series{points}},
		{X: Axis{Label: "a", Names: []string{"1", "2", "5"}}, Y: Axis{Label: "b", Names: []string{"0.1", "0.2"}},
			Heat: &Heat{Label: "cost", Z: [][]float64{{1, 2, 3}, {4, math.NaN(), 6}}}},
	}}
}

func draw(t testing.TB, f *Figure, format Format) ([]byte, []string) {
	t.Helper()
	var out bytes.Buffer
	warnings, err := f.Write(&out, format)
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), warnings
}

func onePanel(x, y Axis, s ...Series) *Figure {
	return &Figure{Panels: []Panel{{X: x, Y: y, Series: s}}}
}

func TestFormats(t *testing.T) {
	for name, f := range map[string]*Figure{"sample": sample(), "sweep": sweep()} {
		for format, magic := range map[Format]string{PNG: "\x89PNG", SVG: "<?xml", PDF: "%PDF"} {
			data, warnings := draw(t, f, format)
			if !bytes.HasPrefix(data, []byte(magic)) || len(warnings) > 0 {
				t.Errorf("%s.%s starts with %q and warns %q", name, format, data[:5], warnings)
			}
			if *pictures != "" {
				if err := os.WriteFile(filepath.Join(*pictures, name+"."+string(format)), data, 0o666); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
}

func TestAwkwardNumbers(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, values := range [][]float64{
		{}, {1}, {0, 0}, {1e17, 1e17}, {-math.MaxFloat64, math.MaxFloat64}, {math.MaxFloat64, math.MaxFloat64}, {nan, nan}, {1, nan, inf, -inf, 2},
		{5e-324, 1e-323}, {0, 1e-300}, {1, 1 + 1e-15}, {1e9, 1e9 + 0.01}, {-1, 0, 1}, {1e-320, 1e308},
	} {
		for _, log := range []bool{false, true} {
			f := onePanel(Axis{Log: log}, Axis{Log: log}, Series{X: values, Y: values, Low: values, High: values})
			data, _ := draw(t, f, SVG)
			if bytes.Contains(data, []byte("NaN")) || bytes.Contains(data, []byte("Inf")) || len(data) > 100_000 {
				t.Errorf("%v, log %v: a coordinate is not finite, or %d bytes are too many", values, log, len(data))
			}
		}
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		log       bool
		low, high float64
		want      string
	}{
		{false, 0, 1.01, "0 0.2 0.4 0.6 0.8 1.0"},
		{false, 0, 2, "0 1 2"},
		{false, -10, 10, "−10 −5 0 5 10"},
		{false, 0, 2e7, "0 0.5×10⁷ 1.0×10⁷ 1.5×10⁷ 2.0×10⁷"},
		{false, 1e9, 1e9 + 2, "1000000000 1000000001 1000000002"},
		{true, 0.01, 100, "0.01 0.1 1 10 100"},
		{true, 1e-12, 1, "10⁻¹² 10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰"},
	} {
		s := newScale(Axis{Log: c.log})
		s.include(c.low, c.high)
		s.settle(0.001, 5)
		var labels []string
		for _, tick := range s.ticks {
			if tick.label != "" {
				labels = append(labels, tick.label)
			}
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%v to %v: got %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func TestTextStaysTextInSVG(t *testing.T) {
	const title = `<script>alert("茶") & 'x'</script>`
	f := sweep()
	f.Title = title + "\x01"
	data, _ := draw(t, f, SVG)
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(data)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, strings.TrimSpace(string(text)))
		}
	}
	if !slices.Contains(texts, title) {
		t.Errorf("the title is not among %q", texts)
	}
}

func TestWarnings(t *testing.T) {
	f := onePanel(Axis{Label: "الوقت"}, Axis{Log: true}, Series{X: []float64{1, 2, 3}, Y: []float64{0, 1, 2}})
	_, warnings := draw(t, f, PDF)
	if all := strings.Join(warnings, "\n"); !strings.Contains(all, "logarithmic") || !strings.Contains(all, "الوقت") {
		t.Errorf("got %q", warnings)
	}
}

// One sample in a hundred thousand must still reach the top of the picture.
func TestSpikeSurvives(t *testing.T) {
	s := curve("", 100_000, func(float64) float64 { return 0 })
	s.Y[54_321] = 1
	data, _ := draw(t, onePanel(Axis{Shared: true}, Axis{}, s), PNG)
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	if !hasBlue(picture, picture.Bounds().Dy()/5) {
		t.Error("the spike is not drawn")
	}
}

func hasBlue(picture image.Image, y int) bool {
	for x := range picture.Bounds().Dx() {
		if r, _, b, _ := picture.At(x, y).RGBA(); b > r+0x4000 {
			return true
		}
	}
	return false
}

func BenchmarkSample(b *testing.B) {
	for f := sample(); b.Loop(); {
		draw(b, f, PNG)
	}
}

func BenchmarkNoise(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	f := onePanel(Axis{Shared: true}, Axis{}, curve("", 1_000_000, func(float64) float64 { return random.Float64() }))
	for b.Loop() {
		draw(b, f, PNG)
	}
}

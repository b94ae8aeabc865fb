package cli

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/simpack/internal/load"
	"example.org/simpack/internal/spec"
)

func simpack(t *testing.T, args ...string) string {
	t.Helper()
	var out, complaints bytes.Buffer
	if status := execute(t.Context(), args, strings.NewReader(""), &out, &complaints); status != 0 {
		t.Fatalf("%s: status %d: %s", args, status, &complaints)
	}
	return out.String()
}

// Each example says what it is, runs, and gives the same results when it is plotted.
func TestEveryExample(t *testing.T) {
	for _, name := range load.ExampleNames() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m, err := load.Open(name, spec.Limits{})
			if err != nil {
				t.Fatal(err)
			}
			if m.Text[0] != '#' || m.Root.Get("name").Str() != name || m.Root.Get("description").Str() == "" {
				t.Error("it needs an opening comment, the name of its file, and a description")
			}
			path := filepath.Join(t.TempDir(), "figure.png")
			plain := simpack(t, "run", name, "--replications", "1", "--json")
			if plotted := simpack(t, "run", name, "--replications", "1", "--json", "--plot", path); plotted != plain {
				t.Errorf("plotting turns\n%s\ninto\n%s", plain, plotted)
			}
			if share := coloured(t, path); share < 0.001 {
				t.Errorf("only %.2f%% of the picture has colour", 100*share)
			}
		})
	}
}

// coloured gives the part of a picture that is neither white, grey nor black.
func coloured(t *testing.T, path string) float64 {
	data, _ := os.ReadFile(path)
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	size, count := picture.Bounds().Size(), 0
	for y := 0; y < size.Y; y += 3 {
		for x := 0; x < size.X; x += 3 {
			if r, g, b, _ := picture.At(x, y).RGBA(); r != g || g != b {
				count += 9
			}
		}
	}
	return float64(count) / float64(size.X*size.Y)
}

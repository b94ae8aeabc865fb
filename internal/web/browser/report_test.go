//go:build browser

package browser_test

import (
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// report runs a command with --html, and opens the page from the disk.
func report(t *testing.T, args ...string) *tab {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	if output, err := simpack(t, append(args, "--html", path)...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	p := open(t, "file://"+filepath.ToSlash(path))
	p.await(`idle() && one("canvas")`)
	if fetched := eval[[]string](p, `performance.getEntriesByType("resource").map((entry) => entry.name)`); len(fetched) > 0 {
		t.Errorf("the page fetched %q", fetched)
	}
	return p
}

func TestReportOfARun(t *testing.T) {
	p := report(t, "run", "tea", "--set", "strength=0.8")
	p.await(`text("#command") === "simpack run tea --set strength=0.8" && text("#files").includes("T' = 0.22*(element - T)")`)
	p.await(`statistic("C") === 0.8`)
	p.moveTime(0.1)
	p.await(`isLit("heating") && !isLit("idle")`)
	p.photograph("report")
}

func TestValuesAndZoom(t *testing.T) {
	p := report(t, "run", modelFile(t, fall))
	p.press(".area", kb.ArrowRight)
	if read := eval[[]float64](p, `all(".values output").map((value) => Number(value.textContent))`); len(read) != 3 || read[0] < 1.5 || math.Abs(read[1]-read[0]*read[0]) > 0.01 {
		t.Errorf("under the cursor, t, t² and 2t are %v", read)
	}
	whole := eval[string](p, `plot()`)
	p.press(".area", "+")
	p.await(`!one(".reset").hidden && plot() !== %s`, whole)
	p.press(".area", "0")
	p.await(`one(".reset").hidden && plot() === %s`, whole)

	box := eval[struct{ X, Y, Width float64 }](p, `one(".u-over").getBoundingClientRect().toJSON()`)
	p.do(chromedp.DragAndDropXY(box.X+box.Width/4, box.Y+20, box.X+box.Width/2, box.Y+20))
	p.await(`!one(".reset").hidden && plot() !== %s`, whole)
}

func TestReportOfReplications(t *testing.T) {
	p := report(t, "run", "cafe", "--replications", "5")
	p.await(`text("#headline").includes("5 replications") && text("#tables").includes("±")`)
	p.photograph("replications")
}

func TestReportOfASweep(t *testing.T) {
	p := report(t, "sweep", modelFile(t, fall), "--vary", "pull=1,2,3")
	p.await(`text("#command").includes("--vary pull=1,2,3") && statistic("1") === 8 && statistic("3") === 24`)
	p.photograph("sweep")
}

func TestThemes(t *testing.T) {
	p := report(t, "run", "tea")
	plots := map[string]bool{}
	for theme, sign := range map[string]float64{"light": 1, "dark": -1} {
		p.setTheme(theme)
		p.await(`[style("body")[0].color, ...style(".sheet text").map(({ fill }) => fill)]
			.every((ink) => %s * (green(style(".card")[0].backgroundColor) - green(ink)) > 100)`, sign)
		plots[eval[string](p, `new Promise((done) => requestAnimationFrame(() => done(plot())))`)] = true
	}
	if len(plots) != 2 {
		t.Error("the plot does not follow the theme")
	}
}

func TestTextStaysText(t *testing.T) {
	const markup = `</script><u>"&amp;`
	quoted, _ := json.Marshal(markup)
	path := modelFile(t, strings.ReplaceAll(`# `+markup+`
name: TEXT
description: TEXT
vars: {x: 0}
units: {x: TEXT, time: TEXT}
fsa: {input: [TEXT], states: {a: {dwell: 1, transitions: {on: TEXT, to: a}}}}
plots: [{y: x, title: TEXT}]`, "TEXT", string(quoted)))
	for _, start := range []func() *tab{func() *tab { return report(t, "run", path) }, func() *tab { return open(t, serve(t, path)) }} {
		p := start()
		p.await(`idle()`)
		for _, selector := range []string{"#description", "#headline", ".sheet svg", "figcaption", "#clock", ".line"} {
			if got := eval[string](p, `text(%s)`, selector); !strings.Contains(got, markup) {
				t.Errorf("%s says %q", selector, got)
			}
		}
		if eval[bool](p, `Boolean(one("u"))`) {
			t.Error("the text has become an element")
		}
	}
}

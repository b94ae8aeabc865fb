//go:build browser

package browser_test

import (
	"image/png"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.org/simpack/internal/load"
)

// In fall, far is 8 times pull.
const fall = `params: {pull: 2}
vars: {x: 0}
equations: x'' = pull
run: {until: 4, sample: 1}
measures: {far: x}
`

func TestEditMendAndSlide(t *testing.T) {
	p := open(t, serve(t, modelFile(t, fall)))
	p.await(`idle() && statistic("far") === 16`)

	p.typeOver("#text", "= pull", "= pul")
	p.await(`text("#faults").includes('line 3:18') && text("#faults").includes('did you mean "pull"')`)
	p.await(`all(".faulty").length === 1 && one(".faulty") === all("#copy .line")[2] && one("#results.stale")`)
	p.photograph("fault")

	p.typeOver("#text", "= pul", "= 2*pull")
	p.await(`idle() && statistic("far") === 32 && !one(".faulty") && !text("#faults") && !one("#results.stale")`)

	before := eval[string](p, `plot()`)
	p.press(`input[name="pull"]`, kb.ArrowRight)
	p.await(`statistic("far") === 48 && plot() !== %s`, before)

	p.typeOver(`.param input[type="text"]`, "3", "1/4"+kb.Enter)
	p.await(`statistic("far") === 4`)
	p.click("#restore")
	p.await(`statistic("far") === 32 && plot() === %s`, before)
}

func TestFollowsAndSavesTheFile(t *testing.T) {
	path := modelFile(t, fall)
	p := open(t, serve(t, path))
	p.await(`statistic("far") === 16`)
	write(t, path, strings.Replace(fall, "pull: 2", "pull: 5", 1))
	p.await(`statistic("far") === 40 && text("#state") === "saved"`)

	p.typeOver("#text", "pull: 5", "pull: 6")
	p.await(`statistic("far") === 48 && text("#state") === "edited"`)
	if !strings.Contains(read(t, path), "pull: 5") {
		t.Error("an edit was saved unasked")
	}
	p.press("#text", "s", chromedp.ModifierCtrl)
	p.await(`text("#state") === "saved"`)
	if got := read(t, path); got != strings.Replace(fall, "pull: 2", "pull: 6", 1) {
		t.Errorf("the file holds %q", got)
	}

	p.typeOver("#text", "pull: 6", "pull: 7")
	p.await(`statistic("far") === 56`)
	write(t, path, fall)
	p.await(`!one("#conflict").hidden && one("#text").value.includes("pull: 7")`)
	if got := p.download("#mine", "model.yaml"); !strings.Contains(got, "pull: 7") {
		t.Errorf("the edits are %q", got)
	}
	p.click("#theirs")
	p.await(`statistic("far") === 16 && one("#conflict").hidden`)
}

func TestFollowsTheFilesThatAModelUses(t *testing.T) {
	path := modelFile(t, "parts: {ball: {use: fall.yaml}}\nrun: {until: 4}\nmeasures: {far: ball.x}\n")
	p := open(t, serve(t, path))
	p.await(`text("#faults").includes("fall.yaml")`)
	write(t, filepath.Join(filepath.Dir(path), "fall.yaml"), fall)
	p.await(`statistic("far") === 16`)
}

func TestTimeCursor(t *testing.T) {
	p := open(t, serve(t, "tea"))
	p.await(`idle()`)
	// The order comes at 1, and the water boils ln(140/60)/0.22 = 3.85 later.
	for time, want := range map[float64][]string{0.5: {"idle"}, 4.8: {"making", "heating"}, 4.9: {"making", "steeping"}, 20: {"idle"}} {
		p.moveTime(time / 20)
		if got := eval[[]string](p, `["idle", "making", "heating", "steeping", "cooling"].filter(isLit)`); !slices.Equal(got, want) {
			t.Errorf("at %g, %v are lit, want %v", time, got, want)
		}
	}
	p.moveTime(0.35)
	p.photograph("workbench")
	p.press("#time", kb.Home)
	p.press("#play", kb.Enter)
	p.await(`text("#play") === "Pause" && one("#time").value > 0`)
}

func TestQueueLengthsAndMarkings(t *testing.T) {
	p := open(t, serve(t, modelFile(t, `
network:
  door: {type: source, every: 1, to: desk}
  desk: {type: server, service: 100}
petri:
  places: {full: 50, empty: 0}
  transitions: {use: {in: full, out: empty, duration: 1}}
run: {until: 10}`)))
	p.await(`idle()`)
	p.moveTime(0.65) // six have come, and the seventh firing has begun
	got := eval[[]int](p, `all(".sheet [data-show]").map((place) => Number(place.textContent))`)
	for _, want := range []int{5, 43, 6} {
		if !slices.Contains(got, want) {
			t.Errorf("the diagram shows %v, without %d", got, want)
		}
	}
}

func TestDownloadsFollowTheSliders(t *testing.T) {
	p := open(t, serve(t, modelFile(t, strings.Replace(fall, "sample: 1", "sample: 2, record: [round(x)]", 1))))
	p.await(`idle()`)
	p.press(`input[name="pull"]`, kb.ArrowRight)
	p.await(`statistic("far") === 24`)
	if got := p.download("#csv", "model.csv"); got != "t,round(x)\n0,0\n2,6\n4,24\n" {
		t.Errorf("the CSV is %q", got)
	}
	if _, err := png.Decode(strings.NewReader(p.download("#png", "model.png"))); err != nil {
		t.Error(err)
	}
}

func TestLongRunShowsProgressAndGivesWay(t *testing.T) {
	p := open(t, serve(t, modelFile(t, "vars: {n: 0}\nevents: {every: 1, do: n += 1}\nrun: {until: 1e14}\nmeasures: {count: n}\n")))
	p.await(`!one("#progress").hidden && text("#reached").startsWith("t = ")`)
	p.click("#stop")
	p.await(`one("#progress").hidden && text("#stale").includes("stopped")`)
	p.press("#text", kb.Enter, chromedp.ModifierCtrl)
	p.await(`!one("#progress").hidden`)
	p.typeOver("#text", "e14", "2")
	p.await(`idle() && statistic("count") === 12 && one("#progress").hidden`)
}

func TestLimitNamesItsFlag(t *testing.T) {
	p := open(t, serve(t, "cpu-disk", "--max-tokens", "2"))
	p.await(`(text("#failure") + text("#faults")).includes("--max-tokens raises the limit")`)
}

func TestGallery(t *testing.T) {
	p := open(t, serve(t))
	p.await(`idle() && one("#gallery").open`)
	p.photograph("gallery")
	if got := eval[[]string](p, `all("#cards button").map((card) => card.value)`); !slices.Equal(got, load.ExampleNames()) {
		t.Errorf("the gallery has %v", got)
	}
	for _, name := range load.ExampleNames() {
		p.press(`#cards [value="`+name+`"]`, kb.Enter)
		p.await(`idle() && text("#headline").startsWith(%s) || text("#stale")`, name)
		if trouble := eval[string](p, `(text("#stale") + text("#failure")) || (one("canvas") ? "" : "there is no plot")`); trouble != "" {
			t.Errorf("%s: %s", name, trouble)
		}
		p.moveTime(0.4)
		p.photograph("example-" + name)
		p.click("#examples")
	}
}

func TestTabReachesEveryControl(t *testing.T) {
	p := open(t, serve(t, "tea"))
	p.await(`idle()`)
	controls := eval[int](p, `(window.unseen = new Set(all("button, input, select, textarea, .area").filter((e) => e.checkVisibility()))).size`)
	for range controls + 10 { // and what scrolls
		p.do(chromedp.KeyEvent(kb.Tab))
		eval[bool](p, `unseen.delete(document.activeElement)`)
	}
	if missed := eval[[]string](p, `[...unseen].map((e) => e.outerHTML)`); len(missed) > 0 || controls < 20 {
		t.Errorf("of %d controls, Tab misses %q", controls, missed)
	}
}

// BenchmarkSlider times the tea model from a slider's move to the end of the frame that shows its results.
func BenchmarkSlider(b *testing.B) {
	p := open(b, serve(b, "tea"))
	p.await(`idle()`)
	var times []float64
	for b.Loop() {
		times = append(times, eval[float64](p, `new Promise((done) => setTimeout(() => {
			const [slider, began] = [one('input[name="room"]'), performance.now()];
			new MutationObserver((_, observer) => {
				observer.disconnect();
				requestAnimationFrame(() => setTimeout(() => done(performance.now() - began)));
			}).observe(one("#tables"), { childList: true });
			slider.value = %s;
			slider.dispatchEvent(new Event("input"));
		}, 100))`, len(times)%20))
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2], "median-ms")
	b.ReportMetric(times[len(times)*95/100], "p95-ms")
	b.ReportMetric(times[len(times)-1], "worst-ms")
}

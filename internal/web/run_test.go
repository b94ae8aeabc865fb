package web

import (
	"bytes"
	"context"
	"encoding/json"
	"image/png"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/simpack/internal/web/worker"
)

const endless = "vars: {n: 0}\nevents: {every: 1, do: n += 1}\nrun: {until: 1e14}\n"

// begin starts a job and waits for its progress. The function that it gives waits for its last error.
func (b *bench) begin(ctx context.Context, job worker.Job) (end func() string) {
	b.t.Helper()
	decoder := json.NewDecoder(b.send(ctx, "POST", "/run", job).Body)
	var m worker.Message
	for m.Progress == nil {
		must(b.t, decoder.Decode(&m))
	}
	return func() string {
		for decoder.Decode(&m) == nil {
		}
		return m.Error
	}
}

func TestSettings(t *testing.T) {
	b := newBench(t)
	b.wantFar(worker.Job{Text: fall}, "16")
	job := worker.Job{Text: fall, Set: []worker.Setting{{Name: "pull", Text: "1/2", Own: "2"}}}
	b.wantFar(job, "4")
	if got := b.run(job).Params; !slices.Equal(got, []worker.Param{{Name: "pull", Own: "2", Usual: 2, Value: 0.5}}) {
		t.Errorf("the params are %+v", got)
	}
	job.Text = strings.Replace(fall, "pull: 2", "pull: 3", 1) // an edit wins over an older slider
	b.wantFar(job, "24")
}

func TestCopiesShareASlider(t *testing.T) {
	m := newBench(t).run(worker.Job{Text: "parts: {c: {copies: 2, params: {same: 1, own: index}}}\nrun: {until: 1}"})
	var names []string
	for _, p := range m.Params {
		names = append(names, p.Name)
	}
	if slices.Sort(names); !slices.Equal(names, []string{"c.same", "c[1].own", "c[2].own"}) {
		t.Errorf("the sliders are %v", names)
	}
}

func TestFaultsHaveTheirPlaces(t *testing.T) {
	b := newBench(t)
	if m := b.run(worker.Job{Text: strings.Replace(fall, "= pull", "= pul", 1)}); m.View != nil || len(m.Faults) != 1 || m.Faults[0].Line != 3 || m.Faults[0].Column != 18 {
		t.Errorf("got %+v", m)
	}
	write(t, b.beside("part.yaml"), "\nvars: {x: y}")
	if m := b.run(worker.Job{Text: "parts: {p: {use: part.yaml}}\nrun: {until: 1}"}); len(m.Faults) != 1 || m.Faults[0].Line != 0 || !strings.HasPrefix(m.Faults[0].Message, "part.yaml:2:11: ") {
		t.Errorf("a fault in another file gives %+v", m)
	}
}

func TestNewerRunCancelsOlder(t *testing.T) {
	b := newBench(t)
	for _, text := range []string{endless, strings.Replace(endless, "1e14", "1e5, replications: 100000", 1)} {
		end := b.begin(t.Context(), worker.Job{Text: text})
		b.wantFar(worker.Job{Text: fall}, "16")
		if got := end(); got != worker.ErrReplaced.Error() {
			t.Errorf("the older run ended with %q", got)
		}
	}
}

func TestTimeLimit(t *testing.T) {
	b := newBench(t, func(o *Options) { o.Config.Time = 300 * time.Millisecond })
	m := b.run(worker.Job{Text: endless})
	if m.View != nil { // on a busy machine the worker is killed before it gives what it has
		m.Error = m.View.Error
	}
	if !strings.Contains(m.Error, "limit of 0.3 s (--max-seconds") {
		t.Errorf("got %+v", m)
	}
}

func TestMemoryLimit(t *testing.T) {
	b := newBench(t, func(o *Options) { o.Config.Megabytes, o.Config.Limits.Tokens = 200, 20_000_000 })
	hoard := "network: {door: {type: source, every: 1, to: desk}, desk: {type: server, servers: 0, service: 1}}\nrun: {until: 1e14}"
	if m := b.run(worker.Job{Text: hoard}); !strings.Contains(m.Error, "limit of 200 MB of memory (--max-memory") {
		t.Errorf("got %+v", m)
	}
	b.wantFar(worker.Job{Text: fall}, "16")
}

func TestDownloads(t *testing.T) {
	b := newBench(t)
	ctx, leave := context.WithCancel(t.Context())
	end := b.begin(ctx, worker.Job{Text: endless})
	job := worker.Job{Text: fall, Want: "csv", Set: []worker.Setting{{Name: "pull", Text: "3", Own: "2"}}}
	if got := string(b.run(job).File); got != "t,round(x)\n0,0\n2,6\n4,24\n" {
		t.Errorf("the CSV is %q", got)
	}
	if leave(); end() != "" {
		t.Error("a download cancelled the run in view")
	}
	for _, job.Text = range []string{fall, strings.Replace(fall, "until", "replications: 3, until", 1)} {
		job.Want = "png"
		if _, err := png.Decode(bytes.NewReader(b.run(job).File)); err != nil {
			t.Error(err)
		}
		job.Want = "csv"
		if got := string(b.run(job).File); !strings.Contains(got, "\n4,24") {
			t.Errorf("the CSV is %q", got)
		}
	}
	job.Text = strings.Replace(fall, "sample: 2", "sample: 1e-6", 1)
	if m := b.run(job); m.File != nil || !strings.Contains(m.Error, "limit of 5000000 numbers") {
		t.Errorf("a huge record gives %d bytes and %q", len(m.File), m.Error)
	}
}

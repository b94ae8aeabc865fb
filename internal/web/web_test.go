package web

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.org/simpack/internal/web/worker"
)

const workerMark = "SIMPACK_TEST_IS_WORKER"

// In fall, x is pull·t²/2.
const fall = `params: {pull: 2}
vars: {x: 0}
equations: x'' = pull
run: {until: 4, sample: 2, record: [round(x)]}
measures: {far: x}
`

func TestMain(m *testing.M) {
	if os.Getenv(workerMark) == "" {
		os.Exit(m.Run())
	} else if worker.Serve(os.Stdin, os.Stdout, strings.TrimSpace) != nil {
		os.Exit(1)
	}
}

// A bench is a running workbench, whose model is home/model.yaml in a temporary folder.
type bench struct {
	t             *testing.T
	address, path string
}

func newBench(t *testing.T, changes ...func(*Options)) *bench {
	t.Helper()
	options := Options{
		Path:   filepath.Join(t.TempDir(), "home", "model.yaml"),
		Config: worker.Config{Time: 5 * time.Minute, Megabytes: 2048},
		Command: func() *exec.Cmd {
			program, _ := os.Executable()
			cmd := exec.Command(program)
			cmd.Env = append(os.Environ(), workerMark+"=1")
			return cmd
		},
	}
	write(t, options.Path, fall)
	for _, change := range changes {
		change(&options)
	}
	server, err := New(options)
	must(t, err)
	listener, err := Listen(0)
	must(t, err)
	ended := make(chan error)
	go func() { ended <- server.Serve(t.Context(), listener) }()
	t.Cleanup(func() {
		must(t, <-ended)
		server.Close()
	})
	return &bench{t, listener.Addr().String(), options.Path}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(text), 0o644))
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func link(t *testing.T, target, name string) {
	t.Helper()
	if err := os.Symlink(target, name); err != nil {
		t.Skip(err)
	}
}

// beside gives a path relative to the model's folder.
func (b *bench) beside(name string) string { return filepath.Join(filepath.Dir(b.path), name) }

// send makes a request, with a body in JSON and headers as pairs.
func (b *bench) send(ctx context.Context, method, path string, body any, headers ...string) *http.Response {
	b.t.Helper()
	data, err := json.Marshal(body)
	must(b.t, err)
	request, err := http.NewRequestWithContext(ctx, method, "http://"+b.address+path, bytes.NewReader(data))
	must(b.t, err)
	request.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := http.DefaultClient.Do(request)
	must(b.t, err)
	b.t.Cleanup(func() { response.Body.Close() })
	return response
}

func (b *bench) ask(method, path string, body any, headers ...string) (status int, text string) {
	b.t.Helper()
	response := b.send(b.t.Context(), method, path, body, headers...)
	data, err := io.ReadAll(response.Body)
	must(b.t, err)
	return response.StatusCode, string(data)
}

// run gives all the messages of a job in one.
func (b *bench) run(job worker.Job) (all worker.Message) {
	b.t.Helper()
	status, text := b.ask("POST", "/run", job)
	if status != http.StatusOK {
		b.t.Fatalf("status %d: %s", status, text)
	}
	for line := range strings.Lines(text) {
		must(b.t, json.Unmarshal([]byte(line), &all))
	}
	return all
}

// wantFar checks the measure of a job like fall.
func (b *bench) wantFar(job worker.Job, want string) {
	b.t.Helper()
	m := b.run(job)
	if m.View == nil {
		b.t.Fatalf("there is no view: %+v", m)
	} else if got := m.View.Tables[0].Rows[1]; got[0] != "far" || got[1] != want {
		b.t.Errorf("the first measure is %v, want far = %s", got, want)
	}
}

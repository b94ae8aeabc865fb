package web

import (
	"net"
	"net/http"
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"example.org/simpack/internal/web/folder"
	"example.org/simpack/internal/web/worker"
)

func TestListensOnLoopbackOnly(t *testing.T) {
	listener, err := Listen(0)
	must(t, err)
	defer listener.Close()
	if ip := listener.Addr().(*net.TCPAddr).IP; !ip.IsLoopback() {
		t.Errorf("it listens on %v", ip)
	}
}

func TestForeignRequests(t *testing.T) {
	b := newBench(t)
	edit := "# edited"
	bodies := map[string]any{"GET /": nil, "GET /file": nil, "POST /run": worker.Job{Text: fall}, "PUT /file": revision{Text: &edit, Version: versionOf([]byte(fall))}}
	for _, header := range [][]string{
		{"Host", "example.org"}, {"Host", "localhost.example.org:80"}, {"Host", "127.0.0.1.example.org"}, {"Host", "192.0.2.1"},
		{"Host", "example.org", "Origin", "http://example.org"},
		{"Origin", "http://example.org"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"},
		{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"},
	} {
		for route, body := range bodies {
			method, path, _ := strings.Cut(route, " ")
			want := http.StatusForbidden
			if path == "/" && header[0] == "Sec-Fetch-Site" {
				want = http.StatusOK // a link was followed
			}
			if status, _ := b.ask(method, path, body, header...); status != want {
				t.Errorf("%s with %v has status %d, want %d", route, header, status, want)
			}
		}
	}
	if read(t, b.path) != fall {
		t.Error("a foreign request changed the file")
	}
	for _, host := range []string{b.address, "localhost:8080", "[::1]:8080"} {
		if status, _ := b.ask("GET", "/file", nil, "Host", host, "Origin", "http://"+host, "Sec-Fetch-Site", "same-origin"); status != http.StatusOK {
			t.Errorf("its own page at %s gets status %d", host, status)
		}
	}
	if policy := b.send(t.Context(), "GET", "/", nil).Header.Get("Content-Security-Policy"); !strings.Contains(policy, "frame-ancestors 'none'") {
		t.Errorf("another site may frame the page: %q", policy)
	}
}

func TestBadRequests(t *testing.T) {
	b := newBench(t, func(o *Options) { o.Config.Limits.FileBytes = 1000 })
	long, huge := strings.Repeat("#", 1001), strings.Repeat("#", 70_000)
	for _, c := range []struct {
		method, path string
		body         any
		headers      []string
		want         int
	}{
		{"POST", "/run", worker.Job{Text: huge}, nil, http.StatusRequestEntityTooLarge},
		{"PUT", "/file", revision{Text: &huge}, nil, http.StatusRequestEntityTooLarge},
		{"PUT", "/file", revision{Text: &long, Version: versionOf([]byte(fall))}, nil, http.StatusUnprocessableEntity},
		{"PUT", "/file", revision{}, nil, http.StatusBadRequest},
		{"POST", "/run", worker.Job{Text: fall}, []string{"Content-Type", "text/plain"}, http.StatusUnsupportedMediaType},
		{"POST", "/run", "words", nil, http.StatusBadRequest},
		{"POST", "/run", worker.Job{Want: "gif"}, nil, http.StatusBadRequest},
		{"GET", "/model.yaml", nil, nil, http.StatusNotFound},
	} {
		if status, text := b.ask(c.method, c.path, c.body, c.headers...); status != c.want {
			t.Errorf("%s %s has status %d (%s), want %d", c.method, c.path, status, text, c.want)
		}
	}
	if m := b.run(worker.Job{Text: long}); len(m.Faults) != 1 || !strings.Contains(m.Faults[0].Message, "limit of 1000 bytes") {
		t.Errorf("a long model gives %+v", m)
	}
}

func TestReadsOnlyInTheFolder(t *testing.T) {
	b := newBench(t)
	for _, place := range []string{"../outside", "inside"} {
		write(t, b.beside(place+"/part.yaml"), "vars: {x: 7}")
		write(t, b.beside(place+"/data.csv"), "a,b\n0,7\n1,7\n")
	}
	link(t, "../outside", b.beside("exit"))
	link(t, b.beside("../outside"), b.beside("absolute"))
	link(t, "inside", b.beside("alias"))
	link(t, "../outside/part.yaml", b.beside("part.yaml"))
	link(t, "../outside/data.csv", b.beside("data.csv"))
	write(t, b.beside("inside/relay.yaml"), "parts: {q: {use: ../../outside/part.yaml}}")
	models := func(place string) []string {
		return []string{
			"parts: {p: {use: '" + place + "/part.yaml'}}\nrun: {until: 1}\nmeasures: {far: p.x}",
			"tables: {f: {file: '" + place + "/data.csv', x: a, y: b}}\nrun: {until: 1}\nmeasures: {far: f(0)}",
		}
	}
	for _, place := range []string{"inside", "alias", "inside/../inside", b.beside("inside")} {
		for _, text := range models(place) {
			b.wantFar(worker.Job{Text: text}, "7")
		}
	}
	refused := []string{"parts: {p: {use: inside/relay.yaml}}\nrun: {until: 1}"}
	for _, place := range []string{"../outside", "inside/../../outside", b.beside("../outside"), "exit", "absolute", ".", "../nowhere"} {
		refused = append(refused, models(place)...)
	}
	for _, text := range refused {
		if m := b.run(worker.Job{Text: text}); len(m.Faults) == 0 || !strings.Contains(m.Faults[0].Message, folder.ErrOutside.Error()) {
			t.Errorf("%s\ngives %+v", text, m)
		}
	}
	for _, path := range []string{"../outside/part.yaml", "exit/part.yaml", "part.yaml", b.beside("../outside/part.yaml"), "inside/part.yaml"} {
		stamp := b.revision("?uses=" + url.QueryEscape(path)).Stamps[path]
		if (stamp != "") != strings.HasPrefix(path, "inside") {
			t.Errorf("%s has the stamp %q", path, stamp)
		}
	}
}

func TestExamplesReadNoFiles(t *testing.T) {
	b := newBench(t, func(o *Options) {
		t.Chdir(filepath.Dir(o.Path))
		o.Path = ""
	})
	for _, path := range []string{"model.yaml", "../home/model.yaml"} {
		if m := b.run(worker.Job{Text: "parts: {p: {use: " + path + "}}\nrun: {until: 1}"}); len(m.Faults) == 0 {
			t.Errorf("%s was read", path)
		}
	}
	if status, _ := b.ask("GET", "/file", nil); status != http.StatusNotFound {
		t.Errorf("/file has status %d", status)
	}
}

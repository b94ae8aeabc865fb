// Package web is the workbench's server. Its routes are for its own page:
//
//	GET  /      the page
//	POST /run   a worker.Job, answered by lines of worker.Message
//	GET  /file  the model's file, and the stamps of the files named by the parameters "uses"
//	PUT  /file  new text for the model's file
package web

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os/exec"
	"strconv"
	"time"

	"example.org/simpack/internal/load"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/internal/web/page"
	"example.org/simpack/internal/web/worker"
)

const patience = 30 * time.Second // with a client that is slow to send or to read

// Options says what to serve.
type Options struct {
	// Path is the user's model. Without one the page opens Example.
	Path, Example string
	// Config gives the limits. Its folder and file come from Path.
	Config worker.Config
	// Command gives a command that calls worker.Serve.
	Command func() *exec.Cmd
}

// Server is a workbench.
type Server struct {
	example      string
	file         *modelFile // nil if there is none
	requestBytes int64
	// Downloads have a worker of their own, so that they and the sliders do not cancel each other.
	views, downloads worker.Supervisor
}

// New makes a server, which the caller closes.
func New(options Options) (*Server, error) {
	config := options.Config
	most := cmp.Or(config.Limits.FileBytes, spec.DefaultFileBytes)
	s := &Server{example: options.Example, requestBytes: 2*int64(most) + 64<<10} // JSON escapes some characters
	if options.Path != "" {
		var err error
		if s.file, err = openModelFile(options.Path, most); err != nil {
			return nil, err
		}
		config.Folder, config.File = s.file.folder, s.file.name
	}
	s.downloads.Config, s.downloads.Command = config, options.Command
	config.Draws = true
	s.views.Config, s.views.Command = config, options.Command
	return s, nil
}

// Close ends the workers.
func (s *Server) Close() {
	s.views.Close()
	s.downloads.Close()
	if s.file != nil {
		s.file.close()
	}
}

// Listen opens a port on loopback. Port 0 is any that is free.
func Listen(port int) (net.Listener, error) {
	return net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
}

// Serve answers requests until ctx ends.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", s.servePage)
	routes.HandleFunc("POST /run", s.serveRun)
	if s.file != nil {
		routes.HandleFunc("GET /file", s.file.serveRead)
		routes.HandleFunc("PUT /file", s.file.serveSave)
	}
	server := &http.Server{Handler: guard(routes, s.requestBytes), ReadHeaderTimeout: patience, IdleTimeout: 4 * patience}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	s.views.Warm()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

type example struct {
	Name        string `json:"name"`
	Description string `json:"description"`
	Text        string `json:"text"`
}

func (s *Server) servePage(w http.ResponseWriter, _ *http.Request) {
	start := struct {
		File     string    `json:"file"`
		Example  string    `json:"example"`
		Examples []example `json:"examples"`
	}{Example: s.example}
	if s.file != nil {
		start.File = s.file.name
	}
	for _, name := range load.ExampleNames() {
		text, _ := load.ExampleText(name) // it is in the list
		root := spec.Parse(name, text, spec.Limits{}, new(source.Errors))
		start.Examples = append(start.Examples, example{name, root.Get("description").Str(), string(text)})
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_ = page.WriteWorkbench(w, start) // only the client can fail
}

func (s *Server) serveRun(w http.ResponseWriter, r *http.Request) {
	var job worker.Job
	if !readJSON(w, r, &job) {
		return
	}
	supervisor := &s.downloads
	switch job.Want {
	case "":
		supervisor = &s.views
	case "csv", "png":
	default:
		http.Error(w, fmt.Sprintf("there is no output called %q", job.Want), http.StatusBadRequest)
		return
	}
	w.Header().Set("Content-Type", "application/x-ndjson")
	control := http.NewResponseController(w)
	emit := func(line []byte) {
		_ = control.SetWriteDeadline(time.Now().Add(patience))
		_, _ = w.Write(line) // a failure ends the request's context, and so the job
		_ = control.Flush()
	}
	if err := supervisor.Do(r.Context(), &job, emit); err != nil {
		line, _ := json.Marshal(worker.Message{Error: err.Error()})
		emit(append(line, '\n'))
	}
	_ = control.SetWriteDeadline(time.Time{})
}

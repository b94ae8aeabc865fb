package worker

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"example.org/simpack/internal/graphviz"
)

const statusOutOfMemory = 3

// A server is the worker's side.
type server struct {
	Config
	artist  artist
	explain func(string) string

	mu  sync.Mutex
	out io.Writer
}

// Serve does jobs until its input ends. It needs a process to itself, which it ends if memory passes the limit.
// It passes the words of each error through explain.
func Serve(in io.Reader, out io.Writer, explain func(string) string) error {
	s, decoder := &server{out: out, explain: explain}, json.NewDecoder(in)
	if err := decoder.Decode(&s.Config); err != nil {
		return err
	}
	debug.SetMemoryLimit(int64(s.Megabytes) << 20 / 4 * 3) // so that garbage does not count
	if s.Draws {
		go func() { _, _ = graphviz.Arrange("digraph {a}") }() // a diagram would meet any error again
	}
	cancel := func() {}
	for {
		var job *Job
		err := decoder.Decode(&job)
		cancel()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		} else if job != nil {
			cancel = s.begin(job)
		}
	}
}

func (s *server) begin(job *Job) (cancel func()) {
	ctx, cancel := context.WithTimeoutCause(context.Background(), s.Time, s.outOfTime())
	go func() {
		done := make(chan struct{})
		go s.watchMemory(done)
		if err := s.do(ctx, job); err != nil {
			s.send(Message{Error: err.Error()})
		}
		close(done)
		s.writeLine(nil)
	}()
	return cancel
}

func (s *server) watchMemory(done <-chan struct{}) {
	ticker := time.NewTicker(10 * time.Millisecond)
	defer ticker.Stop()
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for {
		select {
		case <-done:
			return
		case <-ticker.C:
			if metrics.Read(samples); (samples[0].Value.Uint64()-samples[1].Value.Uint64())>>20 > uint64(s.Megabytes) {
				os.Exit(statusOutOfMemory)
			}
		}
	}
}

func (s *server) send(m Message) {
	for i := range m.Faults {
		m.Faults[i].Message = s.explain(m.Faults[i].Message)
	}
	if m.Error != "" {
		m.Error = s.explain(m.Error)
	}
	if m.View != nil && m.View.Error != "" {
		m.View.Error = s.explain(m.View.Error)
	}
	line, err := json.Marshal(m)
	if err != nil {
		line, _ = json.Marshal(Message{Error: err.Error()})
	}
	s.writeLine(line)
}

func (s *server) writeLine(line []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	_, _ = s.out.Write(append(line, '\n')) // if the supervisor has gone, the input ends too
}

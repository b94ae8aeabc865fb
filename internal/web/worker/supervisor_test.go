package worker

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

const mockMark = "SIMPACK_TEST_IS_MOCK_WORKER"

// TestMain can be a worker that never hears a cancellation. A job's text tells it to hang or to die.
func TestMain(m *testing.M) {
	if os.Getenv(mockMark) == "" {
		os.Exit(m.Run())
	}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		switch line := lines.Text(); {
		case strings.Contains(line, `"hang"`):
			fmt.Println("{}")
		case strings.Contains(line, `"die"`):
			os.Exit(9)
		case strings.Contains(line, `"finish"`):
			fmt.Print("{}\n\n")
		}
	}
}

func mockSupervisor(t *testing.T, limit time.Duration) *Supervisor {
	t.Parallel()
	s := &Supervisor{Config: Config{Time: limit}, Command: func() *exec.Cmd {
		program, _ := os.Executable()
		cmd := exec.Command(program)
		cmd.Env = append(os.Environ(), mockMark+"=1")
		return cmd
	}}
	t.Cleanup(s.Close)
	return s
}

func wantFinish(t *testing.T, s *Supervisor) {
	t.Helper()
	lines := 0
	if err := s.Do(t.Context(), &Job{Text: "finish"}, func([]byte) { lines++ }); err != nil || lines != 1 {
		t.Errorf("the next job gave %d lines and %v", lines, err)
	}
}

func TestHungWorkerGivesWayToANewerJob(t *testing.T) {
	s := mockSupervisor(t, time.Hour)
	begun, ended := make(chan bool), make(chan error)
	go func() { ended <- s.Do(t.Context(), &Job{Text: "hang"}, func([]byte) { close(begun) }) }()
	<-begun
	wantFinish(t, s)
	if err := <-ended; !errors.Is(err, ErrReplaced) {
		t.Errorf("the older job ended with %v", err)
	}
}

func TestHungWorkerRunsOutOfTime(t *testing.T) {
	s := mockSupervisor(t, time.Millisecond)
	if err := s.Do(t.Context(), &Job{Text: "hang"}, func([]byte) {}); err == nil || !strings.Contains(err.Error(), "--max-seconds") || s.worker != nil {
		t.Errorf("the job ended with %v, and its worker is %v", err, s.worker)
	}
}

func TestDeadWorkerIsReplaced(t *testing.T) {
	s := mockSupervisor(t, time.Hour)
	if err := s.Do(t.Context(), &Job{Text: "die"}, func([]byte) {}); err == nil || !strings.Contains(err.Error(), "exit status 9") {
		t.Errorf("the job ended with %v", err)
	}
	wantFinish(t, s)
}

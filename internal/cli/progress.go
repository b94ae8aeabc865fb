package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/report"
)

const (
	barDelay = 700 * time.Millisecond // work that is over sooner shows no bar
	barSteps = 1000
)

// progress is a bar on the terminal, with the time left.
type progress struct {
	out   io.Writer
	began time.Time
	bar   *progressbar.ProgressBar
}

// newProgress gives nil unless standard error is a terminal.
func newProgress(cmd *cobra.Command) *progress {
	file, ok := cmd.ErrOrStderr().(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &progress{out: file, began: time.Now()}
}

func (p *progress) showRuns(runs experiment.Progress) {
	total := float64(max(runs.Total, 1))
	p.show(float64(runs.Done)/total, float64(runs.Reused)/total, fmt.Sprintf("%d of %d runs", runs.Done, runs.Total))
}

// showTime is for a single run. If it has no until, the bar stays empty.
func (p *progress) showTime(t float64, s compile.Settings) {
	p.show(min((t-s.Start)/(s.Until-s.Start), 1), 0, "time "+report.Format(t))
}

// show takes the part of the work that is done, and the part of it that took no time.
func (p *progress) show(done, free float64, text string) {
	elapsed := time.Since(p.began)
	if elapsed < barDelay {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(p.out), progressbar.OptionSetWidth(24),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	if done > free {
		text += ", " + roughly(elapsed.Seconds()*(1-done)/(done-free)) + " left"
	}
	p.bar.Describe(text)
	_ = p.bar.Set(min(int(done*barSteps), barSteps-1)) // a bar that cannot be drawn is no loss
}

func (p *progress) close() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

func roughly(seconds float64) string {
	switch {
	case seconds < 100:
		return fmt.Sprintf("%.0f s", max(seconds, 1))
	case seconds < 100*60:
		return fmt.Sprintf("%.0f min", seconds/60)
	case seconds < 48*3600:
		return fmt.Sprintf("%.1f h", seconds/3600)
	}
	return fmt.Sprintf("%.3g days", seconds/86400)
}

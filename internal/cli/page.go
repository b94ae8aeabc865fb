package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/diagram"
	"example.org/simpack/internal/slurm"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/sweep"
	"example.org/simpack/internal/web/page"
	"example.org/simpack/internal/web/view"
)

const (
	htmlUsage = "write to `FILE` one page with the diagram, plots, statistics and model, which works offline"
	mostShown = 200 << 10 // bytes of a file that a page repeats
)

// writePage fills the file of --html. failure is what went wrong with the work, if anything.
func (s *study) writePage(program *compile.Program, v *view.View, failure error) error {
	if failure != nil {
		v.Error = failure.Error()
	}
	d := diagram.New(program)
	picture, err := layOut(s.cmd, func() (*view.Diagram, error) { return view.Draw(d), nil })
	if err != nil {
		picture = &view.Diagram{Note: "No diagram is shown: its layout was interrupted."}
	}
	r := &page.Report{View: v, Diagram: picture, Command: s.command(), Version: currentVersion()}
	for path, text := range s.texts.Range {
		r.Files = append(r.Files, shownFile(path.(string), text.([]byte)))
	}
	slices.SortFunc(r.Files, func(a, b page.File) int { return strings.Compare(a.Name, b.Name) })
	r.Files = slices.Insert(r.Files, 0, shownFile(s.model.Path, s.model.Text))
	return r.Write(s.files.html)
}

func (s *study) writeSweepPage(result *sweep.Result, failure error) error {
	program, err := s.work.Program(result.Rows[0].Scenario)
	if err != nil {
		return err
	}
	defer program.Close()
	return s.writePage(program, view.OfSweep(program, result), failure)
}

func shownFile(path string, data []byte) page.File {
	text, _ := source.Decode(path, data) // the model has been read
	if len(text) > mostShown {
		path, text = fmt.Sprintf("%s (the first %d of %d bytes)", path, mostShown, len(text)), text[:mostShown]
	}
	return page.File{Name: path, Text: text}
}

// command repeats the work, without the flags that only say where it is done and where its results go.
func (s *study) command() string {
	words := []string{"simpack", s.cmd.Name(), s.manifest.Source}
	if strings.HasPrefix(s.manifest.Source, "-") {
		words[2] = "./" + words[2]
	}
	s.cmd.Flags().Visit(func(flag *pflag.Flag) {
		if slices.Contains([]string{"html", "plot", "csv", "trace", "each", "json", "out", "slurm", "sbatch", "workers"}, flag.Name) {
			return
		}
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			switch flag.NoOptDefVal {
			case "":
				words = append(words, "--"+flag.Name, value)
			case value:
				words = append(words, "--"+flag.Name)
			default:
				words = append(words, "--"+flag.Name+"="+value)
			}
		}
	})
	return slurm.Quote(words...)
}

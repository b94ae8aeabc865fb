package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/safefile"
)

// outputs is the files that a command's flags ask for. All are opened before the work starts, and
// none replaces an old file until commit.
type outputs struct {
	json  bool
	files []*output
}

// An output is one flag that names a file.
type output struct {
	flag, path     string
	*safefile.File // nil unless it is asked for and open
}

func (o *outputs) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&o.json, "json", false, "print the results as JSON, in place of the report")
}

// add declares a flag that names a file. Its usage has `FILE` in it.
func (o *outputs) add(cmd *cobra.Command, flag, usage string) *output {
	file := &output{flag: flag}
	cmd.Flags().StringVar(&file.path, flag, "", usage)
	o.files = append(o.files, file)
	return file
}

// open creates the files. Defer discard before calling it.
func (o *outputs) open(cmd *cobra.Command, model *load.Model) (err error) {
	for i, file := range o.files {
		if !cmd.Flags().Changed(file.flag) {
			continue
		}
		if err := o.checkPath(file, o.files[:i], model); err != nil {
			return err
		}
		if file.File, err = safefile.Create(file.path, cmd.OutOrStdout()); err != nil {
			return err
		}
	}
	return nil
}

func (o *outputs) checkPath(file *output, earlier []*output, model *load.Model) error {
	switch {
	case len(file.path) > 2 && file.path[:2] == "--":
		return fmt.Errorf("--%s needs the name of a file, but %s follows it", file.flag, file.path)
	case safefile.IsStdout(file.path) && o.json:
		return fmt.Errorf("--json and --%s both write to standard output", file.flag)
	}
	for _, input := range model.Files() {
		if safefile.Same(file.path, input) {
			return fmt.Errorf("--%s would overwrite %s, which the model is read from", file.flag, input)
		}
	}
	if extension := strings.ToLower(filepath.Ext(file.path)); extension == ".yaml" || extension == ".yml" {
		if _, err := os.Stat(file.path); err == nil {
			return fmt.Errorf("--%s would overwrite %s, which looks like a model", file.flag, file.path)
		}
	}
	for _, other := range earlier {
		if other.File != nil && safefile.Same(file.path, other.path) {
			return fmt.Errorf("--%s and --%s both write to %s", other.flag, file.flag, file.path)
		}
	}
	if file.flag == "plot" {
		_, err := chart.FormatOf(file.path)
		return err
	}
	return nil
}

// draw writes a figure, and gives the warnings of the drawing. If it fails, so will commit.
func (file *output) draw(figure *chart.Figure) ([]string, error) {
	if file.File == nil || figure == nil {
		return nil, nil
	}
	format, _ := chart.FormatOf(file.path) // open has checked it
	return figure.Write(file, format)
}

// commit puts in place each file that was written whole, and gives the first error.
func (o *outputs) commit() (err error) {
	for _, file := range o.files {
		if file.File != nil {
			err = cmp.Or(err, file.Commit())
		}
	}
	return err
}

func (o *outputs) discard() {
	for _, file := range o.files {
		file.Discard()
	}
}

// takeStdout reports whether a file goes to standard output, which leaves no room there for a report.
func (o *outputs) takeStdout() bool {
	for _, file := range o.files {
		if safefile.IsStdout(file.path) {
			return true
		}
	}
	return false
}

// print gives a result as the flags ask. Warnings go to standard error when there is no report to hold them.
func (o *outputs) print(cmd *cobra.Command, result *report.Result) error {
	if !o.json && !o.takeStdout() {
		return result.WriteText(cmd.OutOrStdout())
	}
	fmt.Fprint(cmd.ErrOrStderr(), report.WarningText(result.Warnings))
	if o.json {
		return result.WriteJSON(cmd.OutOrStdout())
	}
	return nil
}

package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/diagram"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/safefile"
)

func newDraw() *cobra.Command {
	var flags modelFlags
	var path string
	cmd := &cobra.Command{
		Use:   "draw MODEL",
		Short: "Draw a model's diagram",
		Example: `  simpack draw tea -o tea.svg
  simpack draw shop.yaml -o shop.png`,
		RunE: func(cmd *cobra.Command, args []string) error { return draw(cmd, &flags, args[0], path) },
	}
	flags.register(cmd)
	cmd.Flags().StringVarP(&path, "output", "o", "-", "write the diagram to `FILE`: .svg, .png, .pdf or .dot; - is SVG on standard output")
	return cmd
}

func draw(cmd *cobra.Command, flags *modelFlags, model, path string) error {
	extension := strings.ToLower(filepath.Ext(path))
	isDOT := extension == ".dot" || extension == ".gv"
	format, err := chart.FormatOf(path)
	if err != nil && !isDOT {
		return fmt.Errorf("cannot tell what kind of diagram %q is; end its name with .svg, .png, .pdf or .dot", path)
	}
	program, err := flags.load(model)
	if err != nil {
		return err
	}
	defer program.Close()
	file, err := safefile.Create(path, cmd.OutOrStdout())
	if err != nil {
		return err
	}
	defer file.Discard()
	var warnings []string
	if d := diagram.New(program); isDOT {
		_, err = io.WriteString(file, d.DOT())
	} else if picture, fault := layOut(cmd, d.Draw); fault != nil {
		err = fault
	} else {
		warnings, err = picture.Write(file, format)
	}
	if err == nil {
		err = file.Commit()
	}
	fmt.Fprint(cmd.ErrOrStderr(), report.WarningText(warnings))
	return failed(err)
}

// layOut runs Graphviz, which can take seconds and does not hear Ctrl-C.
func layOut[T any](cmd *cobra.Command, draw func() (T, error)) (T, error) {
	if bar := newProgress(cmd); bar != nil {
		notice := time.AfterFunc(barDelay, func() { fmt.Fprintln(bar.out, "laying out the diagram; Ctrl-C gives it up") })
		defer notice.Stop()
	}
	return abandonable(cmd.Context(), draw)
}

package cli

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/diagram"
	"example.org/simpack/internal/observe"
	"example.org/simpack/internal/record"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/web/view"
)

type runCommand struct {
	modelFlags
	outputs          outputs
	csv, plot, trace *output
	html             *output
	maxSamples       int
	many             experimentFlags
	replay           int
}

func newRun() *cobra.Command {
	r := new(runCommand)
	cmd := &cobra.Command{
		Use:   "run MODEL",
		Short: "Run a model and print a report",
		Long: `Run a model and print a report. MODEL is a file, or the name of an example.
Only the files asked for are written; - stands for standard output.`,
		Example: `  simpack run tea --plot tea.png
  simpack run shop.yaml --set servers=3 --until 480 --json
  simpack run lorenz --sample 0.01 --csv lorenz.csv`,
		RunE: r.execute,
	}
	r.outputs.register(cmd)
	r.plot = r.outputs.add(cmd, "plot", "draw the figure in `FILE`: .png, .svg or .pdf")
	r.html = r.outputs.add(cmd, "html", htmlUsage)
	r.csv = r.outputs.add(cmd, "csv", "write values over time to `FILE`")
	r.trace = r.outputs.add(cmd, "trace", "write each event, with the calendar and queues, to `FILE`: text, or .jsonl")
	r.register(cmd)
	r.registerReplications(cmd)
	limitFlag(cmd, &r.maxSamples, "max-samples", observe.DefaultSamples, "numbers recorded for --csv")
	return cmd
}

func (r *runCommand) execute(cmd *cobra.Command, args []string) error {
	s, err := r.openStudy(cmd, args[0])
	if err != nil {
		return err
	}
	s.options.Figure = r.plot.path != "" || r.html.path != ""
	s.files = studyFiles{outputs: &r.outputs, csv: r.csv, plot: r.plot, html: r.html, each: r.many.each}
	program, err := r.compile(s.model, s.options)
	if err != nil {
		return err
	}
	defer program.Close()
	defer r.outputs.discard()
	if r.replicates(program) {
		return r.replicate(s, program)
	}
	if err := r.outputs.open(cmd, s.model); err != nil {
		return err
	}
	if err := r.table(program).Check(program); err != nil {
		return err
	}
	var timeline *view.Timeline
	if r.html.File != nil {
		timeline = view.NewTimeline(program, diagram.New(program).Live)
	}
	result, runErr := r.once(cmd.Context(), program, timeline)
	warnings, drawErr := r.plot.draw(result.Figure)
	result.Warnings = append(result.Warnings, warnings...)
	if r.html.File != nil {
		v := view.OfRun(program, result)
		v.Timeline = timeline
		drawErr = cmp.Or(drawErr, s.writePage(program, v, runErr))
	}
	return failed(allOf(runErr, cmp.Or(r.outputs.commit(), drawErr), r.outputs.print(cmd, result)))
}

// table gives what --csv asks for, or nil.
func (r *runCommand) table(program *compile.Program) *observe.Table {
	if r.csv.File == nil {
		return nil
	}
	return &observe.Table{Columns: program.Record(), Limit: r.maxSamples}
}

// once makes a single run, streaming the table and the trace. There is a result even with an error.
func (r *runCommand) once(ctx context.Context, program *compile.Program, timeline *view.Timeline) (*report.Result, error) {
	options := observe.Options{Figure: r.plot.File != nil, Table: r.table(program), Replication: max(r.replay-1, 0)}
	if timeline != nil {
		options.Figure, options.Instant = true, timeline.Take
	}
	if options.Table != nil {
		csv := record.NewCSV(r.csv)
		defer csv.Flush() // the file keeps any error, for commit
		csv.Text(options.Table.Header()...)
		_ = csv.EndRow()
		options.Table.Row = func(values []float64) error {
			csv.Numbers(values...)
			return csv.EndRow()
		}
	}
	if r.trace.File != nil {
		out := bufio.NewWriterSize(r.trace, 64<<10)
		defer out.Flush()
		options.Trace = func(e *observe.Event) error { return e.WriteText(out) }
		if slices.Contains([]string{".jsonl", ".ndjson", ".json"}, strings.ToLower(filepath.Ext(r.trace.path))) {
			options.Trace = func(e *observe.Event) error { return e.WriteJSON(out) }
		}
	}
	if bar := newProgress(r.cmd); bar != nil && !r.outputs.takeStdout() {
		defer bar.close()
		options.Progress = func(t float64) { bar.showTime(t, program.Settings) }
	}
	result, err := observe.Run(ctx, program, options)
	if result.Ended == report.Interrupted {
		err = fmt.Errorf("interrupted at time %s", report.Format(result.Time))
	}
	return result, err
}

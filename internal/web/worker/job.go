package worker

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/diagram"
	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/observe"
	"example.org/simpack/internal/record"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/web/view"
)

const mostSamples = 5_000_000 // numbers in a CSV file, which goes through memory

func (s *server) do(ctx context.Context, job *Job) error {
	program, news := s.compile(job)
	s.send(news)
	if program == nil {
		return nil
	}
	defer program.Close()
	var file bytes.Buffer
	var err error
	switch job.Want {
	case "csv":
		err = s.writeCSV(ctx, program, &file)
	case "png":
		err = s.writePNG(ctx, program, &file)
	default:
		s.show(ctx, program, job.Text)
		return nil
	}
	s.send(Message{File: file.Bytes()})
	return err
}

// show sends the view as soon as it is ready, and the diagram with it or after it.
func (s *server) show(ctx context.Context, program *compile.Program, text string) {
	d := diagram.New(program)
	drawn, timeline := s.artist.draw(ctx, d, text), view.NewTimeline(program, d.Live)
	result, err := s.once(ctx, program, observe.Options{Figure: true, Instant: timeline.Take})
	if program.Settings.Replications > 1 && ctx.Err() == nil {
		timeline.Note = "replication 1"
		result, err = s.figureOfMany(ctx, program)
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		return
	}
	m := Message{View: view.OfRun(program, result)}
	if m.View.Timeline = timeline; err != nil {
		m.View.Error = err.Error()
	}
	if len(drawn) == 0 {
		s.send(m)
		m = Message{}
		select {
		case m.Diagram = <-drawn:
		case <-ctx.Done():
			m.Diagram = &view.Diagram{Note: "The diagram was not laid out in time."}
		}
	} else {
		m.Diagram = <-drawn
	}
	s.send(m)
}

func (s *server) writePNG(ctx context.Context, program *compile.Program, file *bytes.Buffer) (err error) {
	var result *report.Result
	if program.Settings.Replications > 1 {
		result, err = s.figureOfMany(ctx, program)
	} else {
		result, err = s.once(ctx, program, observe.Options{Figure: true})
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		return err
	}
	_, unwritten := result.Figure.Write(file, chart.PNG)
	return cmp.Or(err, unwritten)
}

func (s *server) writeCSV(ctx context.Context, program *compile.Program, file *bytes.Buffer) error {
	table := &observe.Table{Columns: append([]*compile.Probe{}, program.Record()...), Limit: mostSamples}
	if table.Check(program) != nil {
		return fmt.Errorf("the record passes the workbench's limit of %d numbers; use a longer sample, or simpack run with --csv", mostSamples)
	}
	if program.Settings.Replications > 1 {
		results, err := s.many(ctx, experiment.Traces{Program: program, Columns: table.Columns, Limit: mostSamples})
		return cmp.Or(err, results.WriteCourse(file, program, table.Columns))
	}
	csv := record.NewCSV(file)
	defer csv.Flush() // a buffer has no errors
	csv.Text(table.Header()...)
	_ = csv.EndRow()
	table.Row = func(values []float64) error {
		csv.Numbers(values...)
		return csv.EndRow()
	}
	_, err := s.once(ctx, program, observe.Options{Table: table})
	return err
}

// once makes the first replication. There is a result even with an error.
func (s *server) once(ctx context.Context, program *compile.Program, options observe.Options) (*report.Result, error) {
	start, until := program.Settings.Start, program.Settings.Until
	options.Progress = func(t float64) {
		part := 0.0
		if until > start {
			part = min((t-start)/(until-start), 1)
		}
		s.send(Message{Progress: &Progress{part, "t = " + report.Format(t)}})
	}
	result, err := observe.Run(ctx, program, options)
	if result.Ended == report.Interrupted {
		err = context.Cause(ctx)
	}
	return result, err
}

// many makes all the replications. There are results even with an error.
func (s *server) many(ctx context.Context, traces experiment.Traces) (*experiment.Results, error) {
	plan := experiment.Single(traces.Program)
	results, err := experiment.Run(ctx, &plan, experiment.Options{
		Program:  func(*experiment.Scenario) (*compile.Program, error) { return traces.Program, nil },
		Borrowed: true,
		Traces:   traces,
		Progress: func(p experiment.Progress) {
			s.send(Message{Progress: &Progress{float64(p.Done) / float64(max(p.Total, 1)), fmt.Sprintf("%d of %d replications", p.Done, p.Total)}})
		},
	})
	if results.Interrupted {
		err = cmp.Or(context.Cause(ctx), err)
	} else if err == nil && results.Summaries[0].Failed > 0 {
		err = errors.New(results.Report(results.Summaries[0]).Error)
	}
	return results, err
}

func (s *server) figureOfMany(ctx context.Context, program *compile.Program) (*report.Result, error) {
	results, err := s.many(ctx, experiment.Traces{Program: program, Figure: true})
	result := results.Report(results.Summaries[0])
	result.Figure = results.Figure(program)
	return result, err
}

package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/record"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/slurm"
	"example.org/simpack/internal/source"
)

const mostListed = 5 // failures, on standard error

// A study is an experiment in the hands of run, sweep or merge.
type study struct {
	cmd      *cobra.Command
	manifest *experiment.Manifest
	work     experiment.Options
	files    studyFiles

	model   *load.Model
	options compile.Options
	texts   sync.Map // of the files that the model names, by path
}

type studyFiles struct {
	*outputs
	csv, plot, html, each *output
}

// openStudy reads a model. Each file that it names is read once, so that all scenarios see the same.
func (f *modelFlags) openStudy(cmd *cobra.Command, path string) (s *study, err error) {
	s = &study{cmd: cmd}
	if s.options, err = f.options(); err != nil {
		return nil, err
	}
	if s.model, err = f.open(path); err != nil {
		return nil, err
	}
	read := s.model.ReadFile
	s.model.ReadFile = func(path string) ([]byte, error) {
		if text, ok := s.texts.Load(path); ok {
			return text.([]byte), nil
		}
		text, err := read(path)
		if err == nil {
			s.texts.Store(path, text)
		}
		return text, err
	}
	s.manifest = &experiment.Manifest{
		Simpack: currentVersion(), Command: cmd.Name(), Source: path, Set: s.options.Set, Run: s.options.Run, Limits: map[string]int{},
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if limit, ok := flag.Value.(count); ok && strings.HasPrefix(flag.Name, "max-") && flag.Name != "max-replications" {
			s.manifest.Limits[flag.Name] = *limit.value
		}
	})
	return s, nil
}

// withFiles gives the manifest, with all the files that compiling has read.
func (s *study) withFiles() *experiment.Manifest {
	var named []experiment.File
	for path, text := range s.texts.Range {
		named = append(named, experiment.NewFile(path.(string), text.([]byte)))
	}
	slices.SortFunc(named, func(a, b experiment.File) int { return strings.Compare(a.Path, b.Path) })
	s.manifest.Files = append([]experiment.File{experiment.NewFile(s.model.Path, s.model.Text)}, named...)
	return s.manifest
}

func (s *study) run() (*experiment.Results, error) {
	work := s.work
	if work.Folder != nil {
		if err := work.Folder.Scan(work.Shard); err != nil {
			return nil, err
		}
	}
	work.Repeating = func() {
		fmt.Fprintf(s.cmd.ErrOrStderr(), "the runs in %s were made without this --plot or --csv, so those that it needs are being made again\n", work.Folder.Path)
	}
	if bar := newProgress(s.cmd); bar != nil && !s.files.takeStdout() {
		defer bar.close()
		work.Progress = bar.showRuns
	}
	results, err := experiment.Run(s.cmd.Context(), &s.manifest.Plan, work)
	if !results.Interrupted {
		return results, err
	}
	done := 0
	for _, summary := range results.Summaries {
		done += summary.Done + summary.Failed
	}
	if errors.Is(err, context.Canceled) || s.cmd.Context().Err() != nil {
		err = fmt.Errorf("interrupted after %s", source.Plural(done, "run"))
	}
	if work.Folder != nil && !work.Merge {
		err = fmt.Errorf("%w; the same command goes on from the work that is in %s", err, work.Folder.Path)
	}
	return results, err
}

// doAll does the work, or what a folder lacks of it, and presents whatever results there are.
func (s *study) doAll() error {
	flush := s.listEach()
	results, err := s.run()
	flush()
	if results == nil {
		return err
	}
	present := s.presentReplications
	if s.manifest.Command == "sweep" {
		present = s.presentSweep
	}
	return allOf(err, s.missing(results), present(results))
}

// doShare does one share. Its results are for merge to give.
func (s *study) doShare() error {
	results, err := s.run()
	if err != nil {
		return err
	}
	runs, failures, list := 0, 0, ""
	for _, summary := range results.Summaries {
		if summary.Failed > 0 && failures < mostListed {
			result := results.Report(summary)
			s.addCommands(summary.Scenario, result)
			list += listFailures(summary.Scenario.Label(), result, mostListed-failures)
		}
		runs, failures = runs+summary.Done+summary.Failed, failures+summary.Failed
	}
	fmt.Fprintf(s.cmd.ErrOrStderr(), "share %s is done (%s); when all are, use: simpack merge %s\n",
		s.work.Shard, source.Plural(runs, "run"), slurm.Quote(s.work.Folder.Path))
	if failures > 0 {
		return fmt.Errorf("%d of the share's runs failed%s", failures, list)
	}
	return nil
}

// missing names the shares that a merge lacks.
func (s *study) missing(results *experiment.Results) error {
	if results.Missing.Tasks == 0 {
		return nil
	}
	folder := s.work.Folder
	var shares []string
	for _, n := range folder.ShareCounts() {
		indexes := results.Missing.Shares(n)
		if len(indexes) == 1 {
			shares = append(shares, fmt.Sprintf("share %d/%d is", indexes[0], n))
		} else if len(indexes) <= 8 {
			names := make([]string, len(indexes))
			for i, index := range indexes {
				names[i] = experiment.Shard{Index: index, Count: n}.String()
			}
			shares = append(shares, "shares "+strings.Join(names, ", ")+" are")
		} else {
			shares = append(shares, fmt.Sprintf("shares %s of %d are", experiment.Ranges(indexes), n))
		}
	}
	what := "the work is unfinished"
	if shares != nil {
		what = strings.Join(shares, ", or else ") + " missing or unfinished"
	}
	return fmt.Errorf("%s: %s lacks %d of %s, so these results are not final", what, folder.Path,
		results.Missing.Tasks, source.Plural(s.manifest.Tasks(), "run"))
}

// listEach has each replication written to --each, and gives the function that ends the list.
func (s *study) listEach() (flush func()) {
	if s.files.each.File == nil {
		return func() {}
	}
	csv := record.NewCSV(s.files.each)
	s.work.Each = experiment.Lister(&s.manifest.Plan, csv)
	return func() { _ = csv.Flush() } // the file keeps any error, for commit
}

// addCommands gives each failure the command that repeats it.
func (s *study) addCommands(scenario *experiment.Scenario, result *report.Result) {
	set, run := scenario.Apply(s.manifest.Set, s.manifest.Run)
	words := []string{"simpack", "run", s.manifest.Source}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		words = append(words, "--set", name+"="+set[name])
	}
	for _, key := range slices.Sorted(maps.Keys(run)) {
		if key != "replications" {
			words = append(words, "--"+key+"="+run[key])
		}
	}
	for _, flag := range slices.Sorted(maps.Keys(s.manifest.Limits)) {
		words = append(words, "--"+flag+"="+strconv.Itoa(s.manifest.Limits[flag]))
	}
	for i, failure := range result.Failures {
		result.Failures[i].Command = slurm.Quote(words...) + " --replay " + strconv.Itoa(failure.Replication)
	}
}

func listFailures(scenario string, result *report.Result, most int) string {
	if scenario != "" {
		scenario = report.Printable(scenario) + ", "
	}
	text := ""
	for _, f := range result.Failures[:min(len(result.Failures), most)] {
		text += fmt.Sprintf("\n%sreplication %d: %s\n  to repeat it: %s", scenario, f.Replication, f.Error, report.Printable(f.Command))
	}
	return text
}

package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/slurm"
	"example.org/simpack/internal/source"
)

// fruitlessRounds is how many submissions in a row may add no run before the work is given up.
const fruitlessRounds = 3

// onSlurm has a cluster do what the folder lacks, and then merges.
func (f *experimentFlags) onSlurm(s *study) error {
	folder := s.work.Folder
	folder.ReadOnly, s.work.Merge = true, true
	folder.Expect(f.slurm)
	array, err := f.jobArray(s)
	if err != nil {
		return err
	}
	lacking, fruitless := -1, 0
	for {
		missing, err := s.survey()
		if err != nil {
			return err
		}
		if fruitless++; missing.Tasks != lacking {
			fruitless = 0
		}
		shares := missing.Shares(f.slurm)
		if missing.Tasks == 0 {
			return s.doAll()
		} else if fruitless == fruitlessRounds {
			return allOf(fmt.Errorf("%d submissions in a row did no work%s", fruitless, array.LastWords(shares[0])), s.doAll())
		}
		if err := s.submit(array, shares, missing.Tasks, lacking >= 0); s.cmd.Context().Err() != nil {
			return s.mergeInterrupted(cmp.Or(err, s.cmd.Context().Err()))
		} else if err != nil {
			return err
		}
		lacking = missing.Tasks
	}
}

// survey finds what the folder lacks.
func (s *study) survey() (experiment.Missing, error) {
	if err := s.work.Folder.Scan(experiment.Shard{}); err != nil {
		return experiment.Missing{}, err
	}
	results, err := experiment.Run(s.cmd.Context(), &s.manifest.Plan, experiment.Options{Folder: s.work.Folder, Merge: true, Workers: 1})
	return results.Missing, err
}

// submit sends shares off and waits for them; or waits for the job of an earlier command, if that is still going.
func (s *study) submit(array *slurm.Array, shares []int, runs int, again bool) error {
	ctx, log := s.cmd.Context(), s.cmd.ErrOrStderr()
	job, err := array.Earlier(ctx)
	if err != nil {
		return err
	}
	if job != nil {
		fmt.Fprintf(log, "waiting for Slurm job %s, which an earlier command submitted\n", job.ID)
	} else {
		list, verb := experiment.Ranges(shares), "submitted"
		if job, err = array.Submit(ctx, list); err != nil {
			return err
		}
		if again {
			verb = "resubmitted"
		}
		fmt.Fprintf(log, "%s Slurm job %s for %s in shares %s\n", verb, job.ID, source.Plural(runs, "run"), list)
	}
	bar, most := newProgress(s.cmd), len(shares)
	if bar != nil {
		defer bar.close()
	}
	return job.Wait(ctx, func(left int) {
		if most = max(most, left); bar != nil {
			bar.show(1-float64(left)/float64(most), 0, fmt.Sprintf("%d of %d shares", most-left, most))
		}
	})
}

// mergeInterrupted reports what is done, if the folder can be read promptly.
func (s *study) mergeInterrupted(cause error) error {
	const patience = 500 * time.Millisecond
	ctx, cancel := slurm.Grace(s.cmd.Context(), patience)
	defer cancel()
	s.cmd.SetContext(ctx)
	return allOf(fmt.Errorf("interrupted: %w; the same command goes on from the work that is in %s", cause, s.work.Folder.Path), s.doAll())
}

// jobArray has each task repeat this command, with --shard in place of --slurm.
func (f *experimentFlags) jobArray(s *study) (*slurm.Array, error) {
	program, errProgram := os.Executable()
	here, errHere := os.Getwd()
	if err := errors.Join(errProgram, errHere); err != nil {
		return nil, err
	}
	words := []string{program, s.cmd.Name()}
	s.cmd.Flags().Visit(func(flag *pflag.Flag) {
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			if !slices.Contains([]string{"slurm", "sbatch", "json", "each"}, flag.Name) {
				words = append(words, "--"+flag.Name+"="+value)
			}
		}
	})
	return &slurm.Array{
		Folder: filepath.Join(s.work.Folder.Path, "slurm"), WorkDir: here, Options: f.sbatch,
		Command: words, Operand: s.manifest.Source, Shares: f.slurm,
	}, nil
}

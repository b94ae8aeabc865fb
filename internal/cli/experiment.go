package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/experiment"
)

// experimentFlags is what the commands that make many runs share.
type experimentFlags struct {
	workers, most, slurm int
	goals, sbatch        []string
	out, shard           string
	each                 *output
}

const (
	workersUsage = "make this many runs at once, which never changes a result (default: one for each core)"
	eachUsage    = "write the values of each replication to `FILE`, as CSV"
)

func (f *experimentFlags) register(cmd *cobra.Command, files *outputs) {
	flags := cmd.Flags()
	flags.Var(count{&f.workers}, "workers", workersUsage)
	flags.StringArrayVar(&f.goals, "precision", nil,
		"replicate until each measure's 95% interval is within `P%` of its mean; NAME=2% or NAME=0.05 is for one value; may be repeated")
	f.each = files.add(cmd, "each", eachUsage)
	flags.StringVar(&f.out, "out", "", "keep finished work in the folder `DIR`; the same command goes on from there")
	flags.StringVar(&f.shard, "shard", "", "do only share `I/N` of the work, into --out; see simpack merge")
	flags.Var(count{&f.slurm}, "slurm", "do the work as `N` shares in a Slurm job array, wait, and merge")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "pass an `OPTION` to sbatch, as in --sbatch=--time=30; may be repeated")
	for _, flag := range []string{"workers", "precision", "each", "out", "shard", "slurm", "sbatch"} {
		setSection(cmd, flag, manySection)
	}
	_ = cmd.MarkFlagDirname("out") // the flag exists
	limitFlag(cmd, &f.most, "max-replications", experiment.DefaultMost, "replications made for --precision")
}

// asked reports whether there is a flag that a plain run cannot serve.
func (f *experimentFlags) asked(cmd *cobra.Command) bool {
	for _, flag := range []string{"precision", "each", "out", "shard", "slurm", "sbatch"} {
		if cmd.Flags().Changed(flag) {
			return true
		}
	}
	return false
}

func (f *experimentFlags) check(cmd *cobra.Command) error {
	changed := cmd.Flags().Changed
	split := changed("shard") || f.slurm > 0
	switch {
	case changed("out") && (f.out == "" || f.out[0] == '-'):
		return fmt.Errorf("--out needs the name of a folder, not %q", f.out)
	case changed("shard") && f.slurm > 0:
		return errors.New("--slurm gives each task its own --shard; use one or the other")
	case split && f.out == "":
		return errors.New("shares of the work need --out DIR, a folder that all of them can reach")
	case f.sbatch != nil && f.slurm == 0:
		return errors.New("--sbatch needs --slurm N")
	case slices.ContainsFunc(f.sbatch, func(option string) bool { return len(option) < 2 || option[0] != '-' || option == "--" }):
		return errors.New("each --sbatch takes one whole option, as in --sbatch=--partition=short")
	case f.slurm > experiment.MostShards:
		return errors.New("--slurm takes at most " + strconv.Itoa(experiment.MostShards) + " shares")
	case split && f.goals != nil && !changed("max-replications"):
		return errors.New("a share cannot tell when --precision is reached; add --max-replications N: the shares make them all, and the merge uses those it needs")
	}
	return nil
}

func (f *experimentFlags) aim(plan *experiment.Plan) error {
	var goals []experiment.Goal
	for _, text := range f.goals {
		goal, err := experiment.ParseGoal(text)
		if err != nil {
			return fmt.Errorf("--precision %s: %w", text, err)
		}
		goals = append(goals, goal)
	}
	if err := plan.Aim(goals, f.most); err != nil {
		return fmt.Errorf("--precision: %w", err)
	}
	return plan.Check()
}

// conduct does a study whose scenarios are known: all of it here, one share, or through Slurm.
func (f *experimentFlags) conduct(s *study) (err error) {
	if err := f.check(s.cmd); err != nil {
		return err
	}
	if err := f.aim(&s.manifest.Plan); err != nil {
		return err
	}
	s.work.Workers = f.workers
	if s.cmd.Flags().Changed("shard") {
		if s.work.Shard, err = experiment.ParseShard(f.shard); err != nil {
			return fmt.Errorf("--shard %s: %w", f.shard, err)
		}
	}
	if f.out != "" {
		if s.work.Folder, err = experiment.BeginFolder(f.out, s.withFiles()); errors.Is(err, experiment.ErrUnwritable) {
			return failed(err)
		} else if err != nil {
			return err
		}
	}
	if s.work.Shard.Count > 0 {
		return failed(s.doShare())
	}
	if err := s.files.open(s.cmd, s.model); err != nil {
		return err
	}
	if f.slurm > 0 {
		return failed(f.onSlurm(s))
	}
	return failed(s.doAll())
}

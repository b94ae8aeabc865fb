package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/observe"
	"example.org/simpack/internal/spec"
)

func newMerge() *cobra.Command {
	files := studyFiles{outputs: new(outputs), html: new(output)}
	cmd := &cobra.Command{
		Use:   "merge DIR",
		Short: "Give the results of the work in a folder, and name the shares that are missing",
		Long: `Give the results of the work that run or sweep has kept with --out, however it was split.
They are the same, to the bit, as those of one unbroken command. If shares are missing, it names
them, gives the results of the rest, and ends with status 1. It never changes the folder.`,
		Example: `  simpack run cafe --replications 1000 --out work --shard 1/2
  simpack run cafe --replications 1000 --out work --shard 2/2
  simpack merge work --json`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("merge takes one folder, the one that was given to --out")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return merge(cmd, args[0], files) },
	}
	files.register(cmd)
	files.plot = files.add(cmd, "plot", "draw the figure in `FILE`: .png, .svg or .pdf")
	files.csv = files.add(cmd, "csv", "write to `FILE` what --csv does for the command that made the folder")
	files.each = files.add(cmd, "each", eachUsage)
	return cmd
}

func merge(cmd *cobra.Command, path string, files studyFiles) error {
	folder, err := experiment.OpenFolder(path)
	if err != nil {
		return err
	}
	folder.ReadOnly = true
	s := &study{cmd: cmd, manifest: folder.Manifest, files: files, work: experiment.Options{Folder: folder, Merge: true}}
	s.model = &load.Model{Path: s.manifest.Files[0].Path}
	if s.manifest.Command == "run" && (files.plot.path != "" || files.csv.path != "") {
		program, err := s.restore(folder)
		if err != nil {
			return err
		}
		defer program.Close()
		if err := s.follow(program, cmp.Or(s.manifest.Limits["max-samples"], observe.DefaultSamples)); err != nil {
			return err
		}
	}
	defer files.discard()
	if err := files.open(cmd, s.model); err != nil {
		return err
	}
	return failed(s.doAll())
}

// restore compiles the folder's copy of the model, which a figure or values over time need.
func (s *study) restore(folder *experiment.Folder) (*compile.Program, error) {
	m := s.manifest
	if m.Simpack != currentVersion() {
		return nil, fmt.Errorf("--plot and --csv need the simpack that made %s, which is %s", folder.Path, m.Simpack)
	}
	text, err := folder.ReadFile(m.Files[0].Path)
	if err != nil {
		return nil, err
	}
	limits := compile.Limits{
		Limits: spec.Limits{FileBytes: m.Limits["max-file-size"], Depth: m.Limits["max-depth"], Nodes: m.Limits["max-values"]},
		Scopes: m.Limits["max-copies"], Terms: m.Limits["max-terms"], Tokens: m.Limits["max-tokens"], Pending: m.Limits["max-events"],
	}
	if s.model, err = load.Parse(m.Files[0].Path, text, limits.Limits); err != nil {
		return nil, err
	}
	s.model.ReadFile = folder.ReadFile
	program, err := s.model.Compile(compile.Options{Set: m.Set, Run: m.Run, Limits: limits, Figure: s.files.plot.path != ""})
	if err == nil && len(program.Outputs) != len(m.Scenarios[0].Outputs) {
		program.Close()
		return nil, fmt.Errorf("the model in %s no longer gives the values that are kept there", folder.Path)
	}
	return program, err
}

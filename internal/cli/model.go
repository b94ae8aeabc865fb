package cli

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/kernel"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// modelFlags is what every command that takes a model shares: --set, the keys of run, and the limits.
type modelFlags struct {
	cmd     *cobra.Command
	set     []string
	run     map[string]*setting
	backend string
	limits  compile.Limits
}

// register makes cmd take one model, with the flags that adjust it.
func (f *modelFlags) register(cmd *cobra.Command) {
	f.cmd, f.run = cmd, map[string]*setting{}
	cmd.Args, cmd.ValidArgsFunction = oneModel, completeModel
	flags := cmd.Flags()
	flags.StringArrayVar(&f.set, "set", nil, "give a param or var another value, as `name=value`; may be repeated")
	_ = cmd.RegisterFlagCompletionFunc("set", completeParam) // the flag exists
	for _, key := range spec.RunKeys() {
		f.run[key.Name] = &setting{kind: "VALUE"}
		if len(key.Choices) > 0 {
			f.run[key.Name].kind = "WORD"
		}
		flags.Var(f.run[key.Name], key.Name, usageOf(key))
		completeWords(cmd, key.Name, key.Choices...)
		setSection(cmd, key.Name, runSection)
	}
	f.run["drain"].kind, flags.Lookup("drain").NoOptDefVal = "bool", "true"
	flags.StringVar(&f.backend, "backend", "auto", "how equations are evaluated, as a `WORD`: auto, interp or wasm; it never changes a result")
	completeWords(cmd, "backend", "auto", "interp", "wasm")
	setSection(cmd, "backend", runSection)

	registerLimits(cmd, &f.limits)
}

func usageOf(key spec.RunKey) string {
	usage := strings.ToLower(key.About[:1]) + strings.TrimSuffix(key.About[1:], ".")
	if len(key.Choices) > 0 && key.Name != "drain" {
		usage += " (" + strings.Join(key.Choices, ", ") + ")"
	}
	return usage
}

// open reads a model file or an example.
func (f *modelFlags) open(path string) (*load.Model, error) {
	return abandonable(f.cmd.Context(), func() (*load.Model, error) { return load.Open(path, f.limits.Limits) })
}

func (f *modelFlags) compile(model *load.Model, options compile.Options) (*compile.Program, error) {
	return abandonable(f.cmd.Context(), func() (*compile.Program, error) { return model.Compile(options) })
}

// secondPair matches a further name=value inside the value of one --set.
var secondPair = source.Pattern(`[,; ]\s*[\pL_][\pL\pN_.]*\s*=[^=]`)

// options gives what the flags ask of the compiler. The caller may add to its maps.
func (f *modelFlags) options() (compile.Options, error) {
	options := compile.Options{Set: map[string]string{}, Run: map[string]string{}, Limits: f.limits}
	for _, pair := range f.set {
		name, value, _ := strings.Cut(pair, "=")
		if name, value = strings.TrimSpace(name), strings.TrimSpace(value); name == "" || value == "" {
			return options, fmt.Errorf("--set needs name=value, not %q", pair)
		}
		if strings.Contains(value, "=") && secondPair().MatchString(value) {
			return options, fmt.Errorf("--set %s: each name=value needs its own --set", pair)
		}
		options.Set[name] = value
	}
	for key, value := range f.run {
		if strings.HasPrefix(value.text, "--") {
			return options, fmt.Errorf("--%s needs a value, but %s follows it", key, value.text)
		}
		if f.cmd.Flags().Changed(key) {
			options.Run[key] = value.text
		}
	}
	var known bool
	if options.Backend, known = map[string]kernel.Backend{"auto": kernel.Auto, "interp": kernel.Interp, "wasm": kernel.Wasm}[f.backend]; !known {
		return options, fmt.Errorf("--backend must be auto, interp or wasm, not %q", f.backend)
	}
	return options, nil
}

// load goes from a path to a program, which the caller closes.
func (f *modelFlags) load(path string) (*compile.Program, error) {
	options, err := f.options()
	if err != nil {
		return nil, err
	}
	model, err := f.open(path)
	if err != nil {
		return nil, err
	}
	return f.compile(model, options)
}

// completeModel offers the examples that match; if none does, the shell offers files.
func completeModel(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	for _, name := range load.ExampleNames() {
		if strings.HasPrefix(name, typed) {
			names = append(names, name)
		}
	}
	if len(names) > 0 {
		files, _ := filepath.Glob(typed + "*") // a part of an example's name is no pattern
		names = append(names, files...)
	}
	return names, cobra.ShellCompDirectiveDefault
}

func completeParam(_ *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
	if model, err := load.Open(append(args, "")[0], spec.Limits{}); err == nil {
		for _, param := range model.Root.Get("params").Pairs() {
			names = append(names, param.Key.Text+"=")
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

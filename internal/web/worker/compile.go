package worker

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/internal/web/folder"
	"example.org/simpack/models"
)

const (
	mostFaults = 100
	mostParams = 200
)

// compile gives a job's program, or nil, and what the editor and the sliders should show.
func (s *server) compile(job *Job) (*compile.Program, Message) {
	m, name := Message{Uses: map[string]string{}}, job.Example+".yaml"
	read := func(path string) ([]byte, error) { return fs.ReadFile(models.FS, filepath.ToSlash(path)) }
	if job.Example == "" && s.File != "" {
		home, err := folder.Open(s.Folder, cmp.Or(s.Limits.FileBytes, spec.DefaultFileBytes))
		if err != nil {
			return nil, Message{Error: err.Error()}
		}
		defer home.Close()
		name, read = s.File, func(path string) ([]byte, error) {
			m.Uses[path] = home.Stamp(path)
			return home.Read(path)
		}
	}
	model, err := load.Parse(name, []byte(job.Text), s.Limits.Limits)
	var program *compile.Program
	if err == nil {
		model.ReadFile = read
		program, m.Params, err = s.withSettings(model, job)
	}
	m.Faults = faults(err, name)
	return program, m
}

// withSettings compiles a model as it is written, which tells what settings still apply, and then with those.
func (s *server) withSettings(model *load.Model, job *Job) (*compile.Program, []Param, error) {
	options := compile.Options{Limits: s.Limits, Figure: job.Want != "csv"}
	program, err := model.Compile(options)
	if err != nil {
		return nil, nil, err
	}
	params, set := paramsOf(program), map[string]string{}
	for _, setting := range job.Set {
		if slices.ContainsFunc(params, func(p Param) bool { return p.Name == setting.Name && p.Own == setting.Own }) {
			set[setting.Name] = setting.Text
		}
	}
	if len(set) == 0 {
		return program, params, nil
	}
	program.Close()
	options.Set = set
	if program, err = model.Compile(options); err != nil {
		return nil, params, err
	}
	for _, now := range paramsOf(program) {
		if i := slices.IndexFunc(params, func(p Param) bool { return p.Name == now.Name }); i >= 0 {
			params[i].Value = now.Value
		}
	}
	return program, params, nil
}

// paramsOf gives copies one param between them if they agree on its value, and otherwise one each.
func paramsOf(program *compile.Program) []Param {
	firsts, differ := map[string]compile.Param{}, map[string]bool{}
	for _, p := range program.Params {
		name := expr.WithoutIndexes(p.Name)
		if first, seen := firsts[name]; !seen {
			firsts[name] = p
		} else if first.Value != p.Value {
			differ[name] = true
		}
	}
	params := []Param{}
	for _, p := range program.Params {
		name := expr.WithoutIndexes(p.Name)
		if differ[name] {
			name = p.Name
		} else if firsts[name].Name != p.Name {
			continue
		}
		params = append(params, Param{name, p.Text, report.Number(p.Value), report.Number(p.Value)})
	}
	return params[:min(len(params), mostParams)]
}

func faults(err error, file string) (list []Fault) {
	var all *source.Errors
	if err == nil {
		return nil
	} else if !errors.As(err, &all) {
		return []Fault{{Message: err.Error()}}
	}
	for _, fault := range all.List()[:min(all.Len(), mostFaults)] {
		if fault.Pos.File == file {
			list = append(list, Fault{fault.Pos.Line, fault.Pos.Column, fault.Message})
		} else {
			list = append(list, Fault{Message: fault.Error()})
		}
	}
	return list
}

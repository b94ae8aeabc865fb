package model

import (
	"fmt"
	"strconv"
	"strings"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/expr"
)

// Option adjusts a model as it is loaded. Of two that disagree, the later wins.
type Option struct{ apply func(*config) }

type config struct {
	compile.Options
	record bool
	err    error
}

func configure(options []Option) config {
	var c config
	c.Set, c.Run, c.Functions = map[string]string{}, map[string]string{}, map[string]compile.Function{}
	for _, option := range options {
		if option.apply != nil {
			option.apply(&c)
		}
	}
	return c
}

// Set gives a param, an input or the initial value of a var another value. The name may be dotted.
func Set(name string, value float64) Option {
	return Option{func(c *config) { c.Set[name] = number(value) }}
}

// Setting replaces a key of the model's run section, such as "until", "seed" or "method". The value is
// a number, a bool, or text as it would stand in the file.
func Setting(key string, value any) Option {
	text := fmt.Sprint(value)
	if v, ok := value.(float64); ok {
		text = number(v)
	}
	return Option{func(c *config) { c.Run[key] = text }}
}

func number(v float64) string {
	return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(v, 'g', -1, 64), "+"))
}

// Func lets expressions call f by a name, with so many arguments, or any number if that is negative.
// Its value must depend on its arguments alone and, in an equation, be continuous in them. It must not keep
// the slice, and may be called while the model loads and by several runs at once.
func Func(name string, arguments int, f func(args []float64) float64) Option {
	return Option{func(c *config) {
		if !expr.IsName(name) || expr.IsReserved(name) || f == nil {
			c.err = fmt.Errorf("the function %q needs a name that expressions can use, and a body", name)
		}
		c.Functions[name] = compile.Function{Args: arguments, Call: f}
	}}
}

// Record keeps the trajectories of expressions, for Result.Series. With none, it keeps what the model's
// run.record lists, or else every variable, queue and state. Rows come every run.sample, or else at each
// event and step. A run that would keep more than 100 million numbers fails.
func Record(expressions ...string) Option {
	return Option{func(c *config) { c.record, c.Watch = true, append(c.Watch, expressions...) }}
}

// Plot gathers the model's figure, for Result.SavePlot.
func Plot() Option { return Option{func(c *config) { c.Figure = true }} }

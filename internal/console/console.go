// Package console is the language of "simpack step": commands that move a run and show what it holds.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/observe"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/source"
)

// Help lists the commands.
const Help = `  next [N]     the next event, or N of them (also n, or an empty line)
  to TIME      go to a time, forwards or back
  until COND   go on until a condition holds
  run          go to the end
  restart      go back to the start
  calendar     the pending events
  queues       the tokens at each node and resource
  states       the active states
  values       the variables, blocks and places
  report       the results so far
  print EXPR   the value of an expression (also p, or the expression alone)
  watch EXPR   print it after every move; alone, stop watching
  quit         (also q, or the end of input)
Separate commands on one line with ;`

const mostListed = 100

// Console is a run under a user's control.
type Console struct {
	run     *observe.Stepper
	out     io.Writer
	watched []*compile.Probe
}

// New starts a run, and shows how it starts.
func New(program *compile.Program, out io.Writer) *Console {
	c := &Console{run: observe.NewStepper(program), out: out}
	_ = c.next(context.Background(), "") // only a count or a context can make it fail
	return c
}

// Close frees what the run holds.
func (c *Console) Close() { c.run.Close() }

// Failure is why the run failed, or nil.
func (c *Console) Failure() error { return c.run.Failure() }

// Do follows a line of commands. The error is io.EOF for quit.
func (c *Console) Do(ctx context.Context, line string) error {
	for i, command := range strings.Split(line, ";") {
		if command = strings.TrimSpace(command); command == "" && i > 0 {
			continue
		}
		if err := c.do(ctx, command); ctx.Err() != nil {
			return fmt.Errorf("interrupted at time %s", observe.FormatTime(c.run.Now()))
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (c *Console) do(ctx context.Context, command string) error {
	word, rest, _ := strings.Cut(command, " ")
	rest = strings.TrimSpace(rest)
	bare := map[string]func() error{
		"run":      func() error { return c.moved(c.run.To(ctx, math.Inf(1))) },
		"restart":  func() error { c.run.Restart(); return c.next(ctx, "") },
		"calendar": c.calendar,
		"queues":   func() error { return list(c, c.run.Queues(mostListed), "no tokens are at any node") },
		"states":   func() error { return list(c, c.run.States(), "the model has no states") },
		"values":   func() error { return list(c, c.run.Values(), "the model has no variables") },
		"report":   func() error { return c.run.Report().WriteText(c.out) },
		"help":     func() error { return c.say(Help) },
		"quit":     func() error { return io.EOF },
	}
	bare["q"], bare["exit"] = bare["quit"], bare["quit"]
	switch {
	case bare[command] != nil:
		return bare[command]()
	case word == "" || word == "next" || word == "n" && strings.Trim(rest, "0123456789") == "":
		return c.next(ctx, rest)
	case word == "to":
		return c.to(ctx, rest)
	case word == "until":
		return c.until(ctx, rest)
	case word == "watch":
		return c.watch(rest)
	case word == "print" || word == "p" && rest != "":
		return c.print(rest)
	}
	err := c.print(command)
	if hint := source.Hint(word, append(slices.Collect(maps.Keys(bare)), "next", "until", "watch", "print")); err != nil && hint != "" {
		return fmt.Errorf("there is no command %q%s", word, hint)
	}
	return err
}

func (c *Console) say(line string) error {
	_, err := fmt.Fprintln(c.out, line)
	return err
}

func list[T any](c *Console, items []T, none string) error {
	if len(items) == 0 {
		return c.say(none)
	}
	lines := make([]string, len(items))
	for i, item := range items {
		lines[i] = report.Printable(fmt.Sprint(item))
	}
	return c.say(strings.Join(lines, "\n"))
}

func (c *Console) calendar() error {
	due, pending := c.run.Calendar(mostListed)
	if err := list(c, due, "nothing is pending"); err != nil || pending == len(due) {
		return err
	}
	return c.say(fmt.Sprintf("and %d more", pending-len(due)))
}

func (c *Console) next(ctx context.Context, count string) error {
	n, err := strconv.Atoi(count)
	if count == "" {
		n = 1
	} else if err != nil || n < 1 {
		return fmt.Errorf("next takes a number of events, not %q", count)
	}
	for range n {
		event, err := c.run.Next(ctx)
		if event != nil {
			err = c.say(strings.TrimSuffix(event.Summary(), "\n"))
		}
		if err != nil || c.run.Over() {
			return c.moved(err)
		}
		c.showWatched()
	}
	return nil
}

func (c *Console) to(ctx context.Context, text string) error {
	probe, err := c.probe(text)
	if err != nil {
		return err
	}
	t := c.run.Run.Reader(probe)()
	if start := c.run.Program.Settings.Start; !(t >= start) {
		return fmt.Errorf("the time must be no earlier than the start, %g", start)
	}
	return c.moved(c.run.To(ctx, t))
}

func (c *Console) until(ctx context.Context, text string) error {
	if _, err := c.probe(text); err != nil {
		return err
	}
	condition, err := c.probe("if(" + text + ", 1, 0)") // which refuses a number
	if err != nil {
		return err
	}
	return c.moved(c.run.Until(ctx, condition))
}

// moved says where a move has got to.
func (c *Console) moved(err error) error {
	if err != nil {
		return err
	}
	line := "t = " + observe.FormatTime(c.run.Now())
	if failure := c.run.Failure(); failure != nil {
		line += "  the run failed " + failure.Error()
	} else if c.run.Over() {
		line += "  the run is over (" + string(c.run.Run.Sim.Ended()) + ")"
	}
	defer c.showWatched()
	return c.say(line)
}

func (c *Console) probe(text string) (*compile.Probe, error) {
	if text == "" {
		return nil, errors.New("an expression must follow the command")
	}
	probe, err := c.run.Program.Probe(text)
	if err != nil {
		return nil, errors.New(err.Error()) // it is no fault of the model's file
	}
	return probe, nil
}

func (c *Console) reading(probe *compile.Probe) string {
	return probe.Text + " = " + strconv.FormatFloat(c.run.Run.Reader(probe)(), 'g', 10, 64)
}

func (c *Console) print(text string) error {
	probe, err := c.probe(text)
	if err != nil {
		return err
	}
	return c.say(c.reading(probe))
}

func (c *Console) watch(text string) error {
	if text == "" {
		c.watched = nil
		return nil
	}
	probe, err := c.probe(text)
	if err != nil {
		return err
	}
	c.watched = append(c.watched, probe)
	return c.say(c.reading(probe))
}

func (c *Console) showWatched() {
	for _, probe := range c.watched {
		fmt.Fprintln(c.out, "  "+c.reading(probe))
	}
}

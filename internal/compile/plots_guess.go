package compile

import (
	"slices"

	"example.org/simpack/internal/expr"
)

const (
	mostGuesses       = 16 // of each kind
	mostGuessedLanes  = 8
	mostGuessedCopies = 12
)

// guessFigure offers a panel for each variable and queue, the states, and histograms of tallies and waits.
func (c *compiler) guessFigure() {
	var levels, queues, tallies, waits []string
	kinds := map[string]string{}
	for _, o := range c.program.Outputs {
		switch {
		case o.IsLevel():
			levels, kinds[expr.WithoutIndexes(o.Name)] = append(levels, o.Name), o.Kind
		case o.Kind == "tally" && o.Statistic == "count":
			tallies = append(tallies, o.Owner)
		case o.Statistic == "wait.mean":
			waits = append(waits, o.Owner+".wait")
		case o.Statistic == "waiting.mean":
			queues = append(queues, o.Owner+".waiting")
		}
	}
	for _, names := range overCopies(levels) {
		c.guessCurves(kinds[expr.WithoutIndexes(names[0])], names)
	}
	for _, names := range overCopies(queues) {
		c.guessCurves("queue", names)
	}
	if c.globals["network"] != nil {
		c.guessCurves("population", []string{"network.population"})
		c.guessCurves("arrivals", []string{"network.entered"})
		c.guessHistograms("stay", []string{"network.time"})
	}
	if machines := c.program.Machines; len(machines) > 0 {
		c.program.Panels = append(c.program.Panels, &Panel{Guess: "states", Machines: machines[:min(len(machines), mostGuessedLanes)]})
	}
	c.guessHistograms("tally", tallies)
	c.guessHistograms("wait", waits)
}

func (c *compiler) guessHistograms(kind string, tallies []string) {
	for _, names := range overCopies(tallies) {
		p := &Panel{Guess: kind}
		c.planHistogram(p, madeUp(names[0]))
		c.program.Panels = append(c.program.Panels, p)
	}
}

func (c *compiler) guessCurves(kind string, names []string) {
	p := &Panel{Guess: kind}
	for _, name := range names {
		p.Y = append(p.Y, c.probeText(madeUp(name)))
	}
	c.program.Panels = append(c.program.Panels, p)
}

// overCopies groups the names that differ only in an index, and keeps a few groups of a few names.
func overCopies(names []string) (groups [][]string) {
	var shared []string
	for _, name := range names {
		i := slices.Index(shared, expr.WithoutIndexes(name))
		if i < 0 && len(shared) < mostGuesses {
			i, shared, groups = len(shared), append(shared, expr.WithoutIndexes(name)), append(groups, nil)
		}
		if i >= 0 {
			groups[i] = append(groups[i], name)
		}
	}
	for i := range groups {
		groups[i] = evenly(groups[i], mostGuessedCopies)
	}
	return groups
}

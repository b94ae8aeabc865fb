package experiment

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.org/simpack/internal/report"
	"example.org/simpack/internal/source"
	"example.org/simpack/pkg/stats"
)

const (
	// DefaultMost is the number of replications at which a precision is given up.
	DefaultMost = 1_000_000
	// fewest is the least number of values that a precision is judged on. With fewer, the runs that stop are
	// those that happened to agree, and their intervals cover too seldom.
	fewest = 30
	// fewestAlike takes its place while all values are equal: the rule of three then puts the chance of another below 1%.
	fewestAlike = 300
)

// Precision has a scenario replicated until its intervals are tight enough.
type Precision struct {
	Goals []Goal `json:"goals"`
	Most  int    `json:"most"` // replications
}

// Goal is the widest half-width that a value may have.
type Goal struct {
	Name      string  `json:"name"` // empty for every measure, until Aim
	Halfwidth float64 `json:"halfwidth"`
	Relative  bool    `json:"relative"` // it is a fraction of the mean
}

// ParseGoal reads 2%, NAME=2% or NAME=0.05.
func ParseGoal(text string) (Goal, error) {
	name, size, named := strings.Cut(text, "=")
	if !named {
		name, size = "", text
	}
	size, relative := strings.CutSuffix(strings.TrimSpace(size), "%")
	x, err := strconv.ParseFloat(strings.TrimSpace(size), 64)
	switch name = strings.TrimSpace(name); {
	case err != nil || !(x > 0) || math.IsInf(x, 0):
		return Goal{}, errors.New("it must be above 0, and written as 2%, NAME=2% or NAME=0.05")
	case relative:
		return Goal{name, x / 100, true}, nil
	case name == "":
		return Goal{}, fmt.Errorf("write a percentage of the mean, such as 2%%, or NAME=%s for a half-width in the units of one value", size)
	}
	return Goal{name, x, false}, nil
}

// Aim gives the plan a precision. A goal for one value takes the place of that for every measure.
func (p *Plan) Aim(goals []Goal, most int) error {
	if len(goals) == 0 {
		return nil
	}
	precision, named := &Precision{Most: most}, map[string]bool{}
	for _, goal := range goals {
		if goal.Name == "" {
			continue
		}
		if err := p.CheckName(goal.Name); err != nil {
			return err
		}
		named[goal.Name], precision.Goals = true, append(precision.Goals, goal)
	}
	for _, goal := range goals {
		for _, name := range p.Measures() {
			if goal.Name == "" && !named[name] {
				precision.Goals = append(precision.Goals, Goal{name, goal.Halfwidth, goal.Relative})
			}
		}
	}
	if len(precision.Goals) == 0 {
		return errors.New("the model has no measures; add some, or name a value, as in NAME=2%")
	}
	p.Precision = precision
	return nil
}

// CheckName refuses the name of what is not among the results.
func (p *Plan) CheckName(name string) error {
	var names []string
	for _, o := range p.Outputs() {
		if o.Name == name {
			return nil
		}
		names = append(names, o.Name)
	}
	if hint := source.Hint(name, names); hint != "" {
		return fmt.Errorf("the results have no value %q%s", name, hint)
	}
	return fmt.Errorf("the results have no value %q; add it to the model's measures", name)
}

func (p *Precision) names() (names []string) {
	for _, goal := range p.Goals {
		names = append(names, goal.Name)
	}
	return names
}

func (g Goal) allowed(t *stats.Tally) float64 {
	if g.Relative {
		return g.Halfwidth * math.Abs(t.Mean())
	}
	return g.Halfwidth
}

// needed is the least number of values that could meet the goal, if they go on as they have begun.
func (g Goal) needed(t *stats.Tally) float64 {
	const normal = 1.959963
	if t.Count() < fewest {
		return fewest
	}
	if t.Min() == t.Max() {
		return fewestAlike
	}
	ratio := normal * t.SD() / g.allowed(t)
	return ratio * ratio
}

func (g Goal) met(t *stats.Tally) bool {
	if !(float64(t.Count()) >= g.needed(t)) {
		return false
	}
	return t.Min() == t.Max() || stats.Halfwidth(1, t.Count(), confidence)*t.SD() <= g.allowed(t)
}

// hopeless reports whether more replications will not help, since the value is infinite or never defined.
func (s *Summary) hopeless(t *stats.Tally) bool {
	return t.Count() == 0 && s.Done >= fewestAlike || t.Count() > 0 && !(math.Abs(t.Mean()) <= math.MaxFloat64)
}

func (s *Summary) precise(p *Precision) bool {
	if s.seen < s.Scenario.Replications {
		return false
	}
	if !s.Scenario.Random {
		return true
	}
	for i, place := range s.goals { // first without Student's quantile, which takes longer than a short run
		if place >= 0 && !s.hopeless(&s.values[place]) && float64(s.values[place].Count()) < p.Goals[i].needed(&s.values[place]) {
			return false
		}
	}
	for i, place := range s.goals {
		if place >= 0 && !s.hopeless(&s.values[place]) && !p.Goals[i].met(&s.values[place]) {
			return false
		}
	}
	return true
}

// needed guesses the number of replications that the scenario will take.
func (s *Summary) needed(p *Precision) int {
	n := float64(max(s.Scenario.Replications, s.seen+1, fewest))
	for i, place := range s.goals {
		if place >= 0 && s.values[place].Count() > 0 {
			t := &s.values[place]
			if guess := p.Goals[i].needed(t) * float64(s.seen) / float64(t.Count()); guess > n {
				n = guess
			}
		}
	}
	return int(min(n, float64(max(p.Most, s.Scenario.Replications))))
}

// shortfalls says which goals have not been met.
func (s *Summary) shortfalls(p *Precision) (texts []string) {
	if p == nil || !s.Scenario.Random || s.Done == 0 {
		return nil
	}
	for i, place := range s.goals {
		if place < 0 || p.Goals[i].met(&s.values[place]) {
			continue
		}
		goal, t := p.Goals[i], &s.values[place]
		halfwidth := stats.Halfwidth(t.SD(), t.Count(), confidence)
		advice := "--max-replications raises the limit"
		switch {
		case s.hopeless(t):
			advice = "it has no finite mean"
		case goal.Relative && halfwidth > math.Abs(t.Mean()):
			advice = "a mean near 0 needs a half-width in its own units, as in --precision " + goal.Name + "=0.01"
		}
		texts = append(texts, fmt.Sprintf("%s is %s after %d replications, short of the precision; %s",
			goal.Name, report.FormatInterval(t.Mean(), halfwidth), s.Done, advice))
	}
	return texts
}

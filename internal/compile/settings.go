package compile

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"example.org/simpack/internal/ode"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
)

// Settings holds the run section, with its defaults filled in.
type Settings struct {
	Start, Until     float64 // Until is +Inf if there is none
	Warmup           float64 // Start if there is none
	Drain            bool
	Method           string
	Step, RTol, ATol float64
	Sample           float64 // 0 if there is none
	Seed             uint64
	Replications     int
	Random, Calendar string
}

func (s Settings) solver() ode.Options {
	method := map[string]ode.Method{"auto": ode.Auto, "rk45": ode.RK45, "stiff": ode.Stiff, "rk4": ode.RK4, "euler": ode.Euler}[s.Method]
	return ode.Options{Method: method, Step: s.Step, Origin: s.Start, RTol: s.RTol, ATol: s.ATol}
}

func (s Settings) calendar() sim.Calendar {
	switch s.Calendar {
	case "linked":
		return sim.LinkedList
	case "heap":
		return sim.Heap
	case "calendar":
		return sim.CalendarQueue
	}
	return sim.AutoCalendar
}

func overrideRun(root *spec.Node, keys map[string]string) {
	if len(keys) == 0 || root.Kind != spec.Map {
		return
	}
	if root.Get("run") == nil {
		root.Put("run", spec.NewMap(root.Pos))
	}
	if run := root.Get("run"); run.Kind == spec.Map {
		for _, key := range slices.Sorted(maps.Keys(keys)) {
			run.Put(key, spec.NewScalar(keys[key], source.Pos{File: "--" + key}))
		}
	}
}

func (c *compiler) setting(key string, in domain, fallback float64) float64 {
	return c.constant(c.root.site(key), c.root.node.Get("run").Get(key), in, fallback)
}

func (c *compiler) startTime() float64 { return c.setting("start", finite, 0) }

// absoluteTolerance is never quite 0, which could not measure the error of a state that is 0.
func (c *compiler) absoluteTolerance() float64 {
	return max(c.setting("atol", domain{func(x float64) bool { return x == 0 || positive.holds(x) }, "0 or more, and finite"}, 1e-10), 1e-100)
}

func (c *compiler) compileSettings() {
	run, s := c.root.node.Get("run"), &c.program.Settings
	word := func(key, fallback string) string {
		if text := run.Get(key); text != nil {
			return text.Text
		}
		return fallback
	}
	s.Start = c.startTime()
	s.Until = c.setting("until", domain{func(x float64) bool { return x >= s.Start }, "no earlier than the start"}, math.Inf(1))
	beforeUntil := domain{func(x float64) bool { return x <= s.Start || x < s.Until }, "before until"}
	s.Warmup = max(c.setting("warmup", beforeUntil, s.Start), s.Start)
	s.Drain, s.Method = word("drain", "") == "true", word("method", "auto")
	s.Step, s.Sample = c.setting("step", positive, 0), c.setting("sample", positive, 0)
	s.RTol = c.setting("rtol", domain{func(x float64) bool { return x >= 1e-15 && x < 1 }, "from 1e-15 to below 1"}, 1e-8)
	s.ATol = c.absoluteTolerance()
	s.Seed, s.Replications = uint64(c.setting("seed", wholeCount, 1)), int(c.setting("replications", wholeFrom1, 1))
	s.Random, s.Calendar = word("random", "default"), word("calendar", "auto")
	c.checkSettings(run)
	c.solver = s.solver()
	if text := run.Get("stop"); text != nil {
		c.stop, c.canStop = c.watchCondition(c.root.site("stop"), text), true
	}
}

func (c *compiler) checkSettings(run *spec.Node) {
	s := c.program.Settings
	fixed, ends := s.Method == "rk4" || s.Method == "euler", !math.IsInf(s.Until, 1)
	switch step := run.Get("step"); {
	case fixed && step == nil:
		c.errorf(run.Get("method").Pos, "the method %s needs a step", s.Method)
	case !fixed && step != nil:
		c.warnf(step.Pos, "step is ignored, since the method %s chooses its own; it is for rk4 and euler", s.Method)
	}
	if text := cmp.Or(run.Get("rtol"), run.Get("atol")); fixed && text != nil {
		c.warnf(text.Pos, "a tolerance is ignored, since the method %s keeps to its step", s.Method)
	}
	for key, gap := range map[string]float64{"step": s.Step, "sample": s.Sample} {
		if far := max(math.Abs(s.Start), math.Abs(s.Until)); gap > 0 && ends && gap < far*1e-14 {
			c.errorf(run.Get(key).Pos, "%s is %g, which is lost in rounding at the time %g", key, gap, far)
		}
	}
	if s.Drain && !ends {
		c.errorf(run.Get("drain").Pos, "drain needs until, the time at which the sources stop")
	}
	if s.Random != "default" && s.Seed == 0 {
		c.errorf(run.Get("seed").Pos, "the streams of %s count from 1, so the seed must be 1 or more", s.Random)
	}
}

package compile

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// This file warns of what the language allows, but is seldom what a modeller means.

// doubts is what the warnings need. Copies share their text, which is looked at once.
type doubts struct {
	doubted map[*spec.Node]bool
	fed     map[*spec.Node]bool // the nodes that a route leads to, in any copy
}

func (c *compiler) doubtScope(sc *scope) {
	if c.doubted[sc.node] || c.options.Converted {
		return
	}
	c.doubted[sc.node] = true
	c.finish(func() {
		for _, event := range sc.node.Get("events").List() {
			c.doubtTimes(sc, event, `; to fire on a condition, write "when"`, "at", "every", "first")
		}
		for _, transition := range sc.node.Get("transitions").List() {
			c.doubtTimes(sc, transition, `; to fire on a condition, write "when"`, "after")
		}
		for _, node := range sc.node.Get("network").Pairs() {
			c.doubtTimes(sc, node.Value, "", "every", "first", "service", "duration", "patience", "timeout")
			c.doubtNode(node)
		}
		for _, transition := range sc.node.Get("petri").Get("transitions").Pairs() {
			c.doubtTimes(sc, transition.Value, "", "duration")
		}
		c.doubtTimes(sc, sc.node, "", "dwell")
		c.doubtTape(sc.node.Get("fsa"))
		c.doubtDefinitions(sc)
	})
}

// doubtTimes looks at the keys of a mapping that take a time.
func (c *compiler) doubtTimes(sc *scope, node *spec.Node, advice string, keys ...string) {
	for _, key := range keys {
		for _, text := range node.Get(key).List() {
			switch e := c.parse(text); {
			case e == nil:
			case e.Kind != expr.Call && readsAsCondition(e):
				c.warnf(text.Pos, "%s takes a time, so this condition counts as 1 or 0%s", key, advice)
			case calls(sc, e, "exp") && key != "at" && c.isFixed(sc, e.Args[0]):
				c.warnf(text.Pos, "%s is a power of e, and always the same; a random time is exponential(mean)", source.Excerpt(e.Text))
			case calls(sc, e, "poisson") && key == "every":
				c.warnf(text.Pos, `%s gives gaps of 0, 1, 2, ...; for a Poisson process write "rate", or "every: exponential(mean)"`, source.Excerpt(e.Text))
			}
		}
	}
}

// calls reports whether an expression is one call of a built-in function of one argument.
func calls(sc *scope, e *expr.Expr, name string) bool {
	return e.Kind == expr.Call && len(e.Path) == 1 && e.Path[0].Name == name && len(e.Args) == 1 && sc.table(name) == nil
}

// isFixed reports whether an expression is arithmetic on numbers and params.
func (c *compiler) isFixed(sc *scope, e *expr.Expr) bool {
	if e.Kind == expr.Name {
		sym := sc.lookup(e.Text)
		return sym != nil && sym.kind == "a param"
	}
	return e.Kind != expr.Call && !slices.ContainsFunc(e.Args, func(arg *expr.Expr) bool { return !c.isFixed(sc, arg) })
}

func (c *compiler) doubtNode(node spec.Entry) {
	for _, key := range []string{"do", "begin", "done"} {
		for _, text := range node.Value.Get(key).List() {
			c.doubtAttributes(text, c.actionLists[text])
		}
	}
	if !c.fed[node.Value] && node.Value.Get("type").Str() != "source" && !node.Value.Has("initial") {
		c.warnf(node.Key.Pos, `no token can reach %s, since no "to" leads there`, node.Key.Text)
	}
}

// doubtAttributes finds a misspelt priority, which would be a new attribute and change nobody's turn.
func (c *compiler) doubtAttributes(text *spec.Node, actions []expr.Action) {
	for _, action := range actions {
		if c.doubtAttributes(text, action.Then); action.Kind != expr.Assign {
			continue
		}
		name, ok := strings.CutPrefix(action.Target.Text, "token.")
		if ok && !strings.HasPrefix(name, "priority") && source.Closest(name, []string{"priority"}) != "" {
			c.warnf(text.PosAt(action.Offset), `token.%s is an attribute of your own, which queues ignore; did you mean "priority"?`, name)
		}
	}
}

// doubtTape finds a tape such as 1011, which is one symbol.
func (c *compiler) doubtTape(machine *spec.Node) {
	tape := machine.Get("input")
	if len(tape.Str()) < 2 {
		return
	}
	for _, state := range machine.Get("states").Pairs() {
		for _, transition := range state.Value.Get("transitions").List() {
			if transition.Get("on").Str() == tape.Text {
				return
			}
		}
	}
	c.warnf(tape.Pos, "this tape is one symbol, which no transition takes; write a list, as in [1, 0, 1]")
}

// doubtDefinitions finds dx = ..., where nothing changes x.
func (c *compiler) doubtDefinitions(sc *scope) {
	for _, l := range c.parseEquations(sc.node.Get("equations")) {
		for _, name := range rateOf(l.Left.Text) {
			if v := sc.declaredVariable(name); v != nil && len(v.claims)+len(v.assigned) == 0 {
				c.warnf(l.pos(), "%s is only a name, and nothing changes %s; its derivative is written %s' = ...", l.Left.Text, name, name)
			}
		}
	}
}

// rateOf gives the names whose derivative a name such as dx, dxdt or x_dot suggests.
func rateOf(name string) (names []string) {
	const dotAbove = "\u0307"
	name = norm.NFD.String(name)
	for _, form := range [][2]string{{"d", ""}, {"d", "dt"}, {"d", "_dt"}, {"d_", ""}, {"", "dot"}, {"", "_dot"}, {"", "_prime"}, {"", dotAbove}} {
		if rest, ok := strings.CutPrefix(name, form[0]); ok && strings.HasSuffix(rest, form[1]) {
			names = append(names, norm.NFC.String(strings.TrimSuffix(rest, form[1])))
		}
	}
	return names
}

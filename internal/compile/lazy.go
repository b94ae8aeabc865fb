package compile

import (
	"strings"

	"example.org/simpack/internal/source"
)

// A lazy is a named value that is lowered when first needed, so that values can come in any order.
type lazy struct {
	name    string
	pos     source.Pos
	compute func() term
	busy    bool
	value   term
}

func (c *compiler) force(l *lazy) term {
	if l.value.node != nil {
		return l.value
	}
	if l.busy {
		start := len(c.forcing) - 1
		for c.forcing[start] != l {
			start--
		}
		var names []string
		for _, member := range c.forcing[start:] {
			names = append(names, member.name)
		}
		return c.fault(l.pos, "these need each other, in a cycle: %s", cycleText(names))
	}
	l.busy, c.forcing = true, append(c.forcing, l)
	l.value = l.compute()
	l.busy, l.compute, c.forcing = false, nil, c.forcing[:len(c.forcing)-1]
	return l.value
}

func cycleText(names []string) string {
	const most = 12
	if len(names) > most {
		names = append(names[:most-2:most-2], "...", names[len(names)-1])
	}
	return strings.Join(names, " -> ") + " -> " + names[0]
}

// define gives a symbol a lazy value, and sees that it is lowered even if nothing reads it.
func (c *compiler) define(sym *symbol, compute func() term) {
	l := &lazy{name: sym.path(), pos: sym.pos, compute: compute}
	sym.value = func(*site) term { return c.force(l) }
	c.later(func() { c.force(l) })
}

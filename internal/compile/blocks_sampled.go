package compile

import (
	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/ir"
	"example.org/simpack/pkg/sim"
)

func (b *block) ownRhythm() func(*Run) hybrid.Rhythm {
	at := b.at.key("period")
	at.drawless = ""
	return b.rhythm(at, b.node.Get("period"), b.node.Get("type").Str()+" "+b.symbol.name, b.symbol.pos)
}

// sampled declares an output that changes at ticks. Its input may draw, as a source of noise does.
func (b *block) sampled() *variable {
	b.at.drawless = ""
	v := b.newVariable(b.symbol)
	b.wire(func() { v.condition = b.passesLogic() })
	b.later(func() { b.initializeTo(v, b.initialValue(b.node.Get("initial"))) })
	return v
}

func (b *block) sampling(into cell) *calculation {
	return b.calculate(&calculation{name: b.symbol.path(), scope: b.at.scope, pos: b.symbol.pos, value: b.code(b.in()), cell: into, holds: true})
}

func (b *block) hold() {
	v := b.sampled()
	b.later(func() {
		k := b.sampling(v.cell)
		addTicker(b.at.scope, b.ownRhythm(), func(r *Run, t *hybrid.Ticker) { t.Steps = k.steps(r, r.tickSetter(v, finite)) })
	})
}

func (b *block) unitDelay() {
	v := b.sampled()
	b.later(func() {
		k := b.sampling(b.newCell(b.at.scope, b.symbol.name))
		addTicker(b.at.scope, b.ownRhythm(), func(r *Run, t *hybrid.Ticker) {
			next, set := r.cells[k.cell], r.tickSetter(v, finite)
			t.Steps, t.Commit = k.steps(r, next.Set), func() { set(next.Get()) }
		})
	})
}

// wave gives a value that is lead for the first part of each cycle, and 1 - lead at other times.
func (b *block) wave(lead float64) *ir.Node {
	level := b.hidden("level")
	b.later(func() {
		duty := b.key("duty", 0.5, domain{func(x float64) bool { return x >= 0 && x <= 1 }, "a share from 0 to 1"})
		rhythm, wait, share := b.ownRhythm(), b.firstWait(b.at, b.node.Get("first")), b.code(duty)
		first := lead
		if duty.Is(0) || wait != nil && !wait.node.Is(0) {
			first = 1 - lead
		}
		if b.initializeTo(level, b.graph.Const(first)); duty.Is(0) {
			return
		}
		b.at.scope.add(func(r *Run, in *sim.Scope) {
			in.Add(&hybrid.Wave{Rhythm: rhythm(r), Level: r.cells[level.cell], Lead: lead, Duty: share.in(r), Wait: wait.in(r)})
		})
	})
	return b.read(level.cell)
}

func (b *block) clock() {
	level := b.wave(0)
	b.definition(b.symbol, func() term { return term{node: level, condition: true} })
}

func (b *block) square() {
	level := b.wave(1)
	b.definition(b.symbol, func() term {
		amplitude := b.key("amplitude", 1, finite)
		return term{node: b.plus(b.graph.Apply(ir.Mul, amplitude, level), "offset"), condition: amplitude.Is(1) && !b.node.Has("offset")}
	})
}

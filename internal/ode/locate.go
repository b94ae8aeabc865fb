package ode

import "math"

// locate narrows [a, b], with all guards inside at a (ga) and some outside at b (gb), until no
// number lies between them, and returns b. It uses the secant method, and bisects when that strays.
// The guess, unless it is NaN, is tried first.
func (s *Solver) locate(a, b, guess float64) float64 {
	w := &s.watch
	guard, edge := w.earliest()
	w.slope = math.Abs(w.gb[guard]-w.ga[guard]) / (b - a)
	p, fp, q, fq := a, w.ga[guard]-edge, b, w.gb[guard]-edge
	// The secant closes in from one side. A nudge past its estimate brings in the other.
	nudge := ulp(min(math.Abs(a), math.Abs(b)))
	floor := 0x1p-70 * s.span // near t = 0 there are far too many numbers
	nudge = max(nudge, floor)
	for round := 0; b-a > floor; round++ {
		middle := a + (b-a)/2
		if middle <= a || middle >= b {
			break
		}
		m := q
		if round == 0 && guess == guess {
			m = guess
		} else if fq != fp {
			m -= fq * (q - p) / (fq - fp)
		}
		switch {
		case !(m >= a-nudge && m <= b+nudge), b-a <= 2*nudge, round >= 12 && round%2 == 0:
			m = middle
		case m < a+nudge:
			m, nudge = a+nudge, 2*nudge
		case m > b-nudge:
			m, nudge = b-nudge, 2*nudge
		}
		if m <= a || m >= b {
			m = middle
		}
		s.guardsAt(m, w.gm)
		p, fp, q, fq = q, fq, m, w.gm[guard]-edge
		if !w.anyOutside(w.gm) {
			a, w.ga, w.gm = m, w.gm, w.ga
			continue
		}
		b, w.gb, w.gm = m, w.gm, w.gb
		if !w.bounds[guard].excludes(w.gb[guard]) {
			guard, edge = w.earliest()
			p, fp, fq = a, w.ga[guard]-edge, w.gb[guard]-edge
			w.slope = math.Abs(fq-fp) / (b - a)
		}
	}
	w.jump = math.Abs(w.gb[guard] - w.ga[guard])
	return b
}

// earliest returns the guard that seems to cross first between ga and gb, and the edge it crosses.
func (w *watch) earliest() (guard int, edge float64) {
	guard = -1
	soonest := 0.0
	for i, b := range w.bounds {
		if !b.excludes(w.gb[i]) {
			continue
		}
		e := b.edge(w.gb[i])
		if when := (e - w.ga[i]) / (w.gb[i] - w.ga[i]); guard < 0 || when < soonest {
			guard, edge, soonest = i, e, when
		}
	}
	return guard, edge
}

// edge returns the end of the bound that g, which is outside, lies beyond. The least of numbers,
// which stands for a strict comparison, counts as 0: arithmetic on it is slow.
func (b Bound) edge(g float64) float64 {
	edge := b.High
	if g < b.Low {
		edge = b.Low
	}
	if math.Abs(edge) <= math.SmallestNonzeroFloat64 {
		return 0
	}
	return edge
}

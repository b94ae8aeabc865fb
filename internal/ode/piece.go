package ode

import (
	"math"

	"example.org/simpack/internal/fmath"
)

// polynomial holds the coefficients of 1, x, x², ..., for x from -1 to 1.
type polynomial [nodes]float64

func (c *series) polynomial() polynomial {
	return polynomial{
		c[0] + (c[4] - c[2] - c[6]),
		c[1] - float64(3*c[3]) + float64(5*c[5]),
		2*c[2] - 8*c[4] + float64(18*c[6]),
		4*c[3] - float64(20*c[5]),
		8*c[4] - float64(48*c[6]),
		16 * c[5],
		32 * c[6],
	}
}

func (p *polynomial) at(x float64) float64 {
	square := x * x
	high := p[4] + float64(p[5]*x) + float64(p[6]*square)
	middle := p[2] + float64(p[3]*x) + float64(high*square)
	return p[0] + (float64(p[1]*x) + float64(middle*square))
}

// over returns the polynomial that runs from -1 to 1 as p runs from low to high.
func (p polynomial) over(low, high float64) polynomial {
	middle, half := (low+high)/2, (high-low)/2
	for i := range nodes - 1 {
		for k := nodes - 2; k >= i; k-- {
			p[k] += float64(middle * p[k+1])
		}
	}
	power := 1.0
	for k := range p {
		p[k] *= power
		power *= half
	}
	return p
}

func (p *polynomial) derivative() (d polynomial) {
	for k := 1; k < nodes; k++ {
		d[k-1] = float64(k) * p[k]
	}
	return d
}

// roots appends the points of (-1, 1) at which p changes sign, in order. Each lies between two
// roots of the derivative.
func (p *polynomial) roots(found []float64) []float64 {
	rest := 0.0
	for _, c := range p[1:] {
		rest += math.Abs(c)
	}
	if !(math.Abs(p[0]) < rest) {
		return found
	}
	var store [nodes]float64
	slope, a := p.derivative(), -1.0
	for _, b := range append(slope.roots(store[:0]), 1) {
		if rising := p.at(a) < 0; rising != (p.at(b) < 0) {
			low, high := a, b
			for range 30 {
				if m := (low + high) / 2; (p.at(m) < 0) == rising {
					low = m
				} else {
					high = m
				}
			}
			found = append(found, (low+high)/2)
		}
		a = b
	}
	return found
}

// piece is a quantity over [from, to]. Cutting a piece short leaves its polynomial as it is.
type piece struct {
	from, to      float64
	origin, scale float64 // x = (t - origin)*scale - 1
	first, last   float64 // the values at from and to
	poly          polynomial
	whole         bool // x runs from -1 to 1
}

func (p *piece) x(t float64) float64 { return float64((t-p.origin)*p.scale) - 1 }

func (p *piece) at(t float64) float64 { return p.poly.at(p.x(t)) }

func (p *piece) endAt(t float64) {
	if t < p.to {
		p.to, p.last, p.whole = t, p.at(t), false
	}
}

func (p *piece) startAt(t float64) {
	if t > p.from {
		p.from, p.first, p.whole = t, p.at(t), false
	}
}

// fitter turns quantities that are functions of the solution into pieces, as accurate as the
// solution even where they move faster than it.
type fitter struct {
	sample func(t float64, y, values []float64)
	states []int            // that the quantities are, or nil
	skip   []bool           // quantities that are not wanted now
	start  []float64        // the values at the start of the step
	at     [nodes][]float64 // at the nodes of a panel; after fit, at[0] has those at its end
	noise  []float64
	fits   []series
	pieces [][]piece // of each quantity, over the step
	panel  float64
	widest float64 // the widest panel if the step had many, else +Inf
}

func (f *fitter) init(n int, sample func(t float64, y, values []float64)) {
	store := make([]float64, (2+nodes)*n)
	carve(&store, n, &f.start, &f.noise)
	for i := range f.at {
		carve(&store, n, &f.at[i])
	}
	f.sample, f.panel = sample, math.Inf(1)
	f.skip, f.fits, f.pieces = make([]bool, n), make([]series, n), make([][]piece, n)
}

// fit covers the last step with pieces, and returns how far it got: to Time, unless that takes too many.
func (f *fitter) fit(s *Solver) float64 {
	for i := range f.pieces {
		f.pieces[i] = f.pieces[i][:0]
	}
	if f.states != nil && s.took != Stiff && s.t > s.from {
		f.copyStates(s)
		return s.t
	}
	copy(f.at[0], f.start)
	a, width, widest, grow, panels, rough := s.from, f.panel, 0.0, true, 0, 0
	for a < s.t && (panels < mostPanels || a == s.from || s.method.Fixed()) {
		narrow := narrowest(a, s.span)
		b := a + max(width, narrow/2)
		if b+(b-a)/4 >= s.t {
			b = s.t
		}
		for node := 1; node < nodes; node++ {
			t := nodeTime(a, b, node)
			f.sample(t, s.stateInStep(t), f.at[node])
		}
		panels++
		if !f.converged(s, a, b) {
			if b-a > narrow {
				width, grow = (b-a)/2, false
				continue
			}
			if rough++; rough > 8 {
				f.learnNoise(s)
			}
			f.straighten()
		}
		f.emit(a, b)
		if widest = max(widest, b-a); grow {
			width = 2 * (b - a)
		}
		a, grow = b, true
		f.at[0], f.at[nodes-1] = f.at[nodes-1], f.at[0]
	}
	f.widest = math.Inf(1)
	if panels == 1 {
		f.panel = max(f.panel, 8*widest)
	} else if f.panel = 2 * widest; panels > panelsPerStep/2 {
		f.widest = widest
	}
	return a
}

// copyStates is fit for plain states in an explicit step, whose dense output is a piece already.
func (f *fitter) copyStates(s *Solver) {
	if !s.denseReady {
		s.prepareDense()
	}
	f.sample(s.t, s.y, f.at[0])
	f.widest = math.Inf(1)
	for i, state := range f.states {
		if f.skip[i] {
			continue
		}
		c := &s.dense[state]
		line, bow, skew, quartic := c[0]/2, c[1]/4, c[2]/8, c[3]/16
		f.pieces[i] = append(f.pieces[i], piece{
			from: s.from, to: s.t, origin: s.from, scale: min(2/s.span, math.MaxFloat64), whole: s.t-s.from == s.span,
			first: f.start[i], last: f.at[0][i],
			poly: polynomial{s.y0[state] + (line + (bow + skew + quartic)), line + skew, -(bow + skew + (quartic + quartic)), -skew, quartic},
		})
	}
}

// converged fits the samples of a panel, and reports whether all the fits are good enough.
func (f *fitter) converged(s *Solver, a, b float64) bool {
	all := true
	var v samples
	for i := range f.fits {
		if f.skip[i] {
			continue
		}
		for node := range v {
			v[node] = f.at[node][i]
		}
		c := &f.fits[i]
		c.fit(&v)
		swing, tail := c.swing(), c.tail()
		if tail <= s.tolerance(math.Abs(c[0])+swing) && fmath.Finite(swing) {
			continue
		}
		if !fmath.Finite(swing) {
			all = all && !v.anyFinite()
			continue
		}
		noise := f.noise[i] + float64(0x1p-50*math.Abs(c[0])) + clockNoise(swing, a, b)
		if grain := v.grain(); grain < 1e-9*s.scale() {
			noise += float64(4 * grain)
		}
		all = all && tail <= noise
	}
	return all
}

// learnNoise takes small roughness that no splitting removes for rounding error.
func (f *fitter) learnNoise(s *Solver) {
	for i := range f.fits {
		if c := &f.fits[i]; c.tail() > c.swing()/100 && c.swing() < 1e-3*max(s.scale(), math.Abs(c[0])) {
			f.noise[i] = max(f.noise[i], 2*c.swing())
		}
	}
}

// straighten replaces the fits by chords, which do not overshoot at a jump.
func (f *fitter) straighten() {
	for i, first := range f.at[0] {
		last := f.at[nodes-1][i]
		f.fits[i] = series{(first + last) / 2, (last - first) / 2}
	}
}

func (f *fitter) emit(a, b float64) {
	scale := min(2/(b-a), math.MaxFloat64)
	for i := range f.pieces {
		if !f.skip[i] {
			f.pieces[i] = append(f.pieces[i], piece{
				from: a, to: b, origin: a, scale: scale, whole: true,
				first: f.at[0][i], last: f.at[nodes-1][i], poly: f.fits[i].polynomial(),
			})
		}
	}
}

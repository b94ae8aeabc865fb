package stiff

import (
	"math"

	"example.org/simpack/internal/fmath"
)

const (
	maxIterations   = 10
	newtonTolerance = 0.01 // in tolerances: a step's end is far more accurate than its inside, and should stay so
	fastRate        = 0.01 // of convergence; a Jacobian that does worse is evaluated again
	maxReach        = 10   // in its own lengths, how far a step is extrapolated for a guess
)

// solveStages reports whether it found the stages of the step to end.
func (s *Stepper) solveStages(end float64) bool {
	attempt := func() bool { return s.factor(end-s.t) && s.iterate(end) }
	return attempt() || !s.notFinite && s.lookAhead(end-s.t) && attempt()
}

// iterate solves for the stages by Newton's method with a frozen Jacobian, and reports whether it converged.
func (s *Stepper) iterate(end float64) bool {
	h := end - s.t
	s.guess(h)
	noise := 10 * epsilon / s.problem.RTol
	tolerance, previous := max(newtonTolerance, noise), 0.0
	s.rate = 0
	for s.iterations = 1; s.iterations <= maxIterations; s.iterations++ {
		s.evaluateStages(end)
		s.solveChanges(h)
		size := s.applyChanges()
		if !fmath.Finite(size) {
			s.blameStages()
			return false
		}
		if size <= max(noise, tolerance/100) {
			return true
		}
		if s.iterations > 1 {
			s.rate = size / previous
			if size*s.rate <= tolerance*(1-s.rate) {
				return true
			}
			if hopeless(size/tolerance, s.rate, maxIterations-s.iterations) {
				// Changes that stay this small are the rounding errors of f.
				return size <= tolerance
			}
		}
		previous = size
	}
	return false
}

// hopeless tells whether changes that shrink at this rate will still sum to more than 1 after the iterations left.
func hopeless(size, rate float64, left int) bool {
	for range left + 1 {
		size *= rate
	}
	return size > 1-rate
}

// guess starts the stages on the last polynomial, or else at y.
func (s *Stepper) guess(h float64) {
	p := &s.dense
	if !s.predictable || h > maxReach*(p.to-p.from) {
		for _, w := range s.modes {
			clear(w)
		}
		return
	}
	var rises [stages][stages]float64 // of each power of θ, from now to each node
	now := powers(p.theta(s.t))
	for i, c := range radau.nodes {
		for k, power := range powers(p.theta(s.t) + c*h/(p.to-p.from)) {
			rises[i][k] = power - now[k]
		}
	}
	transform(&s.changes, &rises, &p.terms)
	transform(&s.modes, &radau.toModes, &s.changes)
}

func (s *Stepper) evaluateStages(end float64) {
	for i, c := range radau.nodes {
		t := end
		if c < 1 {
			t = s.t + float64(c*(end-s.t))
		}
		combine(s.point, s.y, &radau.toStages[i], &s.modes)
		s.derive(t, s.point, s.forces[i])
	}
}

// solveChanges finds ΔW from (λ/h − J)ΔW = T⁻¹f − λW/h.
func (s *Stepper) solveChanges(h float64) {
	transform(&s.changes, &radau.toModes, &s.forces)
	shift, change := radau.gamma/h, s.changes[0]
	for i, w := range s.modes[0][:len(change)] {
		change[i] -= float64(shift * w)
	}
	s.matrix.real.Solve(change)
	pair, n := s.pair, len(s.pair)
	for m, lambda := range radau.pairs {
		a, b := real(lambda)/h, imag(lambda)/h
		u, v, du, dv := s.modes[2*m+1][:n], s.modes[2*m+2][:n], s.changes[2*m+1][:n], s.changes[2*m+2][:n]
		for i := range pair {
			pair[i] = complex(du[i]-float64(a*u[i])+float64(b*v[i]), dv[i]-float64(a*v[i])-float64(b*u[i]))
		}
		s.matrix.pairs[m].Solve(pair)
		for i, x := range pair {
			du[i], dv[i] = real(x), imag(x)
		}
	}
}

// applyChanges adds ΔW to W, and returns its size in tolerances.
func (s *Stepper) applyChanges() (size float64) {
	for k, change := range s.changes {
		w := s.modes[k][:len(change)]
		for i, x := range change {
			w[i] += x
		}
	}
	if s.iterations == 1 {
		combine(s.point, s.y, &radau.toStages[stages-1], &s.modes)
		s.weigh(s.point)
	}
	for _, change := range s.changes {
		if x, i := largest(change, s.weights); x > size {
			size, s.culprit = x, i
		}
	}
	return size
}

// blameStages finds the equation in which a value that is not finite began, since solving spreads it to the others.
func (s *Stepper) blameStages() {
	s.notFinite = true
	for _, f := range s.forces {
		if !s.allFinite(f) {
			return
		}
	}
}

// stalled detects a false convergence. Where the Jacobian overstates a state's stiffness by far, as when a diode has
// just closed, Newton's changes to that state are tiny though its equation is not met. The suspects are the stiff states
// with a large defect at the step's end. Each is moved by its tolerance, to see whether f answers as the Jacobian says.
func (s *Stepper) stalled() bool {
	const overstated = 10
	h, move := s.dense.to-s.t, s.changes[0]
	s.dense.defect(1, s.endSlope, s.defect)
	suspects := false
	for i, d := range s.defect {
		move[i] = 0
		if math.Abs(d)*h*s.weights[i] > 1 && s.matrix.diagonal(i)*h < -overstated {
			move[i], suspects = math.Copysign(scattered(i)/s.weights[i], d), true
		}
		s.point[i] = s.end[i] + move[i]
	}
	if !suspects {
		return false
	}
	s.derive(s.dense.to, s.point, s.probe)
	for i, d := range s.defect {
		answer := math.Abs(s.probe[i] - s.endSlope[i])
		if move[i] != 0 && answer < math.Abs(d) && overstated*answer < math.Abs(s.matrix.rowTimes(i, move)) {
			s.culprit = i
			return true
		}
	}
	return false
}

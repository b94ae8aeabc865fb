package stiff

// polynomial is start + Σ terms[k]·θ^(k+1), where θ goes from 0 to 1 as time goes from from to to.
type polynomial struct {
	from, to float64
	start    []float64
	terms    vectors
}

func (p *polynomial) theta(t float64) float64 { return (t - p.from) / (p.to - p.from) }

// powers returns θ, θ², ...
func powers(theta float64) (w [stages]float64) {
	w[0] = theta
	for k := 1; k < len(w); k++ {
		w[k] = float64(w[k-1] * theta)
	}
	return w
}

func (p *polynomial) value(theta float64, y []float64) {
	w := powers(theta)
	combine(y, p.start, &w, &p.terms)
}

// defect sets out to slope less the polynomial's own slope in time.
func (p *polynomial) defect(theta float64, slope, out []float64) {
	var w [stages]float64
	power := -1 / (p.to - p.from)
	for k := range w {
		w[k] = float64(k+1) * power
		power *= theta
	}
	combine(out, slope, &w, &p.terms)
}

// interpolate turns the converged stages into the dense output.
func (s *Stepper) interpolate(end float64) {
	s.dense.from, s.dense.to = s.t, end
	copy(s.dense.start, s.y)
	transform(&s.dense.terms, &radau.toPowers, &s.modes)
	combine(s.end, s.y, &radau.toStages[stages-1], &s.modes)
	s.weigh(s.end)
	s.predictable = true
}

// At writes the dense output of the step last accepted. It is valid until the next Try, and exact at both ends.
func (s *Stepper) At(t float64, y []float64) {
	if t == s.dense.to {
		copy(y, s.end)
		return
	}
	s.dense.value(s.dense.theta(t), y[:len(s.y)])
}

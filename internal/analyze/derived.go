package analyze

import "math"

// levelOf returns a level, or a named function of the levels, by state; or nil if there is none of that name.
func (s *space) levelOf(o *outlook, name string) func(state int) float64 {
	if i, ok := s.index[name]; ok {
		return func(state int) float64 { return s.levelsIn(state)[i] }
	}
	if n := o.Derived[name]; n != nil {
		if f, ok := o.formula(n, s.index, nil); ok {
			return func(state int) float64 { return f(s.levelsIn(state)) }
		}
	}
	return nil
}

// averageDerived gives the named functions of the levels their means, from each state's share of the time.
func (s *space) averageDerived(o *outlook, shares []float64) {
	for name := range o.Derived {
		level, mean := s.levelOf(o, name), math.NaN()
		if level != nil && shares != nil {
			mean = 0
			for state, share := range shares {
				if share > 0 && !s.Instant[state] {
					mean += share * level(state)
				}
			}
		}
		o.expected[Quantity{name, "mean"}] = mean
	}
}

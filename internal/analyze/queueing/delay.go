package queueing

import "math"

// Delay is the distribution of a wait or a stay at an M/M/c station that serves in order of arrival:
// with some chance an exponential wait, and then, if it is a stay, an exponential service.
type Delay struct {
	chance, wait, service float64 // the last two are means
}

// Delays returns the distributions of the wait and the stay at a station of an open network, if they are known.
func (s *Station) Delays(f Figures) (wait, stay Delay, ok bool) {
	if !s.Exponential || s.limited() || s.queues() && !s.InOrder || f.Served == 0 {
		return wait, stay, false
	}
	if f.Immediate < 1 {
		wait = Delay{chance: 1 - f.Immediate, wait: 1 / (s.Servers/s.Mean - f.Arrived)}
	}
	return wait, Delay{wait.chance, wait.wait, s.Mean}, true
}

// SD returns the standard deviation.
func (d Delay) SD() float64 {
	return math.Sqrt(d.chance*(2-d.chance)*d.wait*d.wait + d.service*d.service)
}

// beyond returns the chance of exceeding t.
func (d Delay) beyond(t float64) float64 {
	if d.service == 0 {
		return d.chance * math.Exp(-t/d.wait)
	}
	if d.chance == 0 {
		return math.Exp(-t / d.service)
	}
	// The sum of two exponentials, in a form that holds as their means draw together.
	slow, fast := t/max(d.wait, d.service), t/min(d.wait, d.service)
	ratio := 1.0
	if fast > slow {
		ratio = -math.Expm1(slow-fast) / (fast - slow)
	}
	return (1-d.chance)*math.Exp(-t/d.service) + d.chance*math.Exp(-slow)*(1+slow*ratio)
}

// Quantile returns the least time that a fraction p of the tokens do not exceed.
func (d Delay) Quantile(p float64) float64 {
	switch {
	case p <= 0 || d.service == 0 && d.chance <= 1-p:
		return 0
	case p >= 1:
		return math.Inf(1)
	}
	low, high := 0.0, 100*(d.wait+d.service)
	for middle := high / 2; middle > low && middle < high; middle = (low + high) / 2 {
		if d.beyond(middle) > 1-p {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

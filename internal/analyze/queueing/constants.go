package queueing

import (
	"math"
	"slices"
)

// weighBusy finds busy for the centers with several servers, by Buzen's convolution.
func weighBusy(centers []center, tokens int) {
	var several []*center
	delay := 0.0
	for k := range centers {
		if c := &centers[k]; c.servers > 1 {
			several = append(several, c)
		} else if c.servers == 0 {
			delay += c.demand
		}
	}
	if several == nil {
		return
	}
	rest := (&center{demand: delay, servers: tokens}).weights()
	for k := range centers {
		if c := &centers[k]; c.servers == 1 {
			rest = c.join(rest)
		}
	}
	weighEach(several, rest)
}

// weighEach is given the constants of the network without the centers. Halving shares the work among them.
func weighEach(centers []*center, rest []wide) {
	if len(centers) == 1 {
		centers[0].busy = centers[0].saturated(rest)
		return
	}
	halves := [2][]*center{centers[:len(centers)/2], centers[len(centers)/2:]}
	for h, half := range halves {
		others := rest
		for _, c := range halves[1-h] {
			others = c.join(others)
		}
		weighEach(half, others)
	}
}

// weights returns the weights of holding from no token up to one for each server.
func (c *center) weights() []wide {
	w := []wide{wideOf(1)}
	for n := 1; n <= c.servers; n++ {
		w = append(w, w[n-1].times(wideOf(c.demand/float64(n))))
	}
	return w
}

// saturated returns busy, given the constants of the rest of the network.
func (c *center) saturated(rest []wide) []wide {
	full, ratio := c.weights()[c.servers], wideOf(c.demand/float64(c.servers))
	busy := make([]wide, len(rest))
	var sum wide
	for n, g := range rest {
		sum = sum.times(ratio).plus(g.times(full))
		busy[n] = sum
	}
	return busy
}

// join returns the constants of a network with the center added.
func (c *center) join(rest []wide) []wide {
	joined := slices.Concat(make([]wide, c.servers), c.saturated(rest))[:len(rest)]
	for held, w := range c.weights()[:c.servers] {
		for n := held; n < len(rest); n++ {
			joined[n] = joined[n].plus(w.times(rest[n-held]))
		}
	}
	return joined
}

// wide is a number that is not negative, with an exponent that cannot overflow.
type wide struct {
	fraction float64
	exponent int
}

func wideOf(x float64) wide { return scaled(x, 0) }

func scaled(x float64, exponent int) wide {
	fraction, more := math.Frexp(x)
	return wide{fraction, exponent + more}
}

func (a wide) times(b wide) wide { return scaled(a.fraction*b.fraction, a.exponent+b.exponent) }

func (a wide) over(b wide) float64 { return math.Ldexp(a.fraction/b.fraction, a.exponent-b.exponent) }

func (a wide) plus(b wide) wide {
	if a.fraction == 0 || b.fraction != 0 && b.exponent > a.exponent {
		a, b = b, a
	}
	return scaled(a.fraction+math.Ldexp(b.fraction, b.exponent-a.exponent), a.exponent)
}

package observe

import (
	"cmp"
	"math"
	"slices"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/compile"
)

const (
	enoughPanels = 5 // of curves; with more, like ones are merged
	mostPanels   = 7
	mostMerged   = 6
	mostBars     = 2
)

// choose makes a sensible figure of the panels on offer: what changes, the states, and the longest waits.
func choose(p *compile.Program, offers []draft) []draft {
	var curves, flat, lanes, bars []draft
	for _, d := range offers {
		switch {
		case d.Histogram != nil:
			bars = append(bars, d)
		case len(d.Lanes) > 0:
			lanes = append(lanes, d)
		case slices.ContainsFunc(d.Series, changes):
			curves = append(curves, d)
		default:
			flat = append(flat, d)
		}
	}
	if slices.ContainsFunc(curves, guessed("queue")) {
		curves = slices.DeleteFunc(curves, guessed("population"))
	}
	if len(curves)+len(lanes) > 1 {
		curves = slices.DeleteFunc(curves, guessed("arrivals"))
	}
	if len(curves)+len(lanes) == 0 {
		curves = flat
	}
	for len(curves) > enoughPanels {
		i, j := mostAlike(p, curves)
		if j == 0 {
			break
		}
		curves[i].Series = slices.Concat(curves[i].Series, curves[j].Series)
		curves = slices.Delete(curves, j, j+1)
	}
	overTime := slices.Concat(curves[:min(len(curves), mostPanels)], lanes)
	if len(curves) > 0 && !slices.ContainsFunc(curves, func(d draft) bool { return slices.ContainsFunc(d.Series, lasts) }) {
		for i := range overTime {
			overTime[i].X.Log = true
		}
	}
	return append(overTime, chooseBars(bars)...)
}

// lasts is false for a smooth curve that does nearly all its moving in the first 1/500 of the run, as
// stiff systems do.
func lasts(s chart.Series) bool {
	if s.Style == chart.Steps || len(s.X) == 0 || s.X[0] < 0 {
		return true
	}
	var early, late float64
	for i := 1; i < len(s.X); i++ {
		if move := math.Abs(s.Y[i] - s.Y[i-1]); s.X[i] < s.X[len(s.X)-1]/500 {
			early += move
		} else {
			late += move
		}
	}
	return !(early > 10*late)
}

func guessed(kind string) func(draft) bool {
	return func(d draft) bool { return d.plan.Guess == kind }
}

func changes(s chart.Series) bool {
	return slices.ContainsFunc(s.Y, func(y float64) bool { return cmp.Compare(y, s.Y[0]) != 0 })
}

// mostAlike finds the two panels that would best share an axis. It gives 0, 0 if none would.
func mostAlike(p *compile.Program, curves []draft) (first, second int) {
	sizes := make([]float64, len(curves))
	for i, d := range curves {
		sizes[i] = math.Log(size(d.Series))
	}
	least := math.Log(20)
	for j, b := range curves {
		for i, a := range curves[:j] {
			alike := a.plan.Guess == b.plan.Guess && a.plan.Y[0].Continuous == b.plan.Y[0].Continuous &&
				p.Unit(a.Series[0].Name) == p.Unit(b.Series[0].Name) && len(a.Series)+len(b.Series) <= mostMerged
			if gap := math.Abs(sizes[i] - sizes[j]); alike && gap < least {
				first, second, least = i, j, gap
			}
		}
	}
	return first, second
}

func size(all []chart.Series) (largest float64) {
	for _, s := range all {
		for _, y := range s.Y {
			if math.Abs(y) > largest {
				largest = math.Abs(y)
			}
		}
	}
	return largest
}

// chooseBars prefers the modeller's tallies, then the queues with the most waiting, then the time in the network.
func chooseBars(bars []draft) []draft {
	bars = slices.DeleteFunc(bars, func(d draft) bool {
		filled := slices.DeleteFunc(slices.Clone(d.Histogram.Counts), func(count float64) bool { return count == 0 })
		return len(filled) == 0 || len(filled) == 1 && d.plan.Guess != "tally"
	})
	if slices.ContainsFunc(bars, guessed("wait")) {
		bars = slices.DeleteFunc(bars, guessed("stay"))
	}
	weight := func(d draft) (total float64) {
		if d.plan.Guess == "tally" {
			return math.Inf(1)
		}
		for i, count := range d.Histogram.Counts {
			total += float64(count * d.Histogram.Edges[i])
		}
		return total
	}
	slices.SortStableFunc(bars, func(a, b draft) int { return cmp.Compare(weight(b), weight(a)) })
	if i := slices.IndexFunc(bars, guessed("wait")); i >= mostBars {
		return append(bars[:mostBars], bars[i])
	}
	return bars[:min(len(bars), mostBars)]
}

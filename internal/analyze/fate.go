package analyze

import (
	"math"

	"example.org/simpack/internal/analyze/chain"
)

// fates gives the long run within each closed class.
func (s *space) fates(o *outlook, limit *chain.Limit) []fate {
	counters := indexOf(s.counters)
	fates := make([]fate, len(limit.Classes))
	for k, class := range limit.Classes {
		var pace []float64
		fates[k] = fate{class.Chance, func(q Quantity) trend {
			// A run may end where all moves do, so there times and counts stay random.
			dead := s.isDead(int(class.States[0]))
			level := s.levelOf(o, q.Owner)
			counter, isCounter := counters[q.Owner]
			switch {
			case level != nil && (q.Stat == "mean" || q.Stat == "share"):
				return trend{size: meanIn(class, limit, level)}
			case level != nil && q.Stat == "sd":
				return trend{size: sdIn(class, limit, level)}
			case dead:
			case q == Clock:
				return trend{1, 1}
			case level != nil && q.Stat == "time":
				return trend{meanIn(class, limit, level), 1}
			case isCounter && q.Stat == s.countStat:
				if pace == nil {
					pace = s.paceIn(class, limit)
				}
				return trend{pace[counter] / class.Chance, 1}
			}
			return unsettled()
		}}
	}
	return fates
}

func meanIn(class chain.Class, limit *chain.Limit, level func(state int) float64) (mean float64) {
	for _, state := range class.States {
		mean += limit.Pace[state] * level(int(state))
	}
	return mean / class.Chance
}

func sdIn(class chain.Class, limit *chain.Limit, level func(state int) float64) float64 {
	mean, squares := meanIn(class, limit, level), 0.0
	for _, state := range class.States {
		d := level(int(state)) - mean
		squares += limit.Pace[state] * d * d
	}
	return math.Sqrt(squares / class.Chance)
}

// paceIn returns what a class adds to the pace of each counter, with the instant states that it passes.
func (s *space) paceIn(class chain.Class, limit *chain.Limit) []float64 {
	if len(limit.Classes) == 1 {
		return s.sumCounts(limit.Pace)
	}
	pace := make([]float64, len(s.counters))
	seen, queue := map[int32]bool{}, append([]int32(nil), class.States...)
	for ; len(queue) > 0; queue = queue[1:] {
		s.addCounts(pace, int(queue[0]), limit.Pace[queue[0]])
		next, _ := s.Moves.Row(int(queue[0]))
		for _, state := range next {
			if s.Instant[state] && !seen[state] {
				seen[state], queue = true, append(queue, state)
			}
		}
	}
	return pace
}

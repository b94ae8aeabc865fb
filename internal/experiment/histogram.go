package experiment

import (
	"math"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/compile"
)

// A histogram follows the grid of a picture: low, high, the counts below and above, the number of cells, and their counts.
type histogram []float64

const histogramHeader = 5

func (h histogram) counts() []float64 { return h[histogramHeader:] }
func (h histogram) width() float64    { return (h[1] - h[0]) / h[4] }

func appendHistograms(picture []float64, p *compile.Program, run *compile.Run) []float64 {
	for _, panel := range p.Panels {
		if panel.Histogram == nil {
			continue
		}
		h := panel.Histogram(run).Histogram()
		picture = append(picture, h.Low, h.High, float64(h.Below), float64(h.Above), float64(len(h.Counts)))
		for _, count := range h.Counts {
			picture = append(picture, float64(count))
		}
	}
	return picture
}

// histograms holds what is still to be read of each picture.
type histograms [][]float64

func readHistograms(pictures [][]float64) (rest histograms) {
	for _, g := range pictures {
		rest = append(rest, g[grid(g).size():])
	}
	return rest
}

func (rest histograms) next() (all []histogram) {
	for i, h := range rest {
		if len(h) < histogramHeader || !(h[4] >= 0 && h[4] <= float64(len(h)-histogramHeader)) {
			continue
		}
		size := histogramHeader + int(h[4])
		if rest[i] = h[size:]; h[4] > 0 && h[1] > h[0] {
			all = append(all, h[:size])
		}
	}
	return all
}

// poolNext adds up the next histogram of every picture, on the widest of their cells. A cell that
// straddles an edge is shared out evenly.
func (rest histograms) poolNext() *chart.Histogram {
	const mostCells, slack = 100_000, 1e-9
	all, pooled := rest.next(), new(chart.Histogram)
	if len(all) == 0 {
		return pooled
	}
	widest, low, high := all[0], all[0][0], all[0][1]
	for _, h := range all {
		if low, high = min(low, h[0]), max(high, h[1]); h.width() > widest.width() {
			widest = h
		}
	}
	width := max(widest.width(), (high-low)/min(4*widest[4]+40, mostCells))
	low = widest[0] - float64(math.Ceil((widest[0]-low)/width-slack)*width)
	cells := math.Ceil((high-low)/width - slack)
	if !(cells >= 1 && cells <= 2*mostCells) {
		return pooled
	}
	pooled.Counts = make([]float64, int(cells))
	for i := range len(pooled.Counts) + 1 {
		pooled.Edges = append(pooled.Edges, low+float64(float64(i)*width))
	}
	for _, h := range all {
		pooled.Below, pooled.Above = pooled.Below+h[2], pooled.Above+h[3]
		step := h.width() / width
		for i, count := range h.counts() {
			from := (h[0]-low)/width + float64(float64(i)*step)
			cell := min(max(int(from+slack), 0), len(pooled.Counts)-1)
			if over := from + step - float64(cell+1); over > slack && cell+1 < len(pooled.Counts) {
				pooled.Counts[cell+1] += count * over / step
				count -= count * over / step
			}
			pooled.Counts[cell] += count
		}
	}
	return pooled
}

package record

import "math"

const (
	curvePoints = 60_000
	finestGrid  = 1024
)

// Curve collects a path in the plane, each piece of it in some state. It keeps every point until
// there are too many. Then it lays a grid over the picture and drops the pieces that only cross
// cells which earlier pieces have crossed; NaN marks the gaps. The zero value is empty.
type Curve struct {
	LogX, LogY bool
	X, Y       []float64
	State      []int // of the piece that starts at each point

	grid int // cells along a side; it shrinks when thinning leaves too much
}

// Add takes the next point.
func (c *Curve) Add(x, y float64, state int) {
	n := len(c.X)
	if n > 0 && x == c.X[n-1] && y == c.Y[n-1] {
		c.State[n-1] = state
		return
	}
	if n >= curvePoints {
		if c.grid == 0 {
			c.grid = finestGrid
		}
		for c.thin(); len(c.X) > curvePoints*3/4; c.thin() {
			c.grid = c.grid * 3 / 4
		}
	}
	c.push(x, y, state)
}

func (c *Curve) push(x, y float64, state int) {
	c.X, c.Y, c.State = append(c.X, x), append(c.Y, y), append(c.State, state)
}

func (c *Curve) thin() {
	old := *c
	c.X, c.Y, c.State = make([]float64, 0, curvePoints), make([]float64, 0, curvePoints), make([]int, 0, curvePoints)
	columns, rows := cells(old.X, c.LogX, c.grid), cells(old.Y, c.LogY, c.grid)
	sheet := sheet{c.grid, make([]bool, c.grid*c.grid)}
	from, written, last := -1, -1, len(old.X)-1 // the piece being drawn starts at from
	keep := func(i int) {
		c.push(old.X[i], old.Y[i], old.State[i])
		written = i
	}
	begin := func(i int) {
		if written != i {
			if written >= 0 {
				c.push(math.NaN(), math.NaN(), -1)
			}
			keep(i)
		}
	}
	for i := range old.X {
		switch {
		case columns[i] < 0 || rows[i] < 0:
			from = -1
		case from < 0:
			from = i
		case columns[i] == columns[from] && rows[i] == rows[from] && old.State[i] == old.State[from]:
		default:
			if sheet.draw(columns[from], rows[from], columns[i], rows[i]) {
				begin(from)
				keep(i)
			}
			from = i
		}
	}
	if from >= 0 && written == from && from != last {
		keep(last)
	}
	begin(last) // the next point joins on to it
}

// cells places values along one side of the grid; -1 is for those that cannot be drawn.
func cells(values []float64, log bool, grid int) []int {
	level := func(v float64) float64 {
		if log {
			return math.Log(v)
		}
		return v / 2 // so that differences cannot overflow
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if v = level(v); v-v == 0 {
			low, high = min(low, v), max(high, v)
		}
	}
	places := make([]int, len(values))
	for i, v := range values {
		if v = level(v); v-v != 0 {
			places[i] = -1
		} else if high > low {
			places[i] = min(int((v-low)/(high-low)*float64(grid)), grid-1)
		}
	}
	return places
}

// A sheet remembers which cells have been crossed.
type sheet struct {
	side  int
	inked []bool
}

// draw crosses the cells along a line, and reports whether any was new.
func (s sheet) draw(x0, y0, x1, y1 int) (fresh bool) {
	steps := max(x1-x0, x0-x1, y1-y0, y0-y1, 1)
	dx, dy := float64(x1-x0)/float64(steps), float64(y1-y0)/float64(steps)
	x, y := float64(x0)+0.5, float64(y0)+0.5
	for range steps + 1 {
		cell := &s.inked[int(y)*s.side+int(x)]
		fresh, *cell = fresh || !*cell, true
		x, y = x+dx, y+dy
	}
	return fresh
}

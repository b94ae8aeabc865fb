package diagram

import (
	"math"
	"slices"

	"example.org/simpack/internal/graphviz"
)

type (
	point = graphviz.Point
	box   = graphviz.Box
)

func xy(x, y float64) point { return point{X: x, Y: y} }

func centreOf(b box) point { return between(b.Min, b.Max, 0.5) }

func around(c, size point) box {
	return box{Min: xy(c.X-size.X/2, c.Y-size.Y/2), Max: xy(c.X+size.X/2, c.Y+size.Y/2)}
}

func shifted(b box, by float64) box {
	return box{Min: xy(b.Min.X+by, b.Min.Y+by), Max: xy(b.Max.X+by, b.Max.Y+by)}
}

func between(a, b point, part float64) point { return xy(a.X+part*(b.X-a.X), a.Y+part*(b.Y-a.Y)) }

func distance(a, b point) float64 { return math.Hypot(b.X-a.X, b.Y-a.Y) }

// A curve is a start, and three more points for each cubic piece.
type curve []point

func (c curve) lineTo(points ...point) curve {
	for _, p := range points {
		c = append(c, c[len(c)-1], p, p)
	}
	return c
}

// turnTo rounds a corner with a quarter of an ellipse.
func (c curve) turnTo(corner, end point) curve {
	const reach = 0.5523
	return append(c, between(c[len(c)-1], corner, reach), between(end, corner, reach), end)
}

func polyline(points ...point) curve { return curve{points[0]}.lineTo(points[1:]...) }

func rounded(b box, rx, ry float64) curve {
	left, top, right, bottom := b.Min.X, b.Min.Y, b.Max.X, b.Max.Y
	return polyline(xy(left+rx, top), xy(right-rx, top)).turnTo(xy(right, top), xy(right, top+ry)).
		lineTo(xy(right, bottom-ry)).turnTo(b.Max, xy(right-rx, bottom)).
		lineTo(xy(left+rx, bottom)).turnTo(xy(left, bottom), xy(left, bottom-ry)).
		lineTo(xy(left, top+ry)).turnTo(b.Min, xy(left+rx, top))
}

func rectangle(b box) curve {
	return polyline(b.Min, xy(b.Max.X, b.Min.Y), b.Max, xy(b.Min.X, b.Max.Y), b.Min)
}

func ellipse(b box) curve { return rounded(b, (b.Max.X-b.Min.X)/2, (b.Max.Y-b.Min.Y)/2) }

func circle(c point, radius float64) curve { return ellipse(around(c, xy(2*radius, 2*radius))) }

func grown(b box, by float64) box {
	return box{Min: xy(b.Min.X-by, b.Min.Y-by), Max: xy(b.Max.X+by, b.Max.Y+by)}
}

// gap is the distance from a point to a box, and 0 inside it.
func gap(p point, b box) float64 {
	return math.Hypot(max(b.Min.X-p.X, p.X-b.Max.X, 0), max(b.Min.Y-p.Y, p.Y-b.Max.Y, 0))
}

func overlap(a, b box) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func reversed(c curve) curve {
	c = slices.Clone(c)
	slices.Reverse(c)
	return c
}

// samples gives points along a curve, about 3 apart.
func (c curve) samples() []point {
	all := []point{c[0]}
	for ; len(c) >= 4; c = c[3:] {
		steps := math.Ceil((distance(c[0], c[1]) + distance(c[1], c[2]) + distance(c[2], c[3])) / 3)
		for i := 1.0; i <= steps; i++ {
			t := i / steps
			middle := between(c[1], c[2], t)
			all = append(all, between(between(between(c[0], c[1], t), middle, t), between(middle, between(c[2], c[3], t), t), t))
		}
	}
	return all
}

// split cuts the last piece of a curve in two.
func (c curve) split(t float64) curve {
	if t == 0 {
		return c
	}
	last := c[len(c)-4:]
	first, middle, third := between(last[0], last[1], t), between(last[1], last[2], t), between(last[2], last[3], t)
	before, after := between(first, middle, t), between(middle, third, t)
	return append(slices.Clone(c[:len(c)-3]), first, before, between(before, after, t), after, third, last[3])
}

func (c curve) length() (sum float64) {
	points := c.samples()
	for i := 1; i < len(points); i++ {
		sum += distance(points[i-1], points[i])
	}
	return sum
}

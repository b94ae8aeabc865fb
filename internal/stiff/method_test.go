package stiff

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func asDense(m [stages][stages]float64) *mat.Dense {
	d := mat.NewDense(stages, stages, nil)
	for i := range m {
		d.SetRow(i, m[i][:])
	}
	return d
}

func product(factors ...mat.Matrix) *mat.Dense {
	var p mat.Dense
	p.Product(factors...)
	return &p
}

func TestConstantsMeetTheirDefinitions(t *testing.T) {
	var identity, values, slopes, eigenvalues [stages][stages]float64
	for i, c := range radau.nodes {
		identity[i][i] = 1
		for k := range stages {
			values[i][k], slopes[i][k] = math.Pow(c, float64(k+1)), float64(k+1)*math.Pow(c, float64(k))
		}
	}
	eigenvalues[0][0] = radau.gamma
	for m, lambda := range radau.pairs {
		u, v := 2*m+1, 2*m+2
		eigenvalues[u][u], eigenvalues[u][v] = real(lambda), -imag(lambda)
		eigenvalues[v][u], eigenvalues[v][v] = imag(lambda), real(lambda)
	}
	toStages, toPowers := asDense(radau.toStages), asDense(radau.toPowers)
	for name, sides := range map[string][2]mat.Matrix{
		"toModes inverts toStages":          {product(toStages, asDense(radau.toModes)), asDense(identity)},
		"the polynomial meets the stages":   {product(asDense(values), toPowers), toStages},
		"its slopes at the nodes are T·Λ·W": {product(asDense(slopes), toPowers), product(toStages, asDense(eigenvalues))},
	} {
		if !mat.EqualApprox(sides[0], sides[1], 1e-13) {
			t.Errorf("%s: not so", name)
		}
	}
}

// collocate takes one step, whatever its error, with the stages solved to rounding.
func collocate(t *testing.T, s *Stepper, from, to float64, y []float64) {
	t.Helper()
	s.Reset(from, y)
	if !s.findSlope() || !s.factor(to-from) {
		t.Fatal("cannot start")
	}
	s.guess(to - from)
	for range 60 {
		s.evaluateStages(to)
		s.solveChanges(to - from)
		s.applyChanges()
	}
	s.interpolate(to)
}

func TestOrders(t *testing.T) {
	// Nonlinear, and driven by time.
	exact := func(t float64) float64 { return 2 + math.Sin(t) }
	p := scalar(func(t, y float64) float64 { return math.Cos(t) + 0.3*(exact(t)*exact(t)-y*y) }, nil, 1e-10, 1e-10)
	errors := func(steps int) (atEnd, inside float64) {
		s, y, h := New(p), []float64{2}, 8/float64(steps)
		for k := range steps {
			from := float64(k) * h
			collocate(t, s, from, from+h, y)
			for theta := 0.05; theta < 1; theta += 0.1 {
				s.At(from+theta*h, y)
				inside = max(inside, math.Abs(y[0]-exact(from+theta*h)))
			}
			s.At(from+h, y)
			atEnd = max(atEnd, math.Abs(y[0]-exact(from+h)))
		}
		return atEnd, inside
	}
	coarseEnd, coarseInside := errors(8)
	fineEnd, fineInside := errors(16)
	if order := math.Log2(coarseEnd / fineEnd); math.Abs(order-9) > 0.5 {
		t.Errorf("the steps have order %.2f, want 9", order)
	}
	if order := math.Log2(coarseInside / fineInside); math.Abs(order-6) > 0.3 {
		t.Errorf("the dense output has order %.2f, want 6", order)
	}
}

// One step of y' = zy multiplies y by R(z), which must be at most 1 on the left half-plane and vanish at infinity.
func TestLStability(t *testing.T) {
	for _, angle := range []float64{math.Pi / 2, 1.6, 2, 2.5, math.Pi} {
		for size := 0.01; size < 1e13; size *= 3 {
			a, b := size*math.Cos(angle), size*math.Sin(angle)
			s := New(Problem{
				N: 2, RTol: 1e-8, ATol: 1e-8,
				Derive:   func(_ float64, y, dy []float64) { dy[0], dy[1] = a*y[0]-b*y[1], b*y[0]+a*y[1] },
				Jacobian: &Jacobian{[]int{0, 2, 4}, []int{0, 1, 0, 1}, func(_ float64, _, v []float64) { copy(v, []float64{a, -b, b, a}) }},
			})
			collocate(t, s, 0, 1, []float64{1, 0})
			if r := math.Hypot(s.End()[0], s.End()[1]); !(r <= min(1, 10/size)+1e-14) {
				t.Errorf("|R(%g%+gi)| = %g", a, b, r)
			}
		}
	}
}

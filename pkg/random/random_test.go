package random

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestClassicStreamsStartAtThePublishedSeeds(t *testing.T) {
	for stream, want := range map[*Stream]uint32{
		SMPL(1): 1973272912, SMPL(2): 747177549, SMPL(3): 20464843,
		LCGrand(1): 1973272912, LCGrand(2): 281629770, LCGrand(3): 20006270,
	} {
		if stream.z != want {
			t.Errorf("seed %d, want %d", stream.z, want)
		}
	}
	for _, open := range []func(int) *Stream{SMPL, LCGrand} {
		for _, number := range []int{-1, 0, 14, math.MaxInt - 1} {
			s := open(number)
			for range streamSpacing {
				s.Float64()
			}
			if s.Float64() != open(number+1).Float64() {
				t.Errorf("stream %d does not lead to the next", number)
			}
		}
	}
}

func TestClassicVariatesFollowTheirFormulas(t *testing.T) {
	s, z := SMPL(1), int64(1973272912)
	u := func() float64 {
		z = z * 16807 % (1<<31 - 1)
		return float64(z) * 4.656612875e-10
	}
	same := func(name string, got, want float64) {
		if !(math.Abs(got-want) <= 1e-12*max(1, math.Abs(want))) {
			t.Fatalf("%s: %v, want %v", name, got, want)
		}
	}
	for range 200 {
		same("exponential", s.Exponential(3), -3*math.Log(u()))
		same("int", float64(s.Int(-2, 4)), -2+math.Floor(7*u()))
		same("pick", float64(s.Pick([]float64{0.25, 0.25, 0.25, 0.25})), math.Floor(4*u()))
		same("erlang", s.Erlang(7, 4), -7.0/3*math.Log(u()*u()*u()))
		x, y, w := 0.0, 0.0, 1.0
		for ; w >= 1; w = x*x + y*y {
			x, y = 2*u()-1, 2*u()-1
		}
		w = math.Sqrt(-2 * math.Log(w) / w)
		same("normal", s.Normal(1, 2), 1+2*x*w)
		p := (1 - math.Sqrt(8.0/10)) / 2
		m := 2 / p
		if u() > p {
			m = 2 / (1 - p)
		}
		same("hyperexp", s.Hyperexp(2, 6), -m/2*math.Log(u()))
		same("kept normal", s.Normal(0, 1), y*w)
	}
	if x := s.Erlang(100, 1); math.Abs(x-100) > 5 {
		t.Errorf("10,000 stages: %g", x)
	}
}

func TestZigguratsClose(t *testing.T) {
	for _, z := range []*ziggurat{&exponentialLayers, &normalLayers} {
		top, base := z.width[layers-1]*(1-z.height[layers-1]), z.width[0]*z.height[1]
		if math.Abs(top/base-1) > 1e-9 {
			t.Errorf("the top layer has area %g, the others %g", top, base)
		}
	}
}

// A fault in the wedges or tails of a ziggurat shows only in many fine cells.
func TestZigguratsFitInDetail(t *testing.T) {
	const n, cells = 4_000_000, 400
	s := New(1, 1, "ziggurat")
	for name, tail := range map[string]func() float64{
		"exponential": func() float64 { return math.Exp(-s.Exponential(1)) },
		"normal":      func() float64 { return math.Erfc(math.Abs(s.Normal(0, 1)) / math.Sqrt2) },
	} {
		got, want := make([]float64, cells), make([]float64, cells)
		for range n {
			got[int(cells*math.Sqrt(tail()))]++
		}
		for i := range want {
			want[i] = n * float64(2*i+1) / (cells * cells)
		}
		if p := (distuv.ChiSquared{K: cells - 1}).Survival(stat.ChiSquare(got, want)); p < 1e-3 {
			t.Errorf("%s: p = %g", name, p)
		}
	}
}

func TestNeighboringStreamsAreUnrelated(t *testing.T) {
	const n = 20_000
	seen := map[uint64]bool{}
	for name, open := range map[string]func(i uint64) *Stream{
		"seed":        func(i uint64) *Stream { return New(i, 0, "a") },
		"replication": func(i uint64) *Stream { return New(0, i, "a") },
		"both":        func(i uint64) *Stream { return New(i, i, "a") },
		"path":        func(i uint64) *Stream { return New(1, 1, fmt.Sprintf("cell[%d].service", i)) },
	} {
		first := make([]float64, n+1)
		for i := range first {
			s := open(uint64(i + 1))
			first[i] = s.Float64()
			seen[s.Uint64()] = true
		}
		mean, correlation := stat.Mean(first, nil), stat.Correlation(first[:n], first[1:], nil)
		if math.Abs(mean-0.5) > 4/math.Sqrt(12*n) || math.Abs(correlation) > 4/math.Sqrt(n) {
			t.Errorf("%s: mean %g, correlation %g", name, mean, correlation)
		}
	}
	if len(seen) != 4*(n+1) {
		t.Error("two streams are the same")
	}
}

func TestPickAndIntEdges(t *testing.T) {
	s := New(1, 1, "")
	for range 100 {
		if s.Pick(nil) != -1 || s.Pick([]float64{0, 0}) != -1 || s.Pick([]float64{0, 5e-324, 0}) != 1 || s.Pick([]float64{1, math.Inf(1), 1}) != 1 {
			t.Fatal("picked what has no chance")
		}
		if first := s.Int(math.MinInt, math.MaxInt); s.Int(3, 3) != 3 || s.Int(math.MinInt, math.MaxInt) == first {
			t.Fatal("Int is wrong at the extremes")
		}
	}
}

// The digest is this package's own output. On another processor, the test shows
// that the bits do not depend on it.
func TestBitsAreTheSameOnEveryMachine(t *testing.T) {
	digest := uint64(0)
	for _, s := range []*Stream{New(1, 1, "bits"), SMPL(1), LCGrand(1)} {
		for range 2000 {
			for _, x := range []float64{
				s.Uniform(0.1, 0.7), s.Exponential(0.3), s.Normal(0.1, 0.3), s.NormalAbove(0.1, 0.3, 1.7), s.Lognormal(3, 0.7),
				s.Erlang(0.6, 0.3), s.Hyperexp(0.3, 0.7), s.Triangular(0.1, 0.3, 0.7), s.Weibull(1.3, 0.7), s.Gamma(0.3, 0.7),
				s.Gamma(3.3, 0.7), s.Beta(0.3, 0.7), s.Beta(3, 7), s.Poisson(3.3), s.Poisson(333), s.Binomial(333, 0.3),
			} {
				digest = splitMix(digest ^ math.Float64bits(x))
			}
		}
	}
	if digest != 0x2d7b39a75725fc84 {
		t.Errorf("digest %#x", digest)
	}
}

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		New(1, 2, "desk.service")
	}
}

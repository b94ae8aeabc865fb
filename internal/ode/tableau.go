package ode

// Tableau is an explicit Runge-Kutta method. Its last row gives the new state, and the slope there
// is the first of the next step.
//
// With k[0] the slope at (t, y), stage i has the time t + C[i]*h, or exactly the step's end where
// C[i] is 1. Its state is built from the terms (h*A[i][j])*k[j] whose A is not 0:
//
//	(y + ((first + second) + ...)) + last
//
// so that only one product and one sum wait for the newest slope.
type Tableau struct {
	C []float64
	A [][]float64
	// Error weighs the slopes for the error estimate. It is nil for a fixed method.
	Error []float64
	// Dense weighs the slopes for the quartic term of the dense output, if there is one.
	Dense []float64
	// Probes are the two stages at whose times and states the guards are screened. Euler's method
	// has no stage to offer: both of its probes are at t + 0.5*h and y + (h*0.5)*k[0].
	Probes []int
}

// The coefficients of Dormand and Prince's pair of orders 5 and 4, with stages counted from 0.
const (
	c1, c2, c3, c4 = 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9

	a10                     = 1.0 / 5
	a20, a21                = 3.0 / 40, 9.0 / 40
	a30, a31, a32           = 44.0 / 45, -56.0 / 15, 32.0 / 9
	a40, a41, a42, a43      = 19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729
	a50, a51, a52, a53, a54 = 9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656
	a60, a62, a63, a64, a65 = 35.0 / 384, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84

	e0, e2, e3, e4, e5, e6 = 71.0 / 57600, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40

	// The quartic term of the dense output.
	d0, d2, d3 = -12715105075.0 / 11282082432, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072
	d4, d5, d6 = 701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423
)

// Tableau returns the explicit method that m uses: for Auto and Stiff, that of RK45.
func (m Method) Tableau() Tableau {
	switch m {
	case Euler:
		return Tableau{C: []float64{0, 1}, A: [][]float64{{}, {1}}}
	case RK4:
		return Tableau{
			C:      []float64{0, 0.5, 0.5, 1, 1},
			A:      [][]float64{{}, {0.5}, {0, 0.5}, {0, 0, 1}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}},
			Probes: []int{1, 2},
		}
	}
	return Tableau{
		C: []float64{0, c1, c2, c3, c4, 1, 1},
		A: [][]float64{
			{}, {a10}, {a20, a21}, {a30, a31, a32}, {a40, a41, a42, a43}, {a50, a51, a52, a53, a54},
			{a60, 0, a62, a63, a64, a65},
		},
		Error:  []float64{e0, 0, e2, e3, e4, e5, e6},
		Dense:  []float64{d0, 0, d2, d3, d4, d5, d6},
		Probes: []int{2, 3},
	}
}

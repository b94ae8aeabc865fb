package compile_test

import (
	"math"
	"strings"
	"testing"
)

func TestPulsesInAQuietRunAreNotSteppedOver(t *testing.T) {
	peaked := 1.0 // the mean of sin^200
	for k := 2.0; k <= 200; k += 2 {
		peaked *= (k - 1) / k
	}
	var trials []trial
	for pulse, area := range map[string]float64{
		"exp(-(t - 777)^2)":                                   math.Sqrt(math.Pi),
		"100*exp(-0.5*((t - 777)/0.01)^2)":                    math.Sqrt(2 * math.Pi),
		"exp(-(position - 777)^2)":                            math.Sqrt(math.Pi),
		"1e6/(1 + (1e6*(t - 777))^2)^2":                       math.Pi / 2,
		"100/cosh(100*(t - 777))^2":                           2,
		"tanh(100*(t - 777)) - tanh(100*(t - 778))":           2,
		"1/(1 + exp(9*(777 - t))) - 1/(1 + exp(9*(778 - t)))": 1,
		"max(0, 1 - abs(t - 777))":                            1,
		"sin(pi*t/1000)^200/1000":                             2 * peaked,
		"if(t > 100, exp(-(t - 777)^2), exp(-(t - 50)^2))":    2 * math.Sqrt(math.Pi),
	} {
		model := "vars: {x: 0, position: 0}\nequations: |\n  position' = 1\n  x' = " + pulse + "\nrun: {until: 2000}"
		trials = append(trials, trial{name: pulse, model: model, want: values{"x": area}, within: 5e-7})
	}
	try(t, append(trials, trial{name: "in a condition and a statistic", model: `
vars: {n: 0}
equations: y = exp(-1e4*(t - 777)^2)
events: {when: y > 0.5, do: n += 1}
measures: {top: y.max}
run: {until: 2000}`, want: values{"n": 1, "top": 1}})...)
}

func TestSpikesInAGuardAreSeen(t *testing.T) {
	for _, spike := range []string{
		"1/(x - 3.0033)^2 > 1e10", "1/(1 + (1e6*(x - 3.0033))^2) > 0.5", "1/cosh(1e6*(x - 3.0033)) > 0.5",
		"tanh(1e6*(x - 3.0033)) - tanh(1e6*(x - 3.0034)) > 1", "exp(-(1e6*(x - 3.0033))^2) > 0.5",
	} {
		for _, method := range []string{"auto", "stiff", "rk4, step: 0.01", "euler, step: 0.01"} {
			try(t, trial{name: spike + " " + method, want: values{"n": 1}, model: "vars: {x: 0, n: 0}\nequations: x' = 1\n" +
				"events: {when: " + spike + ", do: n += 1}\nrun: {until: 10, method: " + method + "}"})
		}
	}
}

func TestPulsesAreSeenWhereverTheyAreRead(t *testing.T) {
	shapes := map[string]float64{
		"exp(-U^2)": math.Sqrt(math.Pi), "10^(-U^2)": math.Sqrt(math.Pi / math.Ln10), "max(0, 1 - U^2)": 4.0 / 3, "erf(U) - erf(U - 1)": 2,
		"if(U > 0, U*exp(-U), 0)": 1, "max(U, 0)^2*exp(-max(U, 0))": 2, "1/(1 + U^2)^2": math.Pi / 2,
	}
	readers := map[string]string{
		"directly":             "y' = u",
		"later":                "y' = delay(u, 211.3)",
		"filtered and later":   "z' = 1e3*(u - z); y' = delay(z, 211.3)",
		"beside a large state": "z' = 1e6 + 0*y; y' = u",
	}
	for shape, area := range shapes {
		for name, reader := range readers {
			for _, clock := range []string{"t", "x"} {
				pulse := strings.ReplaceAll(shape, "U", "(1e3*("+clock+" - 377.7))")
				try(t, trial{name: shape + " of " + clock + " " + name, want: values{"y": area, "mean": area / 2000}, within: 2e-5, model: `
vars: {x: 0, y: 0, z: 0}
equations: |
  x' = 1; u = 1e3*(` + pulse + `)
  ` + reader + `
measures: {mean: u.mean}
run: {until: 2000}`})
			}
		}
	}
}

func TestPulsesThatALongStepWouldHide(t *testing.T) {
	peaked := 1.0 // the mean of cos^400
	for k := 2.0; k <= 400; k += 2 {
		peaked *= (k - 1) / k
	}
	try(t,
		trial{name: "in step with the stages", want: values{"y": 45}, within: 1e-5,
			model: "vars: {y: 0}\nequations: y' = if(t >= 500, sin(2*pi*t)^2, 0)\nrun: {until: 590}"},
		trial{name: "from one foot to the other", want: values{"y": 100 * math.Pi * peaked}, within: 1e-5,
			model: "vars: {y: 0}\nequations: y' = ((1 + cos(t))/2)^200\nrun: {start: pi, until: 101*pi}"},
		trial{name: "in a history", want: values{"y": math.Sqrt(math.Pi)},
			model: "vars: {y: 0, x: 0}\nhistory: {x: 100*exp(-(100*(t + 10))^2)}\nequations: y' = delay(x, 500)\nrun: {until: 1000}"},
	)
}

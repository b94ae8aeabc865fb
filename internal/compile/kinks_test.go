package compile_test

import (
	"math"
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

package main

import "math"

// work is a model in the folder models, and the programs that do the same.
type work struct {
	model  string
	rivals []rival
}

type rival struct {
	label  string
	source string  // in the folder peers
	scale  float64 // the share of the work that it does; its time is divided by this
	margin float64 // how far the answers may differ, relatively: some five standard errors, for chance or chaos
}

func (r rival) agrees(ours, theirs float64) bool {
	return math.Abs(ours-theirs) <= r.margin*math.Abs(theirs)
}

const (
	odeint = "odeint.cpp"
	cvode  = "cvode.cpp"
	loops  = "loops.cpp"
	simpy  = "with_simpy.py"
)

func works() []work {
	return []work{
		{"fixed", []rival{{"Boost.odeint", odeint, 1, 0.002}}},
		{"adaptive", []rival{{"Boost.odeint", odeint, 1, 0.002}}},
		{"ensemble", []rival{{"Boost.odeint", odeint, 1, 0.002}}},
		{"functions", []rival{{"Boost.odeint", odeint, 1, 1e-6}}},
		{"guards", []rival{{"Boost.odeint", odeint, 1, 0.03}}},
		{"delay", []rival{{"C++ loop", loops, 1, 1e-3}}},
		{"stiff", []rival{{"CVODE", cvode, 1, 1e-5}}},
		{"hybrid", []rival{{"CVODE", cvode, 1, 1e-4}}},
		{"queue", []rival{{"C++ loop", loops, 1, 0.02}, {"SimPy", simpy, 0.01, 0.15}}},
		{"network", []rival{{"C++ loop", loops, 1, 0.03}, {"SimPy", simpy, 0.04, 0.1}}},
		{"crowd", []rival{{"C++ loop", loops, 1, 0.004}}},
		{"reactions", []rival{{"C++ loop", loops, 1, 0.01}}},
	}
}

// Package report holds the result of running a model, once or many times, and prints it as text or JSON.
package report

import "example.org/simpack/internal/chart"

// Interrupted is the ending of a run that was told to stop. The others are those of sim.Ending.
const Interrupted = "interrupted"

// Result is what a run, or a set of replications, has to show.
type Result struct {
	Model         string
	Time          float64 // when it ended; a mean, with replications
	Ended         string
	Seed          uint64
	Deterministic bool // nothing in the model draws, so the seed means nothing
	Replications  int
	Values        []Value
	Warnings      []string
	Failures      []Failure     // the first of the replications that failed
	Failed        int           // how many did; they are not among Replications
	Error         string        // why it failed, if it did
	Figure        *chart.Figure // nil unless one was asked for
}

// Failure is a replication that failed.
type Failure struct {
	Replication int    `json:"replication"` // from 1
	Error       string `json:"error"`
	Command     string `json:"command,omitempty"` // that repeats it
}

// Value is one number of a result. What is undefined is NaN.
type Value struct {
	Name  string // dotted
	Kind  string // what its owner is, such as "server"; each kind has a table
	Owner string // the dotted name of what it is about, which is its row. The rest of Name is its column.
	Unit  string
	Value float64 // a mean, with replications

	Undefined int  // the number of replications that have no such value, and are not in its mean
	Hidden    bool // it is in the JSON, but not in the tables

	HasSD, HasHalfwidth bool
	SD, Halfwidth       float64 // over the replications; of the 95% interval
}

// Get finds a value by name.
func (r *Result) Get(name string) (Value, bool) {
	for _, v := range r.Values {
		if v.Name == name {
			return v, true
		}
	}
	return Value{}, false
}

// Package worker runs the workbench's models in a process of their own, which can be ended when a model
// takes too much time or memory, whatever it is doing.
//
// The two sides exchange lines of JSON. The supervisor sends a Config, and then jobs, with null to cancel
// the one in hand. For each job the worker sends messages, and then an empty line.
package worker

import (
	"time"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/web/view"
)

// Config is the same for all jobs.
type Config struct {
	Folder, File string // of the user's model; empty if there is none
	Limits       compile.Limits
	Time         time.Duration // for a job
	Megabytes    int
	Draws        bool // Graphviz is set up at once, and not for the first diagram
}

// Job asks for a model to be run.
type Job struct {
	Example string    `json:"example"` // that the text began as; empty for the user's model
	Text    string    `json:"text"`
	Set     []Setting `json:"set"`
	Want    string    `json:"want"` // "csv" or "png"; empty for the view
}

// Setting gives a param another value, for as long as the model's text gives it Own.
type Setting struct {
	Name string `json:"name"`
	Text string `json:"text"`
	Own  string `json:"own"`
}

// Message is news of a job. Only some of its fields are set.
type Message struct {
	Params   []Param           `json:"params,omitzero"`
	Uses     map[string]string `json:"uses,omitzero"` // the stamps of the files that the model names
	Faults   []Fault           `json:"faults,omitempty"`
	Progress *Progress         `json:"progress,omitempty"`
	View     *view.View        `json:"view,omitempty"`
	Diagram  *view.Diagram     `json:"diagram,omitempty"`
	File     []byte            `json:"file,omitempty"`
	Error    string            `json:"error,omitempty"`
}

// Param is what a slider needs.
type Param struct {
	Name  string        `json:"name"`
	Own   string        `json:"own"`   // its expression in the model
	Usual report.Number `json:"usual"` // the value of that
	Value report.Number `json:"value"` // with the settings
}

// Fault is an error in the model. Line is 0 unless it is in the job's own text.
type Fault struct {
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

// Progress tells how far a job has got. Part is 0 if its end is not known.
type Progress struct {
	Part float64 `json:"part"`
	Text string  `json:"text"`
}

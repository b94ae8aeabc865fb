// Package view turns results into the plain data that the report page and the workbench show.
// page/assets/types.js describes the same data to the scripts.
package view

import (
	"fmt"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/diagram"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/sweep"
)

const mostRows = 1000 // of a table

// View is what a run, its replications or a sweep has to show.
type View struct {
	Name        string    `json:"name"`
	Description string    `json:"description"`
	Headline    string    `json:"headline"`
	Error       string    `json:"error,omitempty"`
	Warnings    []string  `json:"warnings,omitempty"`
	Tables      []table   `json:"tables,omitempty"`
	Panels      []panel   `json:"panels,omitempty"`
	Caption     string    `json:"caption,omitempty"` // of the panels
	Timeline    *Timeline `json:"timeline,omitempty"`
}

type table struct {
	Caption string     `json:"caption,omitempty"`
	Rows    [][]string `json:"rows"`
	Left    int        `json:"left"`
}

// OfRun shows a run or its replications.
func OfRun(program *compile.Program, result *report.Result) *View {
	v := &View{Name: program.Name, Description: program.Description, Headline: result.Headline(), Error: result.Error, Warnings: result.Warnings}
	for _, t := range result.Tables() {
		if t.Rows[0][0] == "measure" {
			v.Tables = append([]table{newTable(t, "")}, v.Tables...)
		} else {
			v.Tables = append(v.Tables, newTable(t, ""))
		}
	}
	v.setFigure(result.Figure)
	return v
}

// OfSweep shows a sweep. The program is that of any of its scenarios.
func OfSweep(program *compile.Program, result *sweep.Result) *View {
	v := &View{Name: program.Name, Description: program.Description, Headline: result.Headline(), Warnings: result.Warnings}
	for i, t := range result.Tables() {
		caption := ""
		if i > 0 {
			caption = result.Comparison()
		}
		v.Tables = append(v.Tables, newTable(t, caption))
	}
	figure, _ := result.Figure() // the command has added its warnings to the result
	v.setFigure(figure)
	return v
}

func newTable(t report.Table, caption string) table {
	if rows := len(t.Rows) - 1; rows > mostRows {
		t.Rows, caption = t.Rows[:1+mostRows], fmt.Sprintf("%s The first %d of %d rows; --json gives all.", caption, mostRows, rows)
	}
	return table{caption, t.Rows, t.Left}
}

// Diagram is a model's picture, or the reason why it has none.
type Diagram struct {
	SVG  string `json:"svg,omitempty"`
	Note string `json:"note,omitempty"`
}

// Draw lays a diagram out.
func Draw(d *diagram.Diagram) *Diagram {
	picture, err := d.Draw()
	if err != nil {
		return &Diagram{Note: "No diagram is shown: " + err.Error() + "."}
	}
	return &Diagram{SVG: picture.SVG()}
}

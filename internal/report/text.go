package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.org/simpack/internal/expr"
)

const (
	lineWidth  = 110
	mostRows   = 40 // of one table, measures apart
	mostCopies = 6  // of one thing; of more, the first and last are shown
)

// WriteText prints the report: a line on the run, a table for each kind of thing, the measures, and the warnings.
func (r *Result) WriteText(w io.Writer) error {
	parts := []string{r.Headline() + "\n"}
	for _, g := range r.grids() {
		parts = append(parts, g.String())
	}
	if len(r.Warnings) > 0 {
		parts = append(parts, WarningText(r.Warnings))
	}
	_, err := io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

// WarningText gives the warnings, one to a line.
func WarningText(warnings []string) string {
	var text strings.Builder
	for _, warning := range warnings {
		text.WriteString("warning: " + Printable(warning) + "\n")
	}
	return text.String()
}

// Headline says what was run, and how it ended.
func (r *Result) Headline() string {
	verb := map[string]string{
		"until": "ran to", "stop": "stopped at", "idle": "came to rest at", "drained": "drained at",
		"failed": "failed at", "": "is at", Interrupted: "was interrupted at",
	}[r.Ended]
	line := fmt.Sprintf("%s %s time %s", Printable(r.Model), cmp.Or(verb, "ended at"), Format(r.Time))
	if r.Replications != 1 || r.Failed > 0 {
		if r.Replications == 0 {
			return fmt.Sprintf("%s finished no replication (seed %d)", Printable(r.Model), r.Seed)
		}
		if r.Ended == Interrupted || r.Ended == "failed" || r.Ended == "incomplete" {
			line = Printable(r.Model) + ", in part"
		}
		return line + fmt.Sprintf(" (means of %d replications ± 95%% half-widths, seed %d)", r.Replications, r.Seed)
	}
	if r.Deterministic {
		return line
	}
	if slices.ContainsFunc(r.Values, func(v Value) bool { return v.HasHalfwidth }) {
		return line + fmt.Sprintf(" (± 95%% half-widths by batch means, seed %d)", r.Seed)
	}
	return line + fmt.Sprintf(" (seed %d)", r.Seed)
}

// Tables gives every value, in a table for each kind of thing, whatever its size.
func (r *Result) Tables() (tables []Table) {
	for _, g := range r.grids() {
		tables = append(tables, g.table(g.owners, g.columns))
	}
	return tables
}

// A grid is the values of one kind, by owner and statistic.
type grid struct {
	kind            string
	owners, columns []string
	cells           map[string]map[string]string
	units           map[string]string // by owner
}

func (r *Result) grids() (grids []*grid) {
	measured := slices.ContainsFunc(r.Values, func(v Value) bool { return v.Kind == "measure" })
	for _, v := range r.Values {
		if v.Hidden {
			continue
		}
		i := slices.IndexFunc(grids, func(g *grid) bool { return g.cells[v.Owner] != nil && !g.isMeasures() })
		if i < 0 || v.Kind == "measure" {
			i = slices.IndexFunc(grids, func(g *grid) bool { return g.kind == v.Kind })
		}
		if i < 0 {
			i, grids = len(grids), append(grids, &grid{kind: v.Kind, cells: map[string]map[string]string{}, units: map[string]string{}})
		}
		grids[i].add(v)
		if v.HasSD && !measured && v.Name == v.Owner { // with no measures, these are the results
			grids[i].put(v.Owner, "sd(value)", formatDigits(v.SD, 3))
		}
	}
	if i := slices.IndexFunc(grids, (*grid).isMeasures); i >= 0 {
		grids = slices.Concat(grids[:i], grids[i+1:], grids[i:i+1]) // last, where the eye is
	}
	return grids
}

func (g *grid) isMeasures() bool { return g.kind == "measure" }

func (g *grid) add(v Value) {
	row := cmp.Or(v.Owner, v.Name)
	column := cmp.Or(strings.TrimPrefix(strings.TrimPrefix(v.Name, row), "."), "value")
	text := Format(v.Value)
	if v.HasSD {
		text = FormatInterval(v.Value, v.Halfwidth)
	} else if v.HasHalfwidth { // a single run keeps its digits, so that it can be checked against another
		if _, halfwidth, ok := strings.Cut(FormatInterval(v.Value, v.Halfwidth), " ± "); ok {
			text += " ± " + halfwidth
		}
	}
	if v.Unit != "" && column == "value" {
		g.units[row] = " (" + v.Unit + ")"
	}
	g.put(row, column, text)
	if v.HasSD && g.isMeasures() {
		g.put(row, "sd", formatDigits(v.SD, 3))
	}
}

func (g *grid) put(row, column, text string) {
	if g.cells[row] == nil {
		g.cells[row] = map[string]string{}
		g.owners = append(g.owners, row)
	}
	if !slices.Contains(g.columns, column) {
		g.columns = append(g.columns, column)
	}
	g.cells[row][column] = text
}

func (g *grid) table(owners, columns []string) Table {
	rows := [][]string{append([]string{g.kind}, columns...)}
	for _, owner := range owners {
		row := []string{owner + g.units[owner]}
		for _, column := range columns {
			row = append(row, g.cells[owner][column])
		}
		rows = append(rows, row)
	}
	return Table{Rows: rows}
}

// String breaks a table that is too wide into several, and cuts one that is too long.
func (g *grid) String() string {
	owners, note := g.shown(), ""
	if len(owners) < len(g.owners) {
		note = fmt.Sprintf("and %d more, which --json gives\n", len(g.owners)-len(owners))
	}
	columns := slices.DeleteFunc(slices.Clone(g.columns), func(column string) bool {
		return !slices.ContainsFunc(owners, func(owner string) bool { return g.cells[owner][column] != "" })
	})
	widths := g.table(owners, columns).widths()
	var parts []string
	for from := 0; from < len(columns); {
		to, used := from+1, widths[0]+2+widths[from+1]
		for ; to < len(columns) && used+2+widths[to+1] <= lineWidth; to++ {
			used += 2 + widths[to+1]
		}
		parts = append(parts, g.table(owners, columns[from:to]).String())
		from = to
	}
	return strings.Join(parts, "\n") + note
}

// shown folds copies, and then cuts what is still too long.
func (g *grid) shown() []string {
	if g.isMeasures() {
		return g.owners
	}
	copies := map[string][]string{}
	for _, owner := range g.owners {
		name := expr.WithoutIndexes(owner)
		copies[name] = append(copies[name], owner)
	}
	owners := slices.DeleteFunc(slices.Clone(g.owners), func(owner string) bool {
		all := copies[expr.WithoutIndexes(owner)]
		return len(all) > mostCopies && owner != all[0] && owner != all[len(all)-1]
	})
	if len(owners) > mostRows {
		return owners[:mostRows/2]
	}
	return owners
}

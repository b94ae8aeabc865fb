package sweep

import (
	"cmp"
	"slices"
	"strings"

	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/internal/table"
)

// What a column holds, if not the values of a param.
const (
	nameColumn    = "(name)"
	ignoredColumn = "(ignored)"
)

// ReadScenarios crosses the design with the rows of a CSV file. Its headings are params, but for one
// column of names and any of notes. An empty cell leaves a param as the model has it.
func (d *Design) ReadScenarios(file string, data []byte) error {
	settable, err := d.settable()
	if err != nil {
		return err
	}
	sheet, err := table.ReadCSV(file, data, slices.Concat(settable, []string{"scenario", "name"})...)
	if err != nil {
		return err
	}
	columns, err := readHeadings(sheet, settable)
	if err != nil {
		return err
	}
	var scenarios []experiment.Scenario
	named := map[string]bool{}
	for row := range sheet.Rows {
		s, err := readRow(sheet, row, columns)
		if err != nil {
			return err
		}
		if named[s.Name] {
			return source.Errorf(sheet.Cell(row, slices.Index(columns, nameColumn)).Pos, "there is already a scenario called %q", s.Name)
		}
		named[s.Name], scenarios = s.Name != "", append(scenarios, s)
	}
	if err := d.List(scenarios); err != nil {
		return source.Errorf(sheet.Header[0].Pos, "%v", err)
	}
	return nil
}

func (d *Design) settable() ([]string, error) {
	program, err := d.model.Compile(d.options)
	if err != nil {
		return nil, err
	}
	defer program.Close()
	names := program.Settable()
	for _, name := range names {
		names = append(names, expr.WithoutIndexes(name))
	}
	for _, key := range spec.RunKeys() {
		names = append(names, "run."+key.Name)
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

// readHeadings gives, for each column, the param that it sets or what else it holds.
func readHeadings(sheet *table.Sheet, settable []string) (columns []string, err error) {
	if sheet.Header == nil {
		return nil, source.Errorf(sheet.Rows[0][0].Pos, "the file needs a header that names the params")
	}
	for i, cell := range sheet.Header {
		var holds string
		switch found := table.Match(cell.Text, settable); {
		case len(found) == 1:
			holds = settable[found[0]]
		case len(found) > 1:
			return nil, source.Errorf(cell.Pos, "%q may be %s or %s; spell it as the model does", cell.Text, settable[found[0]], settable[found[1]])
		case table.Match(cell.Text, []string{"scenario", "name", "label"}) != nil:
			holds = nameColumn
		case table.Match(cell.Text, []string{"note", "notes", "comment", "comments", "remark", "remarks", "description"}) != nil || cell.Text == "" && (i == 0 || isBlank(sheet, i)):
			holds = ignoredColumn
		case slices.Contains(settable, "run."+cell.Text):
			return nil, source.Errorf(cell.Pos, "the model has no param %q; for the run key, write run.%s", cell.Text, cell.Text)
		default:
			hint := cmp.Or(source.Hint(cell.Text, settable), `; a column of names is headed "scenario", and one of remarks "notes"`)
			return nil, source.Errorf(cell.Pos, "the model has no param %q%s", cell.Text, hint)
		}
		if twin := slices.Index(columns, holds); twin >= 0 && holds != ignoredColumn {
			return nil, source.Errorf(cell.Pos, "columns %d and %d both give %s; remove one", twin+1, i+1, strings.Trim(holds, "()"))
		}
		columns = append(columns, holds)
	}
	if !slices.ContainsFunc(columns, func(holds string) bool { return holds != nameColumn && holds != ignoredColumn }) {
		return nil, source.Errorf(sheet.Header[0].Pos, "no column is headed by a param")
	}
	return columns, nil
}

func isBlank(sheet *table.Sheet, column int) bool {
	for row := range sheet.Rows {
		if sheet.Cell(row, column).Text != "" {
			return false
		}
	}
	return true
}

func readRow(sheet *table.Sheet, row int, columns []string) (s experiment.Scenario, err error) {
	for i, holds := range columns {
		switch cell := sheet.Cell(row, i); {
		case holds == ignoredColumn || cell.Text == "":
		case holds == nameColumn:
			s.Name = cell.Text
		default:
			text, err := sheet.Expression(row, i)
			if err != nil {
				return s, err
			}
			s.Set = append(s.Set, experiment.Setting{Name: holds, Text: text, Pos: cell.Pos})
		}
	}
	return s, nil
}

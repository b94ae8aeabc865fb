package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/cases"

	"example.org/simpack/internal/source"
)

// Sheet is the table in a CSV file, without the titles, comments and empty rows around it.
// It is not safe for concurrent use.
type Sheet struct {
	Header []Cell   // nil if the file has none
	Rows   [][]Cell // at least one; a row may be shorter than the header, so read it with Cell

	separator byte
	width     int
	marks     []evidence // for each column, and last for the whole file; made when first needed
}

// ReadCSV reads a file in any encoding, separated by commas, semicolons, tabs, bars or spaces.
// The header is the row that has most of the expected headings; failing that, the row above the first numbers.
// The error is a source.Error.
func ReadCSV(file string, data []byte, expected ...string) (*Sheet, error) {
	text, err := source.Decode(file, data)
	if err != nil {
		return nil, err
	}
	split := newSplitter(file, text)
	rows, err := split.rows(math.MaxInt)
	if err != nil {
		return nil, err
	}
	s := &Sheet{separator: split.separator}
	header, first := findHeader(rows, expected)
	end := source.Pos{File: file, Line: 1, Column: 1}
	if header >= 0 {
		s.Header, end = rows[header].cells, rows[header].cells[0].Pos
	}
	for _, r := range rows[first:] {
		if !r.comment {
			s.Rows = append(s.Rows, r.cells)
		}
	}
	if len(s.Rows) == 0 {
		return nil, source.Errorf(end, "the file has no rows of data")
	}
	return s, s.checkWidth()
}

// findHeader gives the index of the header, or -1, and that of the first row that may be data.
func findHeader(rows []row, expected []string) (header, first int) {
	const lowest = 200 // a header is not looked for below this many rows
	wanted := map[string]bool{}
	for _, name := range expected {
		wanted[fold(name)] = name != ""
	}
	header, most := -1, 0
	for i, r := range rows[:min(len(rows), lowest)] {
		if header >= 0 && r.isData() {
			break
		}
		found := 0
		for _, cell := range r.cells {
			if wanted[fold(cell.Text)] {
				found++
			}
		}
		// Of two rows that do equally well, the upper is a title, unless it is nothing but headings.
		title := found > 0 && found == most && !r.comment && countNumbers(r.cells) == 0 &&
			(most < len(rows[header].cells) || len(rows[header].cells) < len(r.cells) || rows[header].comment)
		if found > most || title {
			header, most = i, found
		}
	}
	if header >= 0 {
		return header, header + 1
	}
	return guessHeader(rows)
}

// isData reports whether a row starts with a number, or has two.
func (r row) isData() bool {
	return !r.comment && (countNumbers(r.cells[:1]) == 1 || countNumbers(r.cells) > 1)
}

// guessHeader goes up from the first row of data past rows that hold any number,
// so that a faulty first row is reported and not dropped.
func guessHeader(rows []row) (header, first int) {
	first = slices.IndexFunc(rows, row.isData)
	if first < 0 {
		first = slices.IndexFunc(rows, func(r row) bool { return !r.comment && countNumbers(r.cells) > 0 })
	}
	if first < 0 {
		header = slices.IndexFunc(rows, func(r row) bool { return !r.comment && len(r.cells) >= len(rows[len(rows)-1].cells) })
		return header, header + 1
	}
	for i := first - 1; i >= 0; i-- {
		switch r := rows[i]; {
		case r.comment:
		case countNumbers(r.cells) > 0:
			first = i
		case len(r.cells) > 1 || len(rows[first].cells) == 1:
			return i, i + 1
		default:
			return -1, first // a title
		}
	}
	return -1, first
}

// checkWidth refuses a cell under no heading: it is the sign of a row that was cut in the wrong place.
func (s *Sheet) checkWidth() error {
	reference := "the header"
	if s.width = len(s.Header); s.Header == nil {
		s.width, reference = len(s.Rows[0]), "the first row"
	}
	for _, cells := range s.Rows {
		switch {
		case len(cells) > s.width && s.separator == ',':
			return source.Errorf(cells[s.width].Pos, "this row has %d cells, but %s has %d; "+
				"a comma inside a number or an expression needs quotes around the cell, or semicolons between cells", len(cells), reference, s.width)
		case len(cells) > s.width:
			return source.Errorf(cells[s.width].Pos, "this row has %d cells, but %s has %d; give each column a heading", len(cells), reference, s.width)
		case len(cells) < s.width && s.Header == nil:
			return source.Errorf(cells[0].Pos, "this row has fewer cells than the first, which has %d; add a header if that is meant", s.width)
		}
	}
	return nil
}

// fold makes headings equal that differ only in case, spacing or pasted characters.
func fold(heading string) string {
	return cases.Fold().String(strings.Join(strings.Fields(source.Retype(heading)), " "))
}

// Match gives the indexes of the names that a heading may stand for: those spelt exactly so,
// or else those that differ from it only in case and spacing.
func Match(heading string, names []string) []int {
	var exact, loose []int
	folded := fold(heading)
	for i, name := range names {
		if name == heading {
			exact = append(exact, i)
		} else if fold(name) == folded {
			loose = append(loose, i)
		}
	}
	if exact != nil {
		return exact
	}
	return loose
}

// Cell gives a cell of a data row; past the end of a short row it is empty.
func (s *Sheet) Cell(row, column int) Cell {
	cells := s.Rows[row]
	if column < len(cells) {
		return cells[column]
	}
	return Cell{Pos: cells[len(cells)-1].Pos}
}

// Column finds a heading. The error is a source.Error.
func (s *Sheet) Column(heading string) (int, error) {
	if s.Header == nil {
		return 0, source.Errorf(s.Rows[0][0].Pos, "there is no column %q: the file has no header above its numbers", heading)
	}
	var headings []string
	for _, cell := range s.Header {
		headings = append(headings, cell.Text)
	}
	switch found := Match(heading, headings); len(found) {
	case 0:
		hint := source.Hint(heading, headings)
		if hint == "" {
			hint = fmt.Sprintf("; the headings are %s", source.Excerpt(strings.Join(headings, ", ")))
		}
		return 0, source.Errorf(s.Header[0].Pos, "there is no column %q%s", heading, hint)
	case 1:
		return found[0], nil
	default:
		return 0, source.Errorf(s.Header[found[1]].Pos, "columns %d and %d are both headed %q; rename one", found[0]+1, found[1]+1, heading)
	}
}

func (s *Sheet) describe(column int) string {
	if column < len(s.Header) && s.Header[column].Text != "" {
		return fmt.Sprintf("the column %q", source.Excerpt(s.Header[column].Text))
	}
	return fmt.Sprintf("column %d", column+1)
}

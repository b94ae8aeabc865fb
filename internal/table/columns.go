package table

import (
	"strings"
	"unicode"

	"example.org/simpack/internal/source"
)

// Columns reads a table's points from the columns of a CSV file that are headed x and y. An empty heading
// stands for the first column that is not taken. The points are checked as New checks them. The error is a source.Error.
func Columns(file string, data []byte, x, y string) (xs, ys []float64, err error) {
	s, err := ReadCSV(file, data, x, y)
	if err != nil {
		return nil, nil, err
	}
	columns, err := s.pair([2]string{x, y})
	if err != nil {
		return nil, nil, err
	}
	if s.Header != nil && len(s.Rows) > 1 && isUnit(s.Cell(0, columns[0]).Text) && isUnit(s.Cell(0, columns[1]).Text) {
		s.Rows = s.Rows[1:]
	}
	var values [2][]float64
	for row := range s.Rows {
		for side, column := range columns {
			value, err := s.Number(row, column)
			if err != nil {
				return nil, nil, err
			}
			values[side] = append(values[side], value)
		}
	}
	if fault := checkPoints(values[0], values[1]); fault != nil {
		return nil, nil, source.Errorf(s.Cell(fault.Index, columns[0]).Pos, "%s", fault.Message)
	}
	return values[0], values[1], nil
}

// pair finds the columns of x and y.
func (s *Sheet) pair(headings [2]string) (columns [2]int, err error) {
	columns = [2]int{-1, -1}
	for side, heading := range headings {
		if heading != "" {
			if columns[side], err = s.Column(heading); err != nil {
				return columns, err
			}
		}
	}
	for side := range columns {
		for next := s.firstColumn(); columns[side] < 0; next++ {
			if next >= s.width {
				return columns, source.Errorf(s.Rows[0][0].Pos, "a table needs two columns, separated by commas, semicolons or tabs, but this file has one")
			}
			if next != columns[1-side] {
				columns[side] = next
			}
		}
	}
	return columns, nil
}

// firstColumn passes over an empty margin, and the unheaded row numbers that pandas and R write before two or more columns.
func (s *Sheet) firstColumn() int {
	first := 0
	for first+2 < s.width && (s.Header != nil && s.Header[first].Text == "" || s.Header == nil && s.Cell(0, first).Text == "") {
		first++
	}
	return first
}

// isUnit reports whether a cell under the header may be a unit, such as "m3/s", "1/h" or "-", and not a faulty number.
func isUnit(text string) bool {
	text = strings.TrimPrefix(strings.TrimLeft(text, "(["), "1/")
	digit, letter := strings.IndexFunc(text, unicode.IsDigit), strings.IndexFunc(text, unicode.IsLetter)
	return digit < 0 || 0 <= letter && letter < digit
}

package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"example.org/simpack/internal/source"
)

// A mark is the character before a number's decimals; 0 if it is not known.
type mark byte

// A reading is what a cell is worth if the decimal mark is a point, and if it is a comma; NaN if it is no number then.
type reading struct{ point, comma float64 }

func (r reading) isNumber() bool { return !math.IsNaN(r.point) || !math.IsNaN(r.comma) }

// shows gives the decimal mark that the cell proves, if it proves one.
func (r reading) shows() mark {
	switch {
	case !r.isNumber():
	case math.IsNaN(r.comma):
		return '.'
	case math.IsNaN(r.point):
		return ','
	}
	return 0
}

func read(text string) reading {
	if !strings.ContainsFunc(text, unicode.IsDigit) {
		return reading{math.NaN(), math.NaN()}
	}
	if strings.Trim(text, "0123456789.,-+eE") != "" {
		text = source.Retype(text)
	}
	return reading{readWith(text, '.', ','), readWith(text, ',', '.')}
}

var grouped = source.Pattern(`^[-+]?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+)$`)

func readWith(text string, decimal, thousands byte) float64 {
	whole, decimals, hasDecimals := strings.Cut(text, string(decimal))
	if strings.ContainsAny(whole, " '"+string(thousands)) {
		if !grouped().MatchString(whole) {
			return math.NaN()
		}
		whole = strings.Map(func(r rune) rune {
			if r == ' ' || r == '\'' || r == rune(thousands) {
				return -1
			}
			return r
		}, whole)
	}
	if text = whole; hasDecimals {
		text += "." + decimals
	}
	if strings.Trim(text, "0123456789.-+eE") != "" { // ParseFloat also takes nan, inf and 0x10
		return math.NaN()
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

func countNumbers(cells []Cell) int {
	count := 0
	for _, cell := range cells {
		if read(cell.Text).isNumber() {
			count++
		}
	}
	return count
}

// An evidence is which decimal marks some cells prove.
type evidence struct{ point, comma bool }

func (e *evidence) add(m mark) {
	e.point, e.comma = e.point || m == '.', e.comma || m == ','
}

// decimalMark settles what 1,234 or 1.234 means in a column: by the column's other numbers, or else
// the file's, or else by the custom that goes with the separator. It gives 0 if these leave it open.
func (s *Sheet) decimalMark(column int, text string) mark {
	if s.marks == nil {
		s.marks = make([]evidence, s.width+1)
		for _, cells := range s.Rows {
			for i, cell := range cells {
				shown := read(cell.Text).shows()
				s.marks[i].add(shown)
				s.marks[s.width].add(shown)
			}
		}
	}
	// A stray "1,5" in a column of labels says nothing against the points of a comma-separated file.
	seen := s.marks[column]
	if seen == (evidence{}) && (s.separator != ',' || strings.Contains(text, ",")) {
		seen = s.marks[s.width]
	}
	switch {
	case seen.point && seen.comma:
	case seen.point:
		return '.'
	case seen.comma:
		return ','
	case s.separator == ';' && strings.Contains(text, ","):
		return ','
	case s.separator != ';' && strings.Contains(text, "."):
		return '.'
	}
	return 0
}

// Number gives the value of a cell. The error is a source.Error.
func (s *Sheet) Number(row, column int) (float64, error) {
	cell := s.Cell(row, column)
	r := read(cell.Text)
	if !r.isNumber() {
		return 0, s.notANumber(cell, column)
	}
	decimal := r.shows()
	if decimal == 0 && r.point != r.comma {
		if decimal = s.decimalMark(column, cell.Text); decimal == 0 {
			return 0, source.Errorf(cell.Pos, "%s is ambiguous: it may be %g or %g; write numbers without thousands separators, or add a decimal (%[1]s0)",
				cell.Text, min(r.point, r.comma), max(r.point, r.comma))
		}
	}
	if decimal == ',' {
		return r.comma, nil
	}
	return r.point, nil
}

// Expression gives a cell as the model language writes it: a number in its plain form, and anything else as it stands.
// The error, a source.Error, is for what a spreadsheet would mean otherwise.
func (s *Sheet) Expression(row, column int) (string, error) {
	cell := s.Cell(row, column)
	// To a spreadsheet (5) is -5, and #N/A and n/a no value, but the model language would read 5, a comment and a quotient.
	bracketed := strings.HasPrefix(cell.Text, "(") && strings.HasSuffix(cell.Text, ")") && read(strings.Trim(cell.Text, "()")).isNumber()
	if bracketed || noValue().MatchString(cell.Text) || strings.HasSuffix(cell.Text, "%") || date().MatchString(cell.Text) {
		return "", s.notANumber(cell, column)
	}
	if !read(cell.Text).isNumber() {
		return cell.Text, nil
	}
	value, err := s.Number(row, column)
	if value == math.Trunc(value) && math.Abs(value) < 1e15 {
		return strconv.FormatFloat(value, 'f', -1, 64), err
	}
	return strconv.FormatFloat(value, 'g', -1, 64), err
}

var (
	dateOrTime = source.Pattern(`^\d+(:\d\d|[-/.]\d+[-/.]\d+)`)
	date       = source.Pattern(`^(\d{4}-\d\d-\d\d|\d\d?/\d\d?/(19|20)\d\d)$`) // also a difference or a quotient
	noValue    = source.Pattern(`(?i)^(#.*|n/a|nan|-)$`)
)

func (s *Sheet) notANumber(cell Cell, column int) error {
	text, hint := cell.Text, ""
	switch {
	case text == "":
		return source.Errorf(cell.Pos, "%s is empty in this row; fill it in or delete the row", s.describe(column))
	case strings.HasSuffix(text, "%"):
		hint = "; write 5% as 0.05"
	case dateOrTime().MatchString(text):
		hint = "; give a date or time as a number, such as hours from the start"
	case read(strings.TrimSuffix(text, "-")).isNumber(), read(strings.Trim(text, "()")).isNumber():
		hint = "; write a negative number with the minus sign in front"
	}
	return source.Errorf(cell.Pos, "%q in %s is not a number%s", source.Excerpt(text), s.describe(column), hint)
}

package table

import (
	"slices"
	"strings"
	"unicode/utf8"

	"example.org/simpack/internal/source"
)

// Cell is one field, without its quotes and the spaces around it.
type Cell struct {
	Text string
	Pos  source.Pos
}

// A splitter cuts text into rows. Unlike encoding/csv it allows spaces around quotes, splits at runs
// of spaces, counts columns in characters, and does not let a quotation mark in a comment open a field.
type splitter struct {
	rest      string
	pos       source.Pos
	separator byte
	width     int // of the last row, as a guess at the next
}

// A row has no empty cells at its end.
type row struct {
	cells   []Cell
	comment bool // it began with "#", as the header that NumPy writes does
}

// rows gives up to most rows that are not empty.
func (s splitter) rows(most int) ([]row, error) {
	var rows []row
	for s.rest != "" && len(rows) < most {
		r, err := s.row()
		if err != nil {
			return rows, err
		}
		if len(r.cells) > 0 {
			rows = append(rows, r)
		}
	}
	return rows, nil
}

func (s *splitter) row() (row, error) {
	r := row{cells: make([]Cell, 0, s.width)}
	s.skipSpaces()
	// A spreadsheet writes #N/A and #### for values that are missing, and those must not vanish as comments.
	if strings.HasPrefix(s.rest, "# ") || strings.HasPrefix(s.rest, "## ") || strings.HasPrefix(s.rest, "#\n") {
		r.comment = true
		s.advance(strings.IndexAny(s.rest, " \n"))
	}
	for more := true; more; {
		cell, err := s.cell(!r.comment)
		if err != nil {
			return r, err
		}
		r.cells = append(r.cells, cell)
		more = s.rest != "" && s.rest[0] != '\n'
		s.advance(min(1, len(s.rest)))
	}
	for len(r.cells) > 0 && r.cells[len(r.cells)-1].Text == "" {
		r.cells = r.cells[:len(r.cells)-1]
	}
	s.width = len(r.cells)
	return r, nil
}

// cell reads up to the next separator or line end.
func (s *splitter) cell(quotes bool) (Cell, error) {
	s.skipSpaces()
	cell := Cell{Pos: s.pos}
	if quotes && strings.HasPrefix(s.rest, `"`) {
		end := closingQuote(s.rest)
		if end < 0 {
			return cell, source.Errorf(cell.Pos, "this quotation mark is never closed")
		}
		cell.Text = strings.ReplaceAll(s.rest[1:end], `""`, `"`)
		s.advance(end + 1)
		if tail := s.rest[:s.fieldLength()]; strings.Contains(cell.Text, "\n") && strings.TrimSpace(tail) != "" {
			return cell, source.Errorf(cell.Pos, "this quotation mark is never closed, and would swallow the rows up to line %d", s.pos.Line)
		}
	}
	length := s.fieldLength()
	cell.Text = strings.TrimFunc(cell.Text+s.rest[:length], source.IsBlank)
	s.advance(length)
	return cell, nil
}

func (s *splitter) fieldLength() int {
	for i := range len(s.rest) {
		if s.rest[i] == s.separator || s.rest[i] == '\n' {
			return i
		}
	}
	return len(s.rest)
}

func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}

func (s *splitter) skipSpaces() {
	after := strings.TrimLeftFunc(s.rest, func(r rune) bool {
		return source.IsBlank(r) && r != '\n' && (r != '\t' || s.separator != '\t')
	})
	s.advance(len(s.rest) - len(after))
}

func (s *splitter) advance(length int) {
	passed := s.rest[:length]
	if i := strings.LastIndexByte(passed, '\n'); i >= 0 {
		s.pos.Line, s.pos.Column = s.pos.Line+strings.Count(passed, "\n"), 1
		passed = passed[i+1:]
	}
	s.pos.Column += utf8.RuneCountInString(passed)
	s.rest = s.rest[length:]
}

// newSplitter takes the separator from Excel's "sep=" line, or else picks the one that makes the best table.
func newSplitter(file, text string) splitter {
	s := splitter{rest: text, pos: source.Pos{File: file, Line: 1, Column: 1}, separator: ','}
	first, _, _ := strings.Cut(text, "\n")
	if declared, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `" `)), "sep="); ok && len(declared) == 1 && isSeparator(declared[0]) {
		s.separator = declared[0]
		s.advance(len(first))
		return s
	}
	best, most := s, [2]int{}
	for _, s.separator = range []byte(separators) {
		// Spaces also stand inside cells, so they separate only a table of plain numbers that nothing else does.
		fit, plain := s.fit()
		if slices.Compare(fit[:], most[:]) > 0 && (s.separator != ' ' || plain && most[0] == 0) {
			best, most = s, fit
		}
	}
	return best
}

// separators are in order of preference: a comma is the likeliest to be part of a cell.
const separators = "\t;,| "

func isSeparator(c byte) bool { return strings.IndexByte(separators, c) >= 0 }

// fit counts, among the first rows that the separator cuts at all, the numbers and the rows of the commonest width.
// It also reports whether the last of those rows is all numbers.
func (s splitter) fit() (fit [2]int, plain bool) {
	const sample = 200
	rows, _ := s.rows(sample)
	widths := map[int]int{}
	for _, r := range rows {
		if r.comment {
			continue
		}
		numbers := countNumbers(r.cells)
		plain = numbers == len(r.cells)
		if len(r.cells) > 1 {
			widths[len(r.cells)]++
			fit = [2]int{fit[0] + numbers, max(fit[1], widths[len(r.cells)])}
		}
	}
	return fit, plain
}

package record

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// CSV writes a table cell by cell, without allocating. The first error sticks, and EndRow and Flush give it.
type CSV struct {
	out *bufio.Writer
	row []byte
	n   int // cells in the row so far
}

// NewCSV starts a table.
func NewCSV(w io.Writer) *CSV { return &CSV{out: bufio.NewWriterSize(w, 64<<10)} }

func (c *CSV) next() {
	if c.n++; c.n > 1 {
		c.row = append(c.row, ',')
	}
}

// Text adds cells of text. One that a spreadsheet would run as a formula gets an apostrophe in front.
func (c *CSV) Text(cells ...string) {
	for _, text := range cells {
		c.next()
		if isFormula(text) {
			text = "'" + text
		}
		if strings.ContainsAny(text, ",;\"\t\r\n") {
			text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
		c.row = append(c.row, text...)
	}
}

func isFormula(text string) bool {
	if _, err := strconv.ParseFloat(text, 64); err == nil && !strings.ContainsAny(text, "nN") {
		return false // -1 is a number, but -inf is not
	}
	for _, char := range text {
		if strings.ContainsRune("=+-@\t\r＝＋－＠", char) {
			return true
		}
		if !unicode.IsSpace(char) {
			break
		}
	}
	return false
}

// Numbers adds cells that read back as the same float64. NaN is an empty cell.
func (c *CSV) Numbers(cells ...float64) {
	for _, v := range cells {
		c.next()
		if !math.IsNaN(v) {
			c.row = AppendNumber(c.row, v)
		}
	}
}

// AppendNumber writes the shortest text that reads back as v, with an exponent only if v is very large or small.
func AppendNumber(text []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case v == 0:
		return append(text, '0')
	case math.IsInf(v, 1):
		return append(text, "inf"...)
	case math.IsInf(v, -1):
		return append(text, "-inf"...)
	case size < 1e-5 || size >= 1e15:
		return strconv.AppendFloat(text, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}

// EndRow finishes a row.
func (c *CSV) EndRow() error {
	c.row = append(c.row, '\n')
	_, err := c.out.Write(c.row)
	c.row, c.n = c.row[:0], 0
	return err
}

// Flush writes what is buffered.
func (c *CSV) Flush() error { return c.out.Flush() }

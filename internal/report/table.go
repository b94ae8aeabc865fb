package report

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Table is rows of text, the first being the heading.
type Table struct {
	Rows [][]string
	Left int // the number of columns, after the first, that hold words rather than numbers
}

func (t Table) widths() (widths []int) {
	for _, row := range t.Rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], displayWidth(cell))
		}
	}
	return widths
}

// String aligns the columns: words to the left and numbers to the right.
func (t Table) String() string {
	var text strings.Builder
	widths := t.widths()
	for _, row := range t.Rows {
		line := ""
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-displayWidth(cell))
			if i <= t.Left {
				line += Printable(cell) + padding + "  "
			} else {
				line += padding + Printable(cell) + "  "
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}

// displayWidth counts the columns of a terminal.
func displayWidth(text string) (columns int) {
	for _, char := range text {
		switch kind := width.LookupRune(char).Kind(); {
		case unicode.Is(unicode.Mn, char):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// Printable keeps a user's text from steering a terminal.
func Printable(text string) string {
	return strings.Map(func(char rune) rune {
		if unicode.IsControl(char) {
			return ' '
		}
		return char
	}, text)
}

// Format writes a number to six digits, or with all of its whole part. What is undefined is a dash.
func Format(v float64) string { return formatDigits(v, 6) }

func formatDigits(v float64, digits int) string {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return "-"
	case math.IsInf(v, 0):
		return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(v, 'g', -1, 64), "+"))
	case v == 0:
		return "0"
	case size >= math.Pow10(digits)-0.5 && size < 1e15:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}

// FormatInterval writes "mean ± halfwidth", both down to the second digit of the half-width.
func FormatInterval(mean, halfwidth float64) string {
	if !(halfwidth > 1e-12*math.Abs(mean)) || math.IsInf(halfwidth, 0) {
		return Format(mean)
	}
	decimals := 1 - int(math.Floor(math.Log10(halfwidth)))
	if decimals > 7 || halfwidth > 1e12 {
		digits := int(math.Floor(math.Log10(max(math.Abs(mean), halfwidth)))) + decimals
		return strconv.FormatFloat(mean, 'e', digits, 64) + " ± " + strconv.FormatFloat(halfwidth, 'e', 1, 64)
	}
	decimals = max(decimals, 0)
	return strconv.FormatFloat(mean, 'f', decimals, 64) + " ± " + strconv.FormatFloat(halfwidth, 'f', decimals, 64)
}

// WithUnit labels a quantity, whose unit may be empty.
func WithUnit(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

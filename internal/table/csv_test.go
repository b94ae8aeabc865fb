package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"example.org/simpack/internal/source"
)

const tidy = "time,flow\n0,1.5\n10,-2.25\n2000,1234.5\n"

func savedForms() map[string]string {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(tidy, ",", "\t"))
	return map[string]string{
		"tidy":                tidy,
		"mark and CRLF":       "\uFEFF" + strings.ReplaceAll(tidy, "\n", "\r\n"),
		"Unicode text":        wide,
		"Windows-1252":        "D\xe9bit\n" + tidy,
		"title":               "Flow, as measured\nRows,3\n,\n" + tidy + ",\n  \n",
		"comments":            "# a 5\" pipe, \"old\n" + tidy + "# 3000,1\n",
		"fence":               "```csv\n" + tidy + "```\n",
		"units":               "time,flow\nh,m3/s\n0,1.5\n10,-2.25\n2000,1234.5",
		"padded":              " TIME , \"Flow\" ,\n0, 1.5,\n\n 10 ,\u00a0−2.25,\n2e3,\"1,234.5\",\n",
		"decimal commas":      "Flow, daily\nSite 1, pump 2\ntime;flow\n0;1,5\n10;-2,25\n2.000;1.234,5\n",
		"spaced thousands":    "time\tflow\n0\t1,5\n10\t-2,25\n2 000\t1\u00a0234,5\n",
		"declared":            "sep=|\n" + strings.ReplaceAll(tidy, ",", "|"),
		"aligned":             "# time flow\n   0    1.5\n  10  -2.25\n2000 1234.5\n",
		"row numbers":         ",time,flow\n0,0,1.5\n1,10,-2.25\n2,2000,1234.5\n",
		"notes":               "time,flow,note\n0,1.5,\"a;b\nc\"\n１０,-2.25\n2000,1234.5,5\" pipe\n",
		"quoted with a comma": "time,flow\n0,\"1,5\"\n10,\"-2,25\"\n2000,\"1234,5\"\n",
	}
}

func TestFilesAsSaved(t *testing.T) {
	for name, text := range savedForms() {
		for _, headings := range [][2]string{{"time", "flow"}, {"", ""}, {"", "flow"}} {
			xs, ys, err := Columns("f.csv", []byte(text), headings[0], headings[1])
			if err != nil || !slices.Equal(xs, []float64{0, 10, 2000}) || !slices.Equal(ys, []float64{1.5, -2.25, 1234.5}) {
				t.Errorf("%s, %q: %v, %v, %v", name, headings, xs, ys, err)
			}
		}
	}
}

func TestThreeDecimals(t *testing.T) {
	for text, want := range map[string]float64{
		"x,y\n0,1.234":            1.234,
		"x;y\n0;1,234":            1.234,
		"x;y\n0.5;1.234":          1.234,
		"x;y\n0,5;1.234":          1234,
		"x\ty\n0\t1.234":          1.234,
		"x,y\n0.5,\"1,234\"":      1234,
		"x,y,z\n0,1.234,\"1,5\"":  1.234,
		"x\ty\n0\t1,234\n1\t0,75": 1.234,
	} {
		if _, ys, err := Columns("f.csv", []byte(text), "x", "y"); err != nil || ys[0] != want {
			t.Errorf("%q: %v, %v; want %g", text, ys, err, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                             "1:1: the file has no rows",
		"x,y\n":                        "1:1: the file has no rows",
		"x,why\n0,1":                   `1:1: there is no column "y"; the headings are x, why`,
		"0,1\n1,2":                     "1:1: there is no column \"x\": the file has no header",
		"x,y,y\n0,1,2":                 "1:5: columns 2 and 3 are both",
		"x,y\n0,1,5":                   "2:5: this row has 3 cells",
		"x,y\n0,1\n1,":                 `3:1: the column "y" is empty`,
		"x,y\nabout 0,1\n1,2":          `2:1: "about 0" in the column "x" is not a number`,
		"x,y\n0,1\n#N/A,2":             `3:1: "#N/A"`,
		"x,y\n0,NaN":                   `2:3: "NaN"`,
		"x,y\n0,1e999":                 `2:3: "1e999"`,
		"x,y\n0,5%":                    "as 0.05",
		"x,y\n08:00,5%\n09:00,1":       "2:1: \"08:00\" in the column \"x\" is not a number; give a date",
		"x,y\n0,(5)":                   "minus sign in front",
		"x;y\n0;1.234":                 "2:3: 1.234 is ambiguous: it may be 1.234 or 1234",
		"x,y\n0,\"1,234\"":             "2:3: 1,234 is ambiguous",
		"x,y\n2,1\n\n1,1":              "4:1: a table's points must be in order",
		"x,y\n0,\"1\n":                 "2:3: this quotation mark is never closed",
		"x,y,z\n0,1,\"a\n1,2,\"b\"\n":  "2:5: this quotation mark is never closed",
		"PK\x03\x04 a zipped workbook": "workbook",
	} {
		_, _, err := Columns("f.csv", []byte(text), "x", "y")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestNoRowIsDroppedForAHeader(t *testing.T) {
	if xs, _, err := Columns("f.csv", []byte("Flow\n0,1\n1,2\n"), "", ""); err != nil || len(xs) != 2 {
		t.Errorf("with no header: %v, %v", xs, err)
	}
	for _, text := range []string{"O,1\n1,2\n", "x,y\nO,1\n1,2\n", "0,1,5\n1,2\n"} {
		if xs, ys, err := Columns("f.csv", []byte(text), "", ""); err == nil {
			t.Errorf("%q gives %v, %v", text, xs, ys)
		}
	}
}

func TestScenarios(t *testing.T) {
	s, err := ReadCSV("s.csv", []byte("Plans\n\nService;RATE\nuniform(1, 2);0,5\n3;1 000 000\n"), "rate", "service", "servers")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for row := range s.Rows {
		for column := range s.Header {
			text, _ := s.Expression(row, column)
			got = append(got, text)
		}
	}
	if want := []string{"uniform(1, 2)", "0.5", "3", "1000000"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := Match("K", []string{"k", "K"}); !slices.Equal(got, []int{1}) {
		t.Errorf("the exact spelling should win, but got %v", got)
	}
}

func TestCellsThatAnExpressionWouldMisread(t *testing.T) {
	for _, text := range []string{"(2.25)", "#DIV/0!", "2024-01-02", "1/2/2024"} {
		s, _ := ReadCSV("s.csv", []byte("a,b\n1,"+text), "a", "b")
		if got, err := s.Expression(0, 1); err == nil {
			t.Errorf("%s passes as %q", text, got)
		}
	}
}

func FuzzColumns(f *testing.F) {
	for _, text := range savedForms() {
		f.Add([]byte(text), "flow")
	}
	f.Fuzz(func(t *testing.T, data []byte, y string) {
		xs, ys, err := Columns("f.csv", data, "", y)
		if fault := (source.Error{}); err != nil && (!errors.As(err, &fault) || fault.Pos.Line < 1 || fault.Pos.Column < 1) {
			t.Fatalf("an error with no position: %v", err)
		}
		if err == nil && (len(xs) == 0 || len(xs) != len(ys) || !slices.IsSorted(xs)) {
			t.Fatalf("bad points: %v, %v", xs, ys)
		}
	})
}

func BenchmarkColumns(b *testing.B) {
	data := []byte("time,flow,note\n")
	for i := range 100_000 {
		data = fmt.Appendf(data, "%d,%.3f,ok\n", i, float64(i%977)/7)
	}
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		if _, _, err := Columns("f.csv", data, "time", "flow"); err != nil {
			b.Fatal(err)
		}
	}
}

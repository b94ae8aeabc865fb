package legacy

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"testing"
)

var studyRow = regexp.MustCompile("(?m)^\\| (?:`(.+?)` )?\\| `(.+?)` \\| (\\S+) \\| (\\S+) \\| (\\S+) \\| (\\w?)")

// TestCaseStudies holds the manual's table to what simpack gives, and to its rule that a disagreement has a note.
func TestCaseStudies(t *testing.T) {
	const replications = 50
	page, err := os.ReadFile("../../docs/case-studies.md")
	if err != nil {
		t.Fatal(err)
	}
	files, rows := samples(t, "*"), studyRow.FindAllStringSubmatch(string(page), -1)
	if len(rows) == 0 {
		t.Fatal("the page has no table")
	}
	var got values
	for _, row := range rows {
		if row[1] != "" {
			got = run(t, files[row[1]], replications)
		}
		figure := func(column int) float64 { x, _ := strconv.ParseFloat(row[column], 64); return x }
		printed, mean, sd := figure(3), figure(4), figure(5)
		expect(t, got, values{row[2]: mean}, 4.5*sd/math.Sqrt(replications))
		if math.Abs(printed-mean) > 2*sd && row[6] == "" {
			t.Errorf("%s needs a note", row[0])
		}
	}
}

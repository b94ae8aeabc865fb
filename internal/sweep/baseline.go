package sweep

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/source"
)

// First, as a baseline, is the first scenario.
const First = "first"

// Compare chooses the baseline: a scenario's name, a row from 1, or name=value,... If that leaves some
// axes open, each scenario is compared with the one that agrees with it on those.
func (d *Design) Compare(text string) error {
	d.baseline = slices.Repeat([]int{-1}, len(d.Axes))
	for i, points := range d.points {
		d.baseline[i] = slices.IndexFunc(points, func(s experiment.Scenario) bool { return s.Name != "" && s.Name == text })
		if d.baseline[i] >= 0 {
			return nil
		}
	}
	if strings.Contains(text, "=") {
		return d.compareWithSettings(text)
	}
	row, err := strconv.Atoi(text)
	switch {
	case text == First:
		row = 1
	case err != nil:
		return fmt.Errorf("no scenario has that name%s", d.hint(text))
	case len(d.Axes) == 1 && d.Axes[0].Name != "" && slices.ContainsFunc(d.Axes[0].Values, func(v string) bool { return canonical(v) == canonical(text) }):
		return d.compareWithSettings(d.Axes[0].Name + "=" + text)
	case row < 1 || row > d.size():
		return fmt.Errorf("the rows are numbered from 1 to %d", d.size())
	}
	d.baseline = places(d.Axes, row-1)
	return nil
}

func (d *Design) hint(text string) string {
	if hint := source.Hint(text, d.Axes[0].Values); hint != "" {
		return hint
	}
	return "; give a name from the scenario column, a row's number, or name=value"
}

func (d *Design) compareWithSettings(text string) error {
	fits := make([][]int, len(d.points))
	for _, pair := range splitList(text) {
		name, value, _ := strings.Cut(pair, "=")
		if name = strings.TrimSpace(name); !d.varied[name] {
			return fmt.Errorf("%s is not varied", name)
		}
		axis := slices.IndexFunc(d.points, func(points []experiment.Scenario) bool {
			return slices.ContainsFunc(points, func(s experiment.Scenario) bool { return s.Text(name) != "" })
		})
		var left []int
		for i, point := range d.points[axis] {
			if canonical(point.Text(name)) == canonical(value) && (fits[axis] == nil || slices.Contains(fits[axis], i)) {
				left = append(left, i)
			}
		}
		if fits[axis] = left; left == nil {
			return errors.New("it is not among the scenarios")
		}
		d.baseline[axis] = left[0]
	}
	for _, left := range fits {
		if len(left) > 1 {
			return fmt.Errorf("%d scenarios fit it; name more of its params, or give its row", len(left))
		}
	}
	return nil
}

func (d *Design) baselineOf(row int) (baseline int) {
	for i, place := range places(d.Axes, row) {
		if d.baseline[i] >= 0 {
			place = d.baseline[i]
		}
		baseline = baseline*len(d.points[i]) + place
	}
	return baseline
}

// order lists the rows as they are worked on: each baseline just before those compared with it.
func (d *Design) order() []int {
	rows, ranks := make([]int, d.size()), make([]int, d.size())
	for row := range rows {
		rows[row] = row
		if d.baseline != nil {
			if ranks[row] = 2 * d.baselineOf(row); ranks[row] != 2*row {
				ranks[row]++
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return ranks[a] - ranks[b] })
	return rows
}

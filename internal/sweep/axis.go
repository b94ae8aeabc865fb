package sweep

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/record"
	"example.org/simpack/internal/source"
)

// ParseAxis reads name=1,2,5. An item of the list is an expression, from:to or from:to:step.
func ParseAxis(text string) (experiment.Axis, error) {
	name, list, _ := strings.Cut(source.Retype(text), "=")
	axis := experiment.Axis{Name: strings.TrimSpace(name)}
	if axis.Name == "" || strings.TrimSpace(list) == "" {
		return axis, errors.New("write name=1,2,5 or name=from:to:step")
	}
	for _, item := range splitList(list) {
		switch {
		case item == "":
			return axis, errors.New("a value is missing between the commas")
		case strings.Contains(item, "=") && !strings.ContainsAny(item, "(<>!"):
			return axis, errors.New("give each param a --vary of its own")
		case strings.Contains(item, ":"):
			values, err := expandRange(item, MostScenarios-len(axis.Values))
			if err != nil {
				return axis, err
			}
			axis.Values = append(axis.Values, values...)
		default:
			axis.Values = append(axis.Values, item)
		}
	}
	return axis, nil
}

// splitList cuts at the commas that are outside brackets.
func splitList(text string) (items []string) {
	depth, from := 0, 0
	for i, char := range text {
		switch {
		case char == '(' || char == '[':
			depth++
		case char == ')' || char == ']':
			depth--
		case char == ',' && depth <= 0:
			items, from = append(items, strings.TrimSpace(text[from:i])), i+1
		}
	}
	return append(items, strings.TrimSpace(text[from:]))
}

// expandRange counts in exact decimals, so that 0:1:0.1 has 0.3 and ends at 1.
func expandRange(text string, most int) (values []string, err error) {
	parts := strings.Split(text, ":")
	if len(parts) > 3 {
		return nil, fmt.Errorf("%s is no range; write from:to:step", text)
	}
	numbers := [3]*big.Rat{2: big.NewRat(1, 1)}
	for i, part := range parts {
		x, ok := Number(part)
		if !ok {
			return nil, fmt.Errorf("a range is made of plain numbers, and %q is not one", part)
		}
		numbers[i], _ = new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	}
	from, to, step := numbers[0], numbers[1], numbers[2]
	if step.Sign() == 0 {
		return nil, fmt.Errorf("the step of %s is 0", text)
	}
	span := new(big.Rat).Sub(to, from)
	if span.Sign() < 0 {
		step.Neg(step.Abs(step))
	}
	steps, _ := span.Quo(span, step).Float64()
	switch {
	case steps < 0:
		return nil, fmt.Errorf("the step of %s leads away from its end", text)
	case steps > 0 && steps < 1:
		return nil, fmt.Errorf("the step of %s is longer than the range; the order is from:to:step", text)
	case steps >= float64(most):
		return nil, fmt.Errorf("%s makes more than the limit of %d scenarios", text, MostScenarios)
	}
	for range int(steps+1e-9) + 1 {
		x, _ := from.Float64()
		values = append(values, string(record.AppendNumber(nil, x)))
		from.Add(from, step)
	}
	return values, nil
}

// Number gives the value of a setting that is a plain, finite number.
func Number(text string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return x, err == nil && math.Abs(x) <= math.MaxFloat64 && !strings.ContainsAny(text, "xX")
}

// canonical makes settings equal that are the same number, or differ only in spacing.
func canonical(text string) string {
	if x, ok := Number(text); ok {
		return string(record.AppendNumber(nil, x))
	}
	return strings.Join(strings.Fields(text), "")
}

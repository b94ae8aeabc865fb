package report

import (
	"encoding/json"
	"io"
	"math"
	"slices"

	"example.org/simpack/internal/record"
)

// Number is a float64 that is null in JSON unless it is finite.
type Number float64

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) { return n.appendTo(nil), nil }

func (n Number) appendTo(text []byte) []byte {
	if v := float64(n); !math.IsNaN(v) && !math.IsInf(v, 0) {
		return record.AppendNumber(text, v)
	}
	return append(text, "null"...)
}

// A column is one figure of each value that has it, as a JSON object in the order of the model.
type column struct {
	values []Value
	pick   func(Value) (float64, bool)
}

// IsZero reports whether no value has the figure.
func (c column) IsZero() bool {
	return !slices.ContainsFunc(c.values, func(v Value) bool { _, ok := c.pick(v); return ok })
}

func (c column) MarshalJSON() ([]byte, error) {
	text := []byte{'{'}
	for _, v := range c.values {
		number, ok := c.pick(v)
		if !ok {
			continue
		}
		if len(text) > 1 {
			text = append(text, ',')
		}
		name, _ := json.Marshal(v.Name) // a string always encodes
		text = Number(number).appendTo(append(append(text, name...), ':'))
	}
	return append(text, '}'), nil
}

// MarshalJSON gives the form that --json prints.
func (r *Result) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Model        string    `json:"model"`
		Time         Number    `json:"time"`
		Ended        string    `json:"ended"`
		Seed         uint64    `json:"seed"`
		Replications int       `json:"replications"`
		Values       column    `json:"values"`
		SD           column    `json:"sd"`
		Halfwidth    column    `json:"halfwidth"`
		Undefined    column    `json:"undefined,omitzero"`
		Failed       int       `json:"failed,omitempty"`
		Failures     []Failure `json:"failures,omitempty"`
		Warnings     []string  `json:"warnings,omitempty"`
		Error        string    `json:"error,omitempty"`
	}{
		r.Model, Number(r.Time), r.Ended, r.Seed, r.Replications,
		column{r.Values, func(v Value) (float64, bool) { return v.Value, true }},
		column{r.Values, func(v Value) (float64, bool) { return v.SD, v.HasSD }},
		column{r.Values, func(v Value) (float64, bool) { return v.Halfwidth, v.HasHalfwidth }},
		column{r.Values, func(v Value) (float64, bool) { return float64(v.Undefined), v.Undefined > 0 }},
		r.Failed, r.Failures, r.Warnings, r.Error,
	})
}

// WriteJSON prints the result, one value to a line.
func (r *Result) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}

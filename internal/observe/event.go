package observe

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"example.org/simpack/internal/report"
)

// Event is an entry of a trace: what happened, and how it left the run.
type Event struct {
	Number   int           `json:"n"` // 0 is the start
	Time     report.Number `json:"time"`
	What     string        `json:"event"`
	Notes    []string      `json:"notes,omitempty"`
	Changed  Readings      `json:"changed,omitempty"`
	States   []string      `json:"states,omitempty"`
	Queues   []Queue       `json:"queues,omitempty"`
	Calendar []Due         `json:"calendar,omitempty"`
	Pending  int           `json:"pending"`
}

// Due is an entry of the calendar.
type Due struct {
	Time report.Number `json:"time"`
	What string        `json:"event"`
}

func (d Due) String() string { return FormatTime(float64(d.Time)) + " " + d.What }

// Queue is the tokens at a node, or the holders of a resource: how many, and the IDs of the first.
type Queue struct {
	Name       string  `json:"name"`
	Waiting    int     `json:"waiting"`
	Serving    int     `json:"serving"`
	Blocked    int     `json:"blocked"`
	WaitingIDs []int64 `json:"waiting_ids,omitempty"`
	ServingIDs []int64 `json:"serving_ids,omitempty"`
	BlockedIDs []int64 `json:"blocked_ids,omitempty"`
}

func (q Queue) String() string {
	var parts []string
	list := func(what string, count int, ids []int64) {
		if count > 0 {
			parts = append(parts, what+" "+strings.Trim(fmt.Sprint(ids), "[]")+andMore(count-len(ids)))
		}
	}
	list("serving", q.Serving, q.ServingIDs)
	list("blocked", q.Blocked, q.BlockedIDs)
	list("waiting", q.Waiting, q.WaitingIDs)
	return q.Name + ": " + strings.Join(parts, ", ")
}

func andMore(count int) string {
	if count <= 0 {
		return ""
	}
	return fmt.Sprintf(" and %d more", count)
}

// Reading is a named value.
type Reading struct {
	Name  string
	Value float64
}

func (r Reading) String() string { return r.Name + " = " + report.Format(r.Value) }

// Readings is an object in JSON.
type Readings []Reading

// MarshalJSON implements json.Marshaler.
func (all Readings) MarshalJSON() ([]byte, error) {
	object := map[string]report.Number{}
	for _, r := range all {
		object[r.Name] = report.Number(r.Value)
	}
	return json.Marshal(object)
}

// FormatTime writes enough digits to tell events apart.
func FormatTime(t float64) string { return strconv.FormatFloat(t, 'g', 10, 64) }

// WriteJSON writes the event on one line.
func (e *Event) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(e)
}

// Summary says what happened and what it changed.
func (e *Event) Summary() string {
	text := fmt.Sprintf("t = %s  %s\n", FormatTime(float64(e.Time)), report.Printable(e.What))
	for _, note := range e.Notes {
		text += "  " + report.Printable(note) + "\n"
	}
	return text + labelled("changed", joined(e.Changed, ", "))
}

// WriteText writes the summary, and then the states, queues and calendar.
func (e *Event) WriteText(w io.Writer) error {
	var text strings.Builder
	text.WriteString(e.Summary() + labelled("states", strings.Join(e.States, ", ")))
	for _, q := range e.Queues {
		text.WriteString(labelled("queue", q.String()))
	}
	text.WriteString(labelled("calendar", joined(e.Calendar, "; ")+andMore(e.Pending-len(e.Calendar))) + "\n")
	_, err := io.WriteString(w, text.String())
	return err
}

func labelled(label, text string) string {
	if text == "" {
		return ""
	}
	return fmt.Sprintf("  | %-8s  %s\n", label, report.Printable(text))
}

func joined[T fmt.Stringer](items []T, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return strings.Join(texts, separator)
}

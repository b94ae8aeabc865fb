// Package source holds what every reader of a user's file needs: decoding,
// positions, collected errors and spelling hints.
package source

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Pos is a place in a file. Line and Column count from 1, Column in characters;
// 0 means unknown.
type Pos struct {
	File         string
	Line, Column int
}

// String gives "file:line:column", leaving out what is unknown.
func (p Pos) String() string {
	var parts []string
	if p.File != "" {
		parts = append(parts, p.File)
	}
	if p.Line > 0 {
		parts = append(parts, strconv.Itoa(p.Line))
		if p.Column > 0 {
			parts = append(parts, strconv.Itoa(p.Column))
		}
	}
	return strings.Join(parts, ":")
}

// Error is one fault in a file.
type Error struct {
	Pos     Pos
	Message string
}

// Errorf makes an Error.
func Errorf(pos Pos, format string, args ...any) Error {
	return Error{pos, fmt.Sprintf(format, args...)}
}

func (e Error) Error() string {
	if where := e.Pos.String(); where != "" {
		return where + ": " + e.Message
	}
	return e.Message
}

// Errors collects faults, so that a user sees all of them at once. The zero value is empty.
type Errors struct {
	list []Error
	seen map[Error]bool
}

var copyIndex = Pattern(`\[\d+\]`)

// Add records a fault. A repeat, such as each copy of a part gives, is dropped, also if it names another copy.
func (e *Errors) Add(pos Pos, format string, args ...any) {
	fault := Errorf(pos, format, args...)
	gist := Error{pos, copyIndex().ReplaceAllString(fault.Message, "[]")}
	if e.seen[gist] {
		return
	}
	if e.seen == nil {
		e.seen = map[Error]bool{}
	}
	e.seen[gist] = true
	e.list = append(e.list, fault)
}

// Len is the number of distinct faults.
func (e *Errors) Len() int { return len(e.list) }

// List gives the faults in order of file, line and column.
func (e *Errors) List() []Error {
	list := slices.Clone(e.list)
	slices.SortStableFunc(list, func(a, b Error) int {
		return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column)
	})
	return list
}

// Err is nil if there are no faults, and otherwise e.
func (e *Errors) Err() error {
	if len(e.list) == 0 {
		return nil
	}
	return e
}

// maxShown keeps a file of the wrong kind from filling the terminal.
const maxShown = 100

// Error gives one fault a line.
func (e *Errors) Error() string {
	var lines []string
	for i, fault := range e.List() {
		if i == maxShown {
			lines = append(lines, fmt.Sprintf("and %d more", len(e.list)-i))
			break
		}
		lines = append(lines, fault.Error())
	}
	return strings.Join(lines, "\n")
}

// Excerpt shortens a user's text to a length that suits a message.
func Excerpt(text string) string {
	const most = 60
	count := 0
	for i, r := range text {
		if count++; count > most || r == '\n' {
			return text[:i] + "..."
		}
	}
	return text
}

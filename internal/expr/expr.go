// Package expr parses the expressions, actions and equations of a model. It knows syntax only:
// what a name means is the compiler's business. Every offset counts bytes into the text given.
package expr

import (
	"slices"
	"unicode"
)

const (
	// maxNesting bounds brackets, signs, powers and ifs inside one another.
	maxNesting = 200
	// maxHeight bounds a tree, so that whoever walks it may recurse. A sum of n terms is n high:
	// balancing it would change how it rounds.
	maxHeight = 25000
)

// Kind says which fields of an Expr are in use.
type Kind uint8

// The kinds of expression.
const (
	Number Kind = iota // Value
	Name               // Path; true, false, pi, inf and t are names too
	Unary              // Op ("-" or "not") and one of Args
	Binary             // Op (+ - * / ^ < <= > >= == != and or) and two Args
	Call               // Path and Args; if(c, a, b) is a call too
	Chain              // a range such as a < x <= b: Ops[i] stands between Args[i] and Args[i+1]
)

// Expr is a node of an expression's tree.
type Expr struct {
	Kind   Kind
	Offset int // of its first character
	Value  float64
	Op     string
	Ops    []string
	Path   []Segment
	Args   []*Expr
	Text   string // as written, but with pasted characters retyped and no enclosing brackets

	height int
}

// Segment is one step of a dotted name: cell[i-1].u has two. Primes stay in Name.
type Segment struct {
	Name   string
	Offset int
	Index  *Expr // nil if there is none
}

// Error is a syntax error.
type Error struct {
	Offset  int
	Message string
}

func (e *Error) Error() string { return e.Message }

// IsName reports whether text has the form of one name, with no dots or primes. It may still be reserved.
func IsName(text string) bool {
	for i, r := range text {
		if !continuesName(r) || i == 0 && !startsName(r) {
			return false
		}
	}
	return text != ""
}

// IsReserved reports whether the language keeps name for itself.
func IsReserved(name string) bool {
	return isKeyword(name) || slices.Contains([]string{"t", "pi", "inf", "token", "network", "index", "true", "false"}, name)
}

func isKeyword(word string) bool {
	switch word {
	case "and", "or", "not", "if", "then", "else":
		return true
	}
	return false
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) || '₀' <= r && r <= '₉'
}

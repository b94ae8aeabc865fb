package legacy

import (
	"fmt"
	"strings"

	"example.org/simpack/internal/source"
)

// The words of the dialect, and those of full GPSS that it lacks.
const (
	gpssWords  = "SIMULATE END STORAGE START GENERATE ADVANCE PRIORITY SEIZE RELEASE ENTER LEAVE QUEUE DEPART TRANSFER TERMINATE"
	otherWords = "ALTER ASSEMBLE ASSIGN BUFFER BVARIABLE CLEAR COUNT EQU EXAMINE EXECUTE FAVAIL FUNAVAIL FUNCTION FVARIABLE GATE " +
		"GATHER HELP INDEX INITIAL JOB JOIN LINK LOGIC LOOP MARK MATCH MATRIX MSAVEVALUE PREEMPT PRINT QTABLE REALLOCATE REMOVE " +
		"RESET RETURN RMULT SAVAIL SAVEVALUE SCAN SELECT SPLIT SUNAVAIL TABLE TABULATE TEST TRACE UNLINK UNTRACE VARIABLE"
)

func isOneOf(words, word string) bool {
	for known := range strings.FieldsSeq(words) {
		if strings.EqualFold(known, word) {
			return true
		}
	}
	return false
}

var (
	gpssName     = source.Pattern(`^[\pL\d_]+`)
	generateLine = source.Pattern(`(?im)^[ \t]*generate[ \t]+(?:\d|rv)`)
	// notAComment matches the start of an operand, be it one of full GPSS: FN$EXPO, P1, RVTRI(1,2,3), &MEAN, *2.
	notAComment = source.Pattern(`(?i)^(?:[-+*.,(]?\.?\d|[,−]|&\pL|[\pL\d]+[$(*]|rv(?:uni|expo|norm|erl)\b|(?:p[bfhl]?|x[bfhl]?|v|fn|rn|mp?|a?c|q|n|k)\d+\b)`)
)

// startsAsGPSS reports whether the first line is a statement, or a slip for one in a text that plainly has others.
func startsAsGPSS(text string) bool {
	line, _, _ := strings.Cut(text, "\n")
	words := append(strings.Fields(line), "", "")
	if words[0] == "" || gpssName().FindString(words[0]) != words[0] {
		return false
	}
	return isOneOf(gpssWords, words[0]) || isOneOf(gpssWords, words[1]) || generateLine().MatchString(text)
}

// A statement is one line of a GPSS program. Which operands are set depends on its word.
type statement struct {
	word       string // in capitals
	label      item
	pos        source.Pos
	name       item    // the facility, storage, queue, or label transferred to
	time       item    // as an expression
	value      float64 // a count, capacity, priority or probability
	both       bool
	above, end string // the comments above it and at its end
}

// A gpssLine reads one statement, and keeps its first fault.
type gpssLine struct {
	cursor
	statement
	fault *source.Error
}

// readGPSS gives the statements up to END, and the comments that follow the last.
func readGPSS(m *model, text string) (statements []statement, tail string) {
	var comments []string
	for _, c := range lines(m.start.File, text) {
		if comment, ok := strings.CutPrefix(c.rest, "*"); ok {
			comments = append(comments, strings.TrimPrefix(comment, " "))
			continue
		}
		if len(statements)+m.errs.Len() == maxStatements {
			m.errs.Add(c.pos, "the program is longer than the limit of %d statements", maxStatements)
			break
		}
		l := gpssLine{cursor: c}
		if l.read(); l.fault != nil {
			m.errs.Add(l.fault.Pos, "%s", l.fault.Message)
			continue
		}
		l.above, comments = strings.Join(comments, "\n"), nil
		if statements = append(statements, l.statement); l.statement.word == "END" {
			break
		}
	}
	return statements, strings.Join(comments, "\n")
}

func (l *gpssLine) fail(pos source.Pos, format string, args ...any) {
	if l.fault == nil {
		l.fault = &source.Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
	}
}

func (l *gpssLine) nextWord() item {
	pos := l.cursor.pos
	word := l.cursor.word()
	l.skipSpaces()
	return item{word, pos}
}

func (l *gpssLine) read() {
	word := l.nextWord()
	if !isOneOf(gpssWords, word.text) {
		l.label, word = word, l.nextWord()
		if !isOneOf(gpssWords, word.text) {
			l.refuse(l.label, word)
			return
		}
		if gpssName().FindString(l.label.text) != l.label.text {
			l.fail(l.label.pos, "%q cannot be a label, which takes letters, digits and _; a comment line starts with *", source.Excerpt(l.label.text))
		}
	}
	l.statement.word, l.statement.pos = strings.ToUpper(word.text), word.pos
	before := len(l.rest)
	l.operands()
	if len(l.rest) < before && l.rest != "" {
		if after := l.cursor; l.accept(",") {
			l.fail(after.pos, "%s takes no further operand in miniGPSS", l.statement.word)
		} else if l.takeWhile(source.IsBlank) == "" && l.rest[0] != ';' {
			l.fail(after.pos, "unexpected %s after the operands of %s; a comment needs a space before it", l.found(), l.statement.word)
		}
	}
	if l.fault != nil && isOneOf(otherWords, l.label.text) && l.statement.word != "STORAGE" {
		l.fault.Message += fmt.Sprintf(" (%s is read as a label, since miniGPSS has no such block)", strings.ToUpper(l.label.text))
	}
	l.end = strings.TrimLeft(l.rest, "; \t")
}

// refuse names the statement on a line whose first two words are none of the dialect's.
func (l *gpssLine) refuse(first, second item) {
	known := strings.Fields(gpssWords)
	for _, word := range []item{second, first} {
		if isOneOf(otherWords, word.text) && (word == first || l.rest != "" || !isOneOf(otherWords, first.text)) {
			l.fail(word.pos, "%s is a statement of full GPSS that miniGPSS does not have", strings.ToUpper(word.text))
		}
	}
	for _, word := range []item{first, second} {
		if hint := source.Hint(word.text, known); hint != "" {
			l.fail(word.pos, "unknown statement %q%s", source.Excerpt(word.text), hint)
		}
	}
	l.fail(first.pos, "unknown statement %q; miniGPSS has %s", source.Excerpt(strings.TrimSpace(first.text+" "+second.text)), strings.Join(known, ", "))
}

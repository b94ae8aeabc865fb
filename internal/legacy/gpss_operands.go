package legacy

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/source"
)

func (l *gpssLine) operands() {
	switch word := l.statement.word; word {
	case "STORAGE":
		l.storage()
	case "START":
		l.value = l.whole("the count of START", 1)
	case "PRIORITY":
		l.value = l.whole("the priority", 0)
	case "TERMINATE":
		if notAComment().MatchString(l.rest) {
			l.value = l.whole("the count of TERMINATE", 0)
		}
	case "GENERATE", "ADVANCE":
		if l.time.pos = l.cursor.pos; word == "GENERATE" || notAComment().MatchString(l.rest) {
			l.time.text = l.duration()
		}
	case "SEIZE", "RELEASE", "ENTER", "LEAVE", "QUEUE", "DEPART":
		l.name = l.identifier("a name after " + word)
	case "TRANSFER":
		l.transfer()
	}
}

func (l *gpssLine) expected(what string) {
	l.fail(l.cursor.pos, "expected %s, but found %s", what, l.found())
}

func (l *gpssLine) comma(form string) {
	if !l.accept(",") {
		l.expected("a comma, as in " + form)
	}
}

func (l *gpssLine) identifier(what string) item {
	pos := l.cursor.pos
	name := l.match(gpssName())
	if name == "" {
		l.expected(what)
	}
	return item{strings.ToLower(name), pos}
}

func (l *gpssLine) number(what string) float64 {
	start := l.cursor
	value, err := strconv.ParseFloat(l.match(unsigned()), 64)
	if err != nil || value > largestWhole {
		l.cursor = start
		l.expected(what + " (a number from 0 to 1e15)")
	}
	return value
}

func (l *gpssLine) whole(what string, least float64) float64 {
	pos := l.cursor.pos
	value := l.number(what)
	if value != math.Trunc(value) || value < least {
		l.fail(pos, "%s must be a whole number, at least %g", what, least)
	}
	return value
}

func (l *gpssLine) storage() {
	const form = "STORAGE S$name,2 or name STORAGE 2"
	switch {
	case l.accept("S$") || l.accept("s$"):
		l.name = l.identifier("the name of the storage")
		l.comma(form)
	case l.label.text != "":
		l.name, l.label = item{strings.ToLower(l.label.text), l.label.pos}, item{}
	default:
		l.expected("S$ and a name, as in " + form)
	}
	l.value = l.whole("the capacity", 1)
}

func (l *gpssLine) transfer() {
	const forms = "TRANSFER ,label or TRANSFER 0.3,,label or TRANSFER BOTH,,label"
	pos := l.cursor.pos
	if l.value = 1; !l.accept(",") {
		switch mode := letters().FindString(l.rest); {
		case strings.EqualFold(mode, "BOTH"):
			l.both = l.match(letters()) != ""
		case mode != "" || l.rest == "":
			l.expected(forms)
		default:
			if l.value = l.number("a probability"); l.value > 1 {
				l.fail(pos, "a probability is at most 1; write 30 percent as 0.3")
			}
		}
		l.comma(forms)
		l.comma(forms)
	}
	l.name = l.identifier("a label, as in " + forms)
}

// duration reads a time, and gives it as an expression.
func (l *gpssLine) duration() string {
	const forms = "a time: A or A,B or RVUNI(low,high), RVEXPO(mean), RVNORM(mean,sd) or RVERL(mean,sd)"
	pos := l.cursor.pos
	if function := strings.ToUpper(letters().FindString(l.rest)); slices.Contains([]string{"RVUNI", "RVEXPO", "RVNORM", "RVERL"}, function) {
		l.match(letters())
		return l.variate(function, pos)
	}
	if !unsigned().MatchString(l.rest) {
		l.expected(forms)
	}
	mean, spread := l.number("the time"), 0.0
	if l.accept(",") {
		if strings.HasPrefix(l.rest, ",") {
			l.fail(l.cursor.pos, "%s takes no further operand in miniGPSS", l.statement.word)
		}
		spread = l.number("the spread of the time")
	}
	switch {
	case spread > mean:
		l.fail(pos, "the spread %g is more than the mean %g, so a time could be negative", spread, mean)
	case spread > 0 && (mean-spread != math.Trunc(mean-spread) || mean+spread != math.Trunc(mean+spread)):
		l.fail(pos, "A,B draws a whole number, so A-B and A+B must be whole; write RVUNI(%.12g,%.12g)", mean-spread, mean+spread)
	}
	return wholeBetween(mean-spread, mean+spread)
}

func (l *gpssLine) variate(function string, pos source.Pos) string {
	if !l.accept("(") {
		l.expected("( after " + function)
	}
	a, b := l.number("the first argument of "+function), 0.0
	if l.accept(",") {
		b = l.number("the second argument of " + function)
	} else if function != "RVEXPO" {
		l.expected("a comma and the second argument of " + function)
	}
	if l.skipSpaces(); !strings.HasPrefix(l.rest, ")") {
		l.expected(") after the arguments of " + function)
		return ""
	}
	l.take(1)
	switch {
	case function == "RVUNI" && a > b:
		l.fail(pos, "RVUNI takes low and high, but %g is above %g", a, b)
	case function == "RVERL" && b > a:
		l.fail(pos, "the sd of RVERL cannot be above its mean")
	case function == "RVEXPO" && a == 0, function == "RVUNI" && a == b, function != "RVEXPO" && b == 0:
		return number(a)
	case function == "RVUNI":
		return fmt.Sprintf("uniform(%s, %s)", number(a), number(b))
	case function == "RVEXPO":
		return fmt.Sprintf("exponential(%s)", number(a))
	case function == "RVNORM":
		return fmt.Sprintf("normal(%s, %s, 0)", number(a), number(b))
	}
	const rounding = 1 + 1e-12 // so that (0.3/0.1)² is 9
	stages := number(math.Floor(min(a/b*(a/b)*rounding, largestWhole)))
	return fmt.Sprintf("gamma(%s, %s/%[1]s)", stages, number(a))
}

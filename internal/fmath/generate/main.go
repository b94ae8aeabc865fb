// Command generate writes the Go form of the functions in package recipe to generated.go.
package main

import (
	"bytes"
	"fmt"
	"go/format"
	"log"
	"math"
	"os"
	"strconv"
	"strings"

	"example.org/simpack/internal/fmath/recipe"
)

func main() {
	text, err := source()
	if err == nil {
		err = os.WriteFile("generated.go", text, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func source() ([]byte, error) {
	var out bytes.Buffer
	out.WriteString("// Code generated from package recipe by go generate. DO NOT EDIT.\n\npackage fmath\n\nimport \"math\"\n")
	for _, f := range append(recipe.All(), recipe.Parts()...) {
		(&writer{f: f, out: &out}).function()
	}
	return format.Source(out.Bytes())
}

type writer struct {
	f   recipe.Function
	out *bytes.Buffer
}

func (w *writer) function() {
	f := w.f
	params := strings.Join(f.Params, ", ")
	fmt.Fprintf(w.out, "\n// %s %s\nfunc %s(%s float64) float64 {\n", f.Name, f.Doc, f.Name, params)
	forTest, forResult := f.Used(f.Usual), f.Used(f.Result)
	for i := range f.Steps {
		if forTest[i] {
			w.declare(i)
		}
	}
	if f.Usual >= 0 {
		fmt.Fprintf(w.out, "if !v%d {\nreturn unusual%s(%s)\n}\n", f.Usual, f.Name, params)
	}
	for i := range f.Steps {
		if forResult[i] && !forTest[i] {
			w.declare(i)
		}
	}
	fmt.Fprintf(w.out, "return %s\n}\n", w.float(f.Result))
}

func (w *writer) declare(i int) {
	s := w.f.Steps[i]
	line := func(format string, args ...any) { fmt.Fprintf(w.out, "v%d := %s\n", i, fmt.Sprintf(format, args...)) }
	symbol := map[recipe.Op]string{
		recipe.Add: "+", recipe.Sub: "-", recipe.Div: "/", recipe.Less: "<", recipe.LessEq: "<=",
		recipe.And: "&", recipe.AndNot: "&^", recipe.Or: "|", recipe.Xor: "^", recipe.IntAdd: "+", recipe.IntSub: "-",
		recipe.ShiftLeft: "<<", recipe.ShiftRight: ">>", recipe.Sqrt: "math.Sqrt", recipe.Trunc: "math.Trunc",
	}[s.Op]
	switch s.Op {
	case recipe.Add, recipe.Sub, recipe.Div, recipe.Less, recipe.LessEq:
		line("%s %s %s", w.float(s.Args[0]), symbol, w.float(s.Args[1]))
	case recipe.Mul: // the conversion forbids fusing
		line("float64(%s * %s)", w.float(s.Args[0]), w.float(s.Args[1]))
	case recipe.Sqrt, recipe.Trunc:
		line("%s(%s)", symbol, w.float(s.Args[0]))
	case recipe.And, recipe.AndNot, recipe.Or, recipe.Xor, recipe.IntAdd, recipe.IntSub:
		line("%s %s %s", w.integer(s.Args[0]), symbol, w.integer(s.Args[1]))
	case recipe.ShiftLeft, recipe.ShiftRight:
		line("%s %s %d", w.integer(s.Args[0]), symbol, s.Bits)
	case recipe.Both:
		line("v%d && v%d", s.Args[0], s.Args[1])
	case recipe.Select:
		line("%s\nif v%d {\nv%d = %s\n}", w.float(s.Args[2]), s.Args[0], i, w.float(s.Args[1]))
	}
}

func isInteger(op recipe.Op) bool { return op >= recipe.And && op <= recipe.ShiftRight }

func (w *writer) float(i int) string {
	s := w.f.Steps[i]
	x := math.Float64frombits(s.Bits)
	switch {
	case s.Op == recipe.Param:
		return w.f.Params[s.Bits]
	case s.Op == recipe.Const && math.IsInf(x, 1):
		return "math.Inf(1)"
	case s.Op == recipe.Const && x == math.Trunc(x) && math.Abs(x) < 1e17:
		return strconv.FormatFloat(x, 'f', 1, 64)
	case s.Op == recipe.Const:
		return strconv.FormatFloat(x, 'g', -1, 64)
	case isInteger(s.Op):
		return fmt.Sprintf("math.Float64frombits(v%d)", i)
	}
	return fmt.Sprint("v", i)
}

func (w *writer) integer(i int) string {
	switch s := w.f.Steps[i]; {
	case s.Op == recipe.Const:
		return fmt.Sprintf("uint64(%#x)", s.Bits)
	case isInteger(s.Op):
		return fmt.Sprint("v", i)
	}
	return "math.Float64bits(" + w.float(i) + ")"
}

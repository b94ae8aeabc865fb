package wasm

import (
	"strings"

	"example.org/simpack/internal/fmath/recipe"
	"example.org/simpack/internal/ir"
)

// elementaryFunction returns the index of the function for op, and writes it at first need.
func (b *Builder) elementaryFunction(op ir.Op) int {
	if index, ok := b.elementary[op]; ok {
		return index
	}
	a := b.newAssembler(unaryType+op.Arity()-1, op.Arity())
	if b.elementary == nil {
		b.elementary = map[ir.Op]int{}
	}
	b.elementary[op] = a.index

	f := recipeFor(op)
	locals := make([]int, len(f.Steps))
	push := func(i int) {
		switch s := f.Steps[i]; s.Op {
		case recipe.Param:
			a.get(int(s.Bits))
		case recipe.Const:
			a.bits(s.Bits)
		default:
			a.get(locals[i])
		}
	}
	for i, used := range f.Used(f.Result, f.Usual) {
		if s := f.Steps[i]; used && len(s.Args) > 0 {
			a.recipeStep(s, push)
			locals[i] = a.keep()
		}
	}
	if f.Usual >= 0 {
		push(f.Usual)
		a.vector(vBitmask)
		a.integer(bothLanes)
		a.op(opI32Ne, opIf, void)
		a.applyInGo(op)
		a.op(opReturn, opEnd)
	}
	push(f.Result)
	return a.index
}

func recipeFor(op ir.Op) recipe.Function {
	name := op.String()
	if op == ir.Pow {
		name = "pow"
	}
	for _, f := range recipe.All() {
		if strings.EqualFold(f.Name, name) {
			return f
		}
	}
	panic("wasm: no definition of " + name)
}

func (a *assembler) recipeStep(s recipe.Step, push func(step int)) {
	if s.Op == recipe.Select {
		a.choose(func() { push(s.Args[0]) }, func() { push(s.Args[1]) }, func() { push(s.Args[2]) })
		return
	}
	for _, arg := range s.Args {
		push(arg)
	}
	if s.Op == recipe.ShiftLeft || s.Op == recipe.ShiftRight {
		a.integer(int(s.Bits))
	}
	a.vector([...]int{
		recipe.Add: vAdd, recipe.Sub: vSub, recipe.Mul: vMul, recipe.Div: vDiv, recipe.Sqrt: vSqrt, recipe.Trunc: vTrunc,
		recipe.And: vAnd, recipe.AndNot: vAndNot, recipe.Or: vOr, recipe.Xor: vXor,
		recipe.IntAdd: vIntAdd, recipe.IntSub: vIntSub, recipe.ShiftLeft: vShiftLeft, recipe.ShiftRight: vShiftRight,
		recipe.Less: vLess, recipe.LessEq: vLessEq, recipe.Both: vAnd,
	}[s.Op])
}

// applyInGo pushes the result of op on the function's parameters.
func (a *assembler) applyInGo(op ir.Op) {
	for i := range a.params {
		a.integer(0)
		a.get(i)
		a.vectorAccess(vStore, 16*i)
	}
	a.integer(int(op))
	a.opWith(opCall, applyImport)
	a.integer(0)
	a.vectorAccess(vLoad, 0)
}

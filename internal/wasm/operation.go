package wasm

import (
	"math"

	"example.org/simpack/internal/ir"
)

// operation pushes the value of n, whose arguments have been computed.
func (t *translator) operation(n *ir.Node, open []block) (isMask bool) {
	numbers := func(op int, args ...*ir.Node) {
		for _, arg := range args {
			t.pushNumber(arg)
		}
		t.vector(op)
	}
	switch n.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Sqrt, ir.Floor, ir.Ceil, ir.Less, ir.LessEq, ir.Equal, ir.NotEqual:
		numbers([...]int{
			ir.Add: vAdd, ir.Sub: vSub, ir.Mul: vMul, ir.Div: vDiv, ir.Sqrt: vSqrt, ir.Floor: vFloor, ir.Ceil: vCeil,
			ir.Less: vLess, ir.LessEq: vLessEq, ir.Equal: vEqual, ir.NotEqual: vNotEqual,
		}[n.Op], n.Args...)
	case ir.Not:
		t.pushMask(n.Args[0])
		t.bits(math.MaxUint64)
		t.vector(vXor)
	case ir.And, ir.Or:
		for _, arg := range n.Args {
			t.pushMask(arg)
		}
		t.vector([...]int{ir.And: vAnd, ir.Or: vOr}[n.Op])
	case ir.Neg:
		t.pushBitwise(n.Args[0], vXor, signBit)
	case ir.Abs:
		t.pushBitwise(n.Args[0], vAnd, signBit-1)
	case ir.Min: // the two orders differ only for NaN and for zeros
		numbers(vPseudoMin, n.Args[0], n.Args[1])
		numbers(vPseudoMin, n.Args[1], n.Args[0])
		t.vector(vOr)
	case ir.Max:
		for _, combine := range []int{vAnd, vNotEqual} {
			numbers(vPseudoMax, n.Args[0], n.Args[1])
			numbers(vPseudoMax, n.Args[1], n.Args[0])
			t.vector(combine)
		}
		t.vector(vOr)
	case ir.If:
		t.choice(n.Args[0], n.Args[1], n.Args[2])
	case ir.Sign:
		t.sign(n.Args[0])
	case ir.Round:
		t.pushBitwise(n.Args[0], vAnd, signBit)
		t.constant(math.Nextafter(0.5, 0))
		t.vector(vOr)
		numbers(vAdd, n.Args[0])
		t.vector(vTrunc)
	case ir.Call:
		t.hostCall(n, open)
	default:
		for _, arg := range n.Args {
			t.pushNumber(arg)
		}
		t.opWith(opCall, t.builder.elementaryFunction(n.Op))
	}
	return n.Op >= ir.Less && n.Op <= ir.Not
}

func (t *translator) pushBitwise(n *ir.Node, op int, bits uint64) {
	t.pushNumber(n)
	t.bits(bits)
	t.vector(op)
}

func (t *translator) choice(condition, then, otherwise *ir.Node) {
	compares := func(a, b *ir.Node) bool {
		return condition.Op == ir.Less && condition.Args[0] == a && condition.Args[1] == b
	}
	switch {
	case compares(then, otherwise), compares(otherwise, then):
		t.pushNumber(otherwise)
		t.pushNumber(then)
		if compares(then, otherwise) {
			t.vector(vPseudoMin)
		} else {
			t.vector(vPseudoMax)
		}
	case otherwise.Op == ir.Const && math.Float64bits(otherwise.Value) == 0:
		t.pushNumber(then)
		t.pushMask(condition)
		t.vector(vAnd)
	default:
		t.pushMask(condition)
		mask := t.keep()
		t.choose(func() { t.get(mask) }, func() { t.pushNumber(then) }, func() { t.pushNumber(otherwise) })
	}
}

func (t *translator) sign(x *ir.Node) {
	t.pushBitwise(x, vAnd, signBit)
	t.constant(1)
	t.vector(vOr)
	t.pushMask(x)
	t.vector(vAnd)
	t.pushNumber(x)
	t.pushNumber(x)
	t.vector(vNotEqual, vOr) // all ones is a NaN
}

func (t *translator) hostCall(n *ir.Node, open []block) {
	if n.Index < 0 {
		t.builtInCall(n)
		return
	}
	if len(n.Args) > MaxCallArgs {
		t.builder.unsupported = true
		t.constant(0)
		return
	}
	for i, arg := range n.Args {
		t.integer(0)
		t.pushNumber(arg)
		t.vectorAccess(vStore, 16*i)
	}
	t.integer(n.Index)
	t.integer(len(n.Args))
	t.integer(bothLanes)
	for _, b := range open {
		t.pushLanes(b)
		t.op(opI32And)
	}
	t.get(baseParam)
	t.opWith(opCall, callImport)
	t.integer(0)
	t.vectorAccess(vLoad, 0)
}

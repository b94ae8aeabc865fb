package ir

import (
	"math"
	"slices"
)

// Frame holds the registers for interpreting a routine. It serves one goroutine, and a host
// function must not run the frame that called it.
type Frame struct {
	In []float64 // parallel to Routine.Inputs; Run leaves it as it is

	registers []float64 // with room after them for the arguments of a call
	code      *Code
	hosts     []func(args []float64) float64
}

// NewFrame returns a frame that calls hosts, which is parallel to r.Calls. A host must not keep
// its args.
func (r *Routine) NewFrame(hosts []func(args []float64) float64) *Frame {
	code := r.Code
	registers := make([]float64, code.NumRegisters+code.maxCallArgs)
	copy(registers[code.NumInputs:], r.Constants)
	return &Frame{In: registers[:code.NumInputs:code.NumInputs], registers: registers, code: code, hosts: hosts}
}

// Out returns the value of root i from the last Run.
func (f *Frame) Out(i int) float64 { return f.registers[f.code.Outputs[i]] }

// Run computes the roots from f.In.
func (f *Frame) Run() { f.code.Run(f.registers, f.hosts) }

// Place returns code that shares its registers and hosts with other code: it finds Input(i) in
// register i, and Call(i) in host i. It also returns the registers, grown by what the code needs.
func (r *Routine) Place(registers []float64) (*Code, []float64) {
	shift := len(registers) - len(r.Inputs)
	move := func(register *int32) {
		if int(*register) < len(r.Inputs) {
			*register = int32(r.Inputs[*register])
		} else {
			*register += int32(shift)
		}
	}
	c := &Code{
		Instructions: slices.Clone(r.Code.Instructions), CallArgs: slices.Clone(r.Code.CallArgs),
		Outputs: slices.Clone(r.Code.Outputs), NumRegisters: r.Code.NumRegisters + shift,
	}
	for i := range c.Instructions {
		in := &c.Instructions[i]
		if in.Op == Call {
			in.A = int32(r.Calls[in.A])
		}
		for _, operand := range []*int32{&in.A, &in.B, &in.C}[:in.Op.Arity()] {
			move(operand)
		}
		move(&in.Dst)
	}
	for _, list := range [][]int32{c.CallArgs, c.Outputs} {
		for i := range list {
			move(&list[i])
		}
	}
	registers = append(registers, r.Constants...)
	return c, append(registers, make([]float64, c.NumRegisters+r.Code.maxCallArgs-len(registers))...)
}

// Run interprets the code on the registers r.
func (c *Code) Run(r []float64, hosts []func(args []float64) float64) {
	code := c.Instructions
	for pc := arithmetic(code, r, 0); pc < len(code); pc = arithmetic(code, r, pc+1) {
		in := &code[pc]
		if in.Op != Call {
			r[in.Dst] = in.Op.Eval(r[in.A], r[in.B])
			continue
		}
		args := r[c.NumRegisters:][:in.C]
		for i, register := range c.CallArgs[in.B:][:in.C] {
			args[i] = r[register]
		}
		r[in.Dst] = hosts[in.A](args)
	}
}

// arithmetic runs from pc to the first instruction that needs a function call, and returns its
// position. With no calls in the loop, its variables stay in machine registers.
func arithmetic(code []Instruction, r []float64, pc int) int {
	for ; uint(pc) < uint(len(code)); pc++ {
		switch in := &code[pc]; in.Op {
		case Add:
			r[in.Dst] = r[in.A] + r[in.B]
		case Sub:
			r[in.Dst] = r[in.A] - r[in.B]
		case Mul:
			r[in.Dst] = float64(r[in.A] * r[in.B])
		case Div:
			r[in.Dst] = r[in.A] / r[in.B]
		case Neg:
			r[in.Dst] = -r[in.A]
		case Less:
			r[in.Dst] = Truth(r[in.A] < r[in.B])
		case LessEq:
			r[in.Dst] = Truth(r[in.A] <= r[in.B])
		case Equal:
			r[in.Dst] = Truth(r[in.A] == r[in.B])
		case NotEqual:
			r[in.Dst] = Truth(r[in.A] != r[in.B])
		case And:
			r[in.Dst] = Truth(r[in.A] != 0 && r[in.B] != 0)
		case Or:
			r[in.Dst] = Truth(r[in.A] != 0 || r[in.B] != 0)
		case Not:
			r[in.Dst] = Truth(r[in.A] == 0)
		case If:
			if r[in.A] != 0 {
				r[in.Dst] = r[in.B]
			} else {
				r[in.Dst] = r[in.C]
			}
		case Abs:
			r[in.Dst] = math.Abs(r[in.A])
		case Min:
			r[in.Dst] = min(r[in.A], r[in.B])
		case Max:
			r[in.Dst] = max(r[in.A], r[in.B])
		case Sqrt:
			r[in.Dst] = math.Sqrt(r[in.A])
		case When:
			if r[in.A] == 0 {
				pc += int(in.B)
			}
		case Unless:
			if r[in.A] != 0 {
				pc += int(in.B)
			}
		default:
			return pc
		}
	}
	return pc
}

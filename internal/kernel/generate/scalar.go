package main

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/attr"
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	entryBytes = 8
	lineBytes  = 64
)

func function(name, signature string) {
	asm.TEXT(name, attr.NOSPLIT, "func"+signature)
	asm.Pragma("noescape")
}

func leave() {
	asm.VZEROUPPER()
	asm.RET()
}

// argument loads an integer or pointer argument.
func argument(name string) reg.Register { return asm.Load(asm.Param(name), asm.GP64()) }

// inFrame addresses an argument where the caller left it, which spares a register.
func inFrame(name string) operand.Mem {
	resolved, err := asm.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

// stride loads an argument that counts entries of the given size, in bytes.
func stride(name string, size int) reg.Register {
	r := argument(name)
	asm.SHLQ(operand.U8(bits.TrailingZeros(uint(size))), r)
	return r
}

func copyOf(r reg.Register) reg.Register {
	c := asm.GP64()
	asm.MOVQ(r, c)
	return c
}

func cleared() reg.Register {
	r := asm.GP64()
	asm.XORQ(r, r)
	return r
}

// shortOf returns n - count.
func shortOf(n int, count reg.Register) reg.Register {
	r := asm.GP64()
	asm.MOVQ(constant(n), r)
	asm.SUBQ(count, r)
	return r
}

func constant(n int) operand.Op { return operand.U32(n) }

func at(base reg.Register) operand.Mem { return operand.Mem{Base: base} }

var labelCount int

func newLabel(name string) operand.LabelRef {
	labelCount++
	return operand.LabelRef(fmt.Sprint(name, labelCount))
}

func place(label operand.LabelRef) { asm.Label(string(label)) }

// countDown repeats body, taking step from count each time, while count is at least step.
func countDown(count reg.Register, step int, body func()) {
	loop, done := newLabel("loop"), newLabel("done")
	asm.SUBQ(constant(step), count)
	asm.JL(done)
	place(loop)
	body()
	asm.SUBQ(constant(step), count)
	asm.JGE(loop)
	place(done)
	asm.ADDQ(constant(step), count)
}

// ifAbove runs body if count exceeds limit.
func ifAbove(count operand.Op, limit int, body func()) {
	skip := newLabel("skip")
	asm.CMPQ(count, constant(limit))
	asm.JLE(skip)
	body()
	place(skip)
}

// rowCursor addresses one column of several rows, with a pointer for every four.
type rowCursor struct {
	bases          []reg.Register
	stride, triple reg.Register
}

// newRowCursor starts at first, and takes that register over.
func newRowCursor(first, stride reg.Register, rows int) rowCursor {
	c := rowCursor{bases: []reg.Register{first}, stride: stride}
	if rows > 3 {
		c.triple = asm.GP64()
		asm.LEAQ(at(stride).Idx(stride, 2), c.triple)
	}
	for i := 1; 4*i < rows; i++ {
		c.bases = append(c.bases, asm.GP64())
		asm.LEAQ(at(c.bases[i-1]).Idx(stride, 4), c.bases[i])
	}
	return c
}

func (c rowCursor) row(i int) operand.Mem {
	base := at(c.bases[i/4])
	switch i % 4 {
	case 0:
		return base
	case 3:
		return base.Idx(c.triple, 1)
	default:
		return base.Idx(c.stride, uint8(i%4))
	}
}

func (c rowCursor) advance(bytes operand.Op) {
	for _, base := range c.bases {
		asm.ADDQ(bytes, base)
	}
}

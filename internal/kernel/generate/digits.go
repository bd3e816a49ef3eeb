package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Converting a matrix of short integers to doubles costs more than multiplying it.
// These routines instead cut x, once, into digits so short that VPMADDWD sums a row
// without overflow: with |x| <= 2^26 and 1024 columns a lane takes 128 products,
// each below 2^24. That beats converting at either width, so AVX-512 uses them too.

const (
	digitSpan   = 16 // columns taken at a time
	digitCols   = 1024
	vectorBytes = 32
)

// digitScheme multiplies entries of the given size by planes digits of x.
type digitScheme struct {
	width
	name, goType            string
	size, planes, digitBits int
}

func digitProducts(avx2 width) {
	digitScheme{avx2, "addMulVec8", "int8", 1, 2, 13}.emit()
	digitScheme{avx2, "addMulVec16", "int16", 2, 3, 9}.emit()
}

// emit emits dst += A x for digitSpan to digitCols columns.
func (s digitScheme) emit() {
	asm.TEXT(s.name+s.width.name, 0, "func(rows, cols int, dst *float64, a *"+s.goType+", aRow int, x *float64)")
	asm.Pragma("noescape")
	planes := asm.GP64()
	asm.LEAQ(asm.AllocLocal(digitCols/digitSpan*s.planes*vectorBytes+vectorBytes).Offset(vectorBytes-1), planes)
	asm.ANDQ(operand.I8(-vectorBytes), planes)
	s.convert(copyOf(planes))

	base, bits := asm.AllocLocal(entryBytes), asm.GP64()
	asm.MOVQ(operand.U64(math.Float64bits(math.Ldexp(1, s.digitBits))), bits)
	asm.MOVQ(bits, base)

	rows, dst, a, aRow := argument("rows"), argument("dst"), argument("a"), stride("aRow", s.size)
	for _, group := range []int{8 / s.planes, 1} {
		countDown(rows, group, func() {
			for _, sums := range s.sumRows(newRowCursor(copyOf(a), aRow, group), group, copyOf(planes)) {
				total := s.total(sums, s.broadcast(base))
				asm.VADDSD(at(dst), total, total)
				asm.VMOVSD(total, at(dst))
				asm.ADDQ(constant(entryBytes), dst)
			}
			asm.LEAQ(at(a).Idx(aRow, uint8(group)), a)
		})
	}
	leave()
}

// convert writes the planes of x. A last, partial span is moved back to end with
// the row, and the entries of x that it would count twice are cleared.
func (s digitScheme) convert(out reg.Register) {
	cols, x := argument("cols"), argument("x")
	countDown(cols, digitSpan, func() {
		s.convertSpan(out, func(offset int) vector { return s.load(at(x).Offset(offset), nil) })
		asm.ADDQ(constant(digitSpan*entryBytes), x)
		asm.ADDQ(constant(s.planes*vectorBytes), out)
	})
	ifAbove(cols, 0, func() {
		stale := s.firstLanes(shortOf(digitSpan, cols))
		s.convertSpan(out, func(offset int) vector {
			v := s.load(stale.Offset(offset), nil)
			asm.VANDNPD(at(x).Idx(cols, entryBytes).Offset(offset-digitSpan*entryBytes), v, v)
			return v
		})
	})
}

func (s digitScheme) convertSpan(out reg.Register, read func(offset int) vector) {
	join := func(i, j int) vector { // the i-th and j-th vectors of x, as 32-bit integers
		low, high := read(i*vectorBytes), read(j*vectorBytes)
		asm.VCVTPD2DQY(low, low.AsX())
		asm.VCVTPD2DQY(high, high.AsX())
		asm.VINSERTI128(operand.U8(1), high.AsX(), low, low)
		return low
	}
	first, second := join(0, 2), join(1, 3) // VPACKSSDW interleaves their halves
	for plane := range s.planes {
		digit := func(x vector) vector {
			v := s.vector()
			asm.VPSRAD(operand.U8(plane*s.digitBits), x, v)
			if plane < s.planes-1 { // only the top digit keeps the sign
				asm.VPSLLD(operand.U8(32-s.digitBits), v, v)
				asm.VPSRLD(operand.U8(32-s.digitBits), v, v)
			}
			return v
		}
		v := digit(first)
		asm.VPACKSSDW(digit(second), v, v)
		s.store(v, at(out).Offset(plane*vectorBytes), nil)
	}
}

// sumRows returns the sums of each row with each plane.
func (s digitScheme) sumRows(a rowCursor, rows int, planes reg.Register) [][]vector {
	sums := make([][]vector, rows)
	for i := range sums {
		sums[i] = s.zeros(s.planes)
	}
	addSpan := func() {
		fromX := make([]vector, s.planes)
		for p := range fromX {
			fromX[p] = s.load(at(planes).Offset(p*vectorBytes), nil)
		}
		for i := range rows {
			s.multiplyAdd(a.row(i), fromX, sums[i])
		}
	}
	cols := argument("cols")
	countDown(cols, digitSpan, func() {
		addSpan()
		a.advance(constant(digitSpan * s.size))
		asm.ADDQ(constant(s.planes*vectorBytes), planes)
	})
	ifAbove(cols, 0, func() {
		asm.SUBQ(constant(digitSpan), cols)
		asm.IMUL3Q(constant(s.size), cols, cols)
		a.advance(cols)
		addSpan()
	})
	return sums
}

func (s digitScheme) multiplyAdd(entries operand.Mem, fromX, sums []vector) {
	fromA, term := s.vector(), s.vector()
	if s.size == 1 {
		asm.VPMOVSXBW(entries, fromA)
	} else {
		asm.VMOVDQU(entries, fromA)
	}
	for p, sum := range sums {
		asm.VPMADDWD(fromA, fromX[p], term)
		asm.VPADDD(term, sum, sum)
	}
}

// total turns the sums of one row, one for each digit, into a double.
func (s digitScheme) total(sums []vector, base vector) reg.Register {
	for p := len(sums) - 1; p >= 0; p-- {
		upper := s.vector()
		asm.VEXTRACTI128(operand.U8(1), sums[p], upper.AsX())
		asm.VCVTDQ2PD(upper.AsX(), upper)
		asm.VCVTDQ2PD(sums[p].AsX(), sums[p])
		asm.VADDPD(upper, sums[p], sums[p])
		if p+1 < len(sums) {
			asm.VFMADD231PD(base, sums[p+1], sums[p])
		}
	}
	return s.fold(asm.VADDPD, sums[0])
}

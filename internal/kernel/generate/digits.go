package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Converting a matrix of integers to doubles costs more than multiplying it. These
// routines convert x instead, once, and multiply in integers. For entries of 8 and
// 16 bits, x is cut into digits so short that VPMADDWD sums a row without overflow:
// with |x| <= 2^26 and 1024 columns a lane takes 128 products, each below 2^24.
// Entries of 32 bits are multiplied whole, the even and the odd ones apart.
// They are then bound by memory, so AVX-512 uses them too.

const (
	digitCols   = 1024
	vectorBytes = 32
)

// digitScheme multiplies span columns at a time, by planes vectors made from x.
type digitScheme struct {
	width
	name, goType       string
	size, span, planes int
	digitBits          int // 0 if x stays whole
}

func digitProducts(avx2 width) {
	for _, s := range []digitScheme{
		{avx2, "addMulVec8", "int8", 1, 16, 2, 13},
		{avx2, "addMulVec16", "int16", 2, 16, 3, 9},
		{avx2, "addMulVec32", "int32", 4, 8, 2, 0},
	} {
		s.emit()
	}
}

// emit emits dst += A x for span to digitCols columns.
func (s digitScheme) emit() {
	asm.TEXT(s.name+s.width.name, 0, "func(rows, cols int, dst *float64, a *"+s.goType+", aRow int, x *float64)")
	asm.Pragma("noescape")
	planes := asm.GP64()
	asm.LEAQ(asm.AllocLocal(digitCols/s.span*s.planes*vectorBytes+vectorBytes).Offset(vectorBytes-1), planes)
	asm.ANDQ(operand.I8(-vectorBytes), planes)
	s.convert(copyOf(planes))

	var weight operand.Mem
	if s.digitBits > 0 {
		weight = asm.AllocLocal(entryBytes)
		bits := asm.GP64()
		asm.MOVQ(operand.U64(math.Float64bits(float64(int(1)<<s.digitBits))), bits)
		asm.MOVQ(bits, weight)
	}
	rows, dst, a, aRow := argument("rows"), argument("dst"), argument("a"), stride("aRow", s.size)
	for _, group := range []int{8 / s.planes, 1} {
		countDown(rows, group, func() {
			for _, sums := range s.sumRows(newRowCursor(copyOf(a), aRow, group), group, copyOf(planes)) {
				total := s.total(sums, weight)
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
	countDown(cols, s.span, func() {
		s.convertSpan(out, func(offset int) vector { return s.load(at(x).Offset(offset), nil) })
		asm.ADDQ(constant(s.span*entryBytes), x)
		asm.ADDQ(constant(s.planes*vectorBytes), out)
	})
	ifAbove(cols, 0, func() {
		stale := s.firstLanes(shortOf(s.span, cols))
		s.convertSpan(out, func(offset int) vector {
			v := s.load(stale.Offset(offset), nil)
			asm.VANDNPD(at(x).Idx(cols, entryBytes).Offset(offset-s.span*entryBytes), v, v)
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
	if s.digitBits == 0 {
		v := join(0, 1)
		s.store(v, at(out), nil)
		asm.VMOVSHDUP(v, v)
		s.store(v, at(out).Offset(vectorBytes), nil)
		return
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
	countDown(cols, s.span, func() {
		addSpan()
		a.advance(constant(s.span * s.size))
		asm.ADDQ(constant(s.planes*vectorBytes), planes)
	})
	ifAbove(cols, 0, func() {
		asm.SUBQ(constant(s.span), cols)
		asm.IMUL3Q(constant(s.size), cols, cols)
		a.advance(cols)
		addSpan()
	})
	return sums
}

func (s digitScheme) multiplyAdd(entries operand.Mem, fromX, sums []vector) {
	fromA, term := s.vector(), s.vector()
	if s.digitBits == 0 {
		asm.VPMULDQ(entries, fromX[0], term)
		asm.VPADDQ(term, sums[0], sums[0])
		asm.VMOVSHDUP(entries, fromA)
		asm.VPMULDQ(fromA, fromX[1], term)
		asm.VPADDQ(term, sums[1], sums[1])
		return
	}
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

// total turns the sums of one row into a double. weight holds the base of the digits.
func (s digitScheme) total(sums []vector, weight operand.Mem) reg.Register {
	if s.digitBits == 0 {
		sum, whole := s.fold(asm.VPADDQ, sums...), asm.GP64()
		asm.VMOVQ(sum, whole)
		asm.VCVTSI2SDQ(whole, sum, sum)
		return sum
	}
	base := s.broadcast(weight)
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

package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// entryType says how to read a matrix's entries as doubles.
type entryType struct {
	name, goType string
	size         int
	widen        func(...operand.Op) // to 32 bits, for the types that are narrower
}

// rowDots emits the products of a matrix, at least one vector wide, with a vector:
// dst -= A x for doubles, and dst = A x for each type of integer.
func (w width) rowDots() {
	for _, t := range []entryType{
		{"subDots", "float64", 8, nil},
		{"mulVec32", "int32", 4, nil},
		{"mulVec16", "int16", 2, asm.VPMOVSXWD},
		{"mulVec8", "int8", 1, asm.VPMOVSXBD},
	} {
		function(t.name+w.name, "(rows, cols int, dst *float64, dstStep int, a *"+t.goType+", aRow int, x *float64)")
		rows, dst, a := argument("rows"), argument("dst"), argument("a")
		dstStep, aRow := stride("dstStep", entryBytes), stride("aRow", t.size)
		for _, group := range []struct{ rows, unroll int }{{4, 2}, {1, 4}} {
			countDown(rows, group.rows, func() {
				for _, sums := range w.sumRows(t, newRowCursor(copyOf(a), aRow, group.rows), group.rows, group.unroll) {
					total := w.fold(asm.VADDPD, sums...)
					if t.size == entryBytes {
						old := asm.XMM()
						asm.VMOVSD(at(dst), old)
						asm.VSUBSD(total, old, total)
					}
					asm.VMOVSD(total, at(dst))
					asm.ADDQ(dstStep, dst)
				}
				asm.LEAQ(at(a).Idx(aRow, uint8(group.rows)), a)
			})
		}
		leave()
	}
}

// sumRows returns, for each row, vectors whose lanes add up to its product with x.
func (w width) sumRows(t entryType, a rowCursor, rows, unroll int) [][]vector {
	sums := make([][]vector, rows)
	for i := range sums {
		sums[i] = w.zeros(unroll)
	}
	cols, x := argument("cols"), argument("x")
	for _, vectors := range []int{unroll, 1} {
		countDown(cols, vectors*w.lanes, func() {
			for j := range vectors {
				fromX := w.load(at(x).Offset(j*w.bytes()), nil)
				for i := range rows {
					asm.VFMADD231PD(w.loadAs(t, a.row(i).Offset(j*w.lanes*t.size)), fromX, sums[i][j])
				}
			}
			a.advance(constant(vectors * w.lanes * t.size))
			asm.ADDQ(constant(vectors*w.bytes()), x)
		})
	}
	ifAbove(cols, 0, func() { w.addRowEnds(t, a, x, cols, sums) })
	return sums
}

// addRowEnds adds the last cols entries. AVX2 has no masked load of bytes, so it
// reads the last whole vector of each row and clears the lanes already counted.
func (w width) addRowEnds(t entryType, a rowCursor, x, cols reg.Register, sums [][]vector) {
	stale := w.load(w.firstLanes(shortOf(w.lanes, cols)), nil)
	fromX := w.load(at(x).Idx(cols, entryBytes).Offset(-w.bytes()), nil)
	asm.VANDNPD(fromX, stale, fromX)
	asm.IMUL3Q(constant(t.size), cols, cols)
	a.advance(cols)
	for i := range sums {
		fromA := w.loadAs(t, a.row(i).Offset(-w.lanes*t.size))
		asm.VANDNPD(fromA, stale, fromA)
		asm.VFMADD231PD(fromA, fromX, sums[i][1])
	}
}

func (w width) loadAs(t entryType, from operand.Mem) vector {
	if t.size == entryBytes {
		return w.load(from, nil)
	}
	v := w.vector()
	if t.widen == nil {
		asm.VCVTDQ2PD(from, v)
		return v
	}
	half := v.AsX()
	if w.wide() {
		half = v.AsY()
	}
	t.widen(from, half)
	asm.VCVTDQ2PD(half, v)
	return v
}

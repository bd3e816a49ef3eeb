package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// pack emits the copy of a block into panels one tile wide. It pads the last with zeros.
func (w width) pack() {
	function("pack"+w.name, "(rows, cols int, dst *float64, dstPanel int, src *float64, srcRow int)")
	rows, dst, src := argument("rows"), argument("dst"), argument("src")
	dstPanel, srcRow := stride("dstPanel", entryBytes), stride("srcRow", entryBytes)
	tileBytes := tileVectors * w.bytes()
	countDown(rows, 1, func() {
		cols, to, from := argument("cols"), copyOf(dst), copyOf(src)
		copyTile := func(maskOf func(j int) mask) {
			prefetch(at(from).Idx(srcRow, 8), tileBytes)
			for j := range tileVectors {
				w.store(w.load(at(from).Offset(j*w.bytes()), maskOf(j)), at(to).Offset(j*w.bytes()), nil)
			}
		}
		countDown(cols, tileVectors*w.lanes, func() {
			copyTile(func(int) mask { return nil })
			asm.ADDQ(constant(tileBytes), from)
			asm.ADDQ(dstPanel, to)
		})
		ifAbove(cols, 0, func() {
			lanes := w.firstLanes(cols)
			copyTile(func(j int) mask { return w.maskOf(lanes, j) })
		})
		asm.ADDQ(constant(tileBytes), dst)
		asm.ADDQ(srcRow, src)
	})
	leave()
}

// transpose emits the copy of four rows, of a length divisible by four, into
// four columns. It is bound by memory, so AVX-512 uses it too.
func transpose() {
	function("transposeAVX2", "(cols int, dst *float64, dstRow int, src *float64, srcRow int)")
	cols := argument("cols")
	dst := newRowCursor(argument("dst"), stride("dstRow", entryBytes), 4)
	src := newRowCursor(argument("src"), stride("srcRow", entryBytes), 4)
	pairs := func(row, col int) vector { // two entries of a row, and those two rows below
		v := asm.YMM()
		asm.VMOVUPD(src.row(row).Offset(col*entryBytes), v.AsX())
		asm.VINSERTF128(operand.U8(1), src.row(row+2).Offset(col*entryBytes), v, v)
		return v
	}
	countDown(cols, 4, func() {
		for col := 0; col < 4; col += 2 {
			even, odd, column := pairs(0, col), pairs(1, col), asm.YMM()
			asm.VUNPCKLPD(odd, even, column)
			asm.VMOVUPD(column, dst.row(col))
			asm.VUNPCKHPD(odd, even, column)
			asm.VMOVUPD(column, dst.row(col+1))
		}
		src.advance(constant(4 * entryBytes))
		asm.LEAQ(dst.row(0).Idx(dst.stride, 4), dst.bases[0])
	})
	leave()
}

package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	depthUnroll   = 4  // terms of the sum in one turn of a whole tile's loop
	prefetchDepth = 16 // a tile with no more terms ends before a prefetch of C would
)

// strip emits C -= A B for 1 to tileRows rows. It walks along them a tile at a
// time, and holds the sums of a tile in registers.
func (w width) strip() {
	function("strip"+w.name,
		"(rows, cols, depth int, c *float64, cRow int, a *float64, aRow, aStep int, b *float64, bStep, bPanel int)")
	s := stripRegisters{
		width: w, cols: argument("cols"), c: argument("c"),
		aRow: stride("aRow", entryBytes), aStep: stride("aStep", entryBytes), bStep: stride("bStep", entryBytes),
		ahead: asm.GP64(),
	}
	asm.SHLQ(operand.U8(3), inFrame("bPanel"))
	asm.IMUL3Q(constant(w.tileRows), s.aRow, s.ahead)
	for rows := w.tileRows; rows > 0; rows-- {
		ifAbove(inFrame("rows"), rows-1, func() { s.walk(rows) })
	}
	leave()
}

type stripRegisters struct {
	width
	cols, c            reg.Register
	aRow, aStep, bStep reg.Register
	ahead              reg.Register // from A's first row to the row of the next strip that is being prefetched
}

func (s stripRegisters) walk(rows int) {
	countDown(s.cols, tileVectors*s.lanes, func() {
		s.tile(rows, tileVectors, nil)
		asm.ADDQ(constant(tileVectors*s.bytes()), s.c)
		asm.ADDQ(argument("bPanel"), inFrame("b"))
		if rows == s.tileRows {
			s.aimAtNextRow()
		}
	})
	lanes := s.firstLanes(s.cols)
	for vectors := tileVectors; vectors > 0; vectors-- {
		ifAbove(s.cols, (vectors-1)*s.lanes, func() {
			s.tile(rows, vectors, s.maskOf(lanes, vectors-1))
			leave()
		})
	}
	leave()
}

// aimAtNextRow moves the prefetch down a row, as far as the last of the next strip.
func (s stripRegisters) aimAtNextRow() {
	last := asm.GP64()
	asm.IMUL3Q(constant(2*s.tileRows-1), s.aRow, last)
	asm.ADDQ(s.aRow, s.ahead)
	asm.CMPQ(s.ahead, last)
	asm.CMOVQGT(last, s.ahead)
}

// tile updates rows x vectors of C. The last vector of each row is under the mask edge.
func (s stripRegisters) tile(rows, vectors int, edge mask) {
	masks := make([]mask, vectors)
	masks[vectors-1] = edge
	hot := rows == s.tileRows && edge == nil
	if rows == s.tileRows {
		ifAbove(inFrame("depth"), prefetchDepth, func() {
			s.eachRowOfC(rows, func(_ int, row operand.Mem) {
				prefetch(row, vectors*s.bytes())
				asm.PREFETCHT0(row.Offset(vectors*s.bytes() - 1))
			})
		})
	}

	sums := s.zeros(rows * vectors)
	a, b, depth := newRowCursor(argument("a"), s.aRow, rows), argument("b"), argument("depth")
	addTerm := func() {
		var fromB []vector
		for j, m := range masks {
			fromB = append(fromB, s.load(at(b).Offset(j*s.bytes()), m))
		}
		if hot {
			prefetch(at(b).Idx(s.bStep, 8), vectors*s.bytes())
		}
		for i := range rows {
			fromA := s.broadcast(a.row(i))
			for j := range vectors {
				asm.VFMADD231PD(fromB[j], fromA, sums[i*vectors+j])
			}
		}
		a.advance(s.aStep)
		asm.ADDQ(s.bStep, b)
	}
	if hot {
		countDown(depth, depthUnroll, func() {
			asm.PREFETCHT1(a.row(0).Idx(s.ahead, 1))
			for range depthUnroll {
				addTerm()
			}
		})
	}
	countDown(depth, 1, addTerm)

	s.eachRowOfC(rows, func(i int, row operand.Mem) {
		for j, m := range masks {
			v := s.load(row.Offset(j*s.bytes()), m)
			asm.VSUBPD(sums[i*vectors+j], v, v)
			s.store(v, row.Offset(j*s.bytes()), m)
		}
	})
}

func (s stripRegisters) eachRowOfC(rows int, body func(i int, row operand.Mem)) {
	c := newRowCursor(copyOf(s.c), stride("cRow", entryBytes), rows)
	for i := range rows {
		body(i, c.row(i))
	}
}

func prefetch(from operand.Mem, bytes int) {
	for offset := 0; offset < bytes; offset += lineBytes {
		asm.PREFETCHT0(from.Offset(offset))
	}
}

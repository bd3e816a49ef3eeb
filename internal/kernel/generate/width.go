package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	tileVectors = 3               // vectors across a tile of the product
	maskLanes   = tileVectors * 8 // the most lanes that are ever masked at once
)

// width holds all that differs between AVX2 and AVX-512.
type width struct {
	name            string
	lanes, tileRows int
	masks           operand.Mem
}

type vector = reg.VecVirtual

// A mask selects lanes: a K register on AVX-512, an address in the mask table on
// AVX2, where the product has no register to spare. nil selects all.
type mask = operand.Op

func (w width) wide() bool { return w.lanes == 8 }

func (w width) bytes() int { return w.lanes * entryBytes }

func (w width) vector() vector {
	if w.wide() {
		return asm.ZMM()
	}
	return asm.YMM()
}

func (w width) zeros(n int) []vector {
	vectors := make([]vector, n)
	for i := range vectors {
		v := w.vector()
		asm.VXORPD(v, v, v)
		vectors[i] = v
	}
	return vectors
}

func (w width) broadcast(from operand.Mem) vector {
	v := w.vector()
	asm.VBROADCASTSD(from, v)
	return v
}

// magnitudeBits returns every bit but the signs.
func (w width) magnitudeBits() vector {
	v := w.broadcast(w.masks)
	asm.VPSRLQ(operand.U8(1), v, v)
	return v
}

// firstLanes returns the address of count set lanes, which clear ones follow.
func (w width) firstLanes(count reg.Register) operand.Mem {
	address, back := asm.GP64(), asm.GP64()
	asm.LEAQ(w.masks.Offset(maskLanes*entryBytes), address)
	asm.IMUL3Q(constant(entryBytes), count, back)
	asm.SUBQ(back, address)
	return at(address)
}

// maskOf returns the mask of the i-th vector of lanes.
func (w width) maskOf(lanes operand.Mem, i int) mask {
	lanes = lanes.Offset(i * w.bytes())
	if !w.wide() {
		return lanes
	}
	k := asm.K()
	asm.VPMOVQ2M(w.load(lanes, nil), k)
	return k
}

// load reads the selected lanes and clears the others, whose memory it does not touch.
func (w width) load(from operand.Mem, m mask) vector {
	v := w.vector()
	switch {
	case m == nil:
		asm.VMOVUPD(from, v)
	case w.wide():
		asm.VMOVUPD_Z(from, m, v)
	default:
		asm.VMOVUPD(m, v)
		asm.VMASKMOVPD(from, v, v)
	}
	return v
}

func (w width) store(v vector, to operand.Mem, m mask) {
	switch {
	case m == nil:
		asm.VMOVUPD(v, to)
	case w.wide():
		asm.VMOVUPD(v, m, to)
	default:
		asm.VMASKMOVPD(v, w.load(m.(operand.Mem), nil), to)
	}
}

func (w width) roundToEven(v vector) {
	const nearestQuietly = operand.U8(8)
	if w.wide() {
		asm.VRNDSCALEPD(nearestQuietly, v, v)
	} else {
		asm.VROUNDPD(nearestQuietly, v, v)
	}
}

// equalLanes returns a register with a bit set for each lane in which x equals y. It spoils x.
func (w width) equalLanes(x, y vector) reg.GPVirtual {
	const equal = operand.U8(0)
	bits := asm.GP64()
	if w.wide() {
		k := asm.K()
		asm.VCMPPD(equal, x, y, k)
		asm.KMOVB(k, bits.As32())
	} else {
		asm.VCMPPD(equal, x, y, x)
		asm.VMOVMSKPD(x, bits.As32())
	}
	return bits
}

// fold combines all lanes of all the vectors by op, into the low lane of the result.
func (w width) fold(op func(...operand.Op), vectors ...vector) reg.Register {
	v, upper := vectors[0], w.vector()
	for _, other := range vectors[1:] {
		op(other, v, v)
	}
	if w.wide() {
		asm.VEXTRACTF64X4(operand.U8(1), v, upper.AsY())
		op(upper.AsY(), v.AsY(), v.AsY())
	}
	asm.VEXTRACTF128(operand.U8(1), v.AsY(), upper.AsX())
	op(upper.AsX(), v.AsX(), v.AsX())
	asm.VUNPCKHPD(v.AsX(), v.AsX(), upper.AsX())
	op(upper.AsX(), v.AsX(), v.AsX())
	return v.AsX()
}

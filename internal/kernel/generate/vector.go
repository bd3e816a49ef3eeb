package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const sweepUnroll = 4

// position is one vector's place in a sweep over slices of equal length.
type position struct {
	width
	bases map[string]reg.Register
	index reg.Register
	slot  int // which of the sweepUnroll vectors in a turn of the loop
	mask  mask
}

func (p position) address(slice string) operand.Mem {
	return at(p.bases[slice]).Idx(p.index, entryBytes).Offset(p.slot * p.bytes())
}

func (p position) get(slice string) vector { return p.load(p.address(slice), p.mask) }

func (p position) set(slice string, v vector) { p.store(v, p.address(slice), p.mask) }

// sweep emits body for each vector of the named slice arguments, the last under a mask.
func (w width) sweep(slices []string, body func(position)) {
	p := position{width: w, bases: map[string]reg.Register{}, index: cleared()}
	for _, name := range slices {
		p.bases[name] = asm.Load(asm.Param(name).Base(), asm.GP64())
	}
	left := asm.Load(asm.Param(slices[0]).Len(), asm.GP64())
	for _, vectors := range []int{sweepUnroll, 1} {
		countDown(left, vectors*w.lanes, func() {
			for p.slot = range vectors {
				body(p)
			}
			asm.ADDQ(constant(vectors*w.lanes), p.index)
		})
	}
	ifAbove(left, 0, func() {
		p.slot, p.mask = 0, w.maskOf(w.firstLanes(left), 0)
		body(p)
	})
}

func (w width) entrywise() {
	function("addScaled"+w.name, "(y []float64, alpha float64, x []float64)")
	alpha := w.broadcast(inFrame("alpha"))
	w.sweep([]string{"x", "y"}, func(p position) {
		y := p.get("y")
		asm.VFMADD231PD(p.get("x"), alpha, y)
		p.set("y", y)
	})
	leave()

	function("scale"+w.name, "(x []float64, alpha float64)")
	alpha = w.broadcast(inFrame("alpha"))
	w.sweep([]string{"x"}, func(p position) {
		x := p.get("x")
		asm.VMULPD(alpha, x, x)
		p.set("x", x)
	})
	leave()

	function("mulEntries"+w.name, "(dst, x, y []float64)")
	w.sweep([]string{"x", "y", "dst"}, func(p position) {
		x := p.get("x")
		asm.VMULPD(p.get("y"), x, x)
		p.set("dst", x)
	})
	leave()

	w.accumulateMaxAbs()

	function("reduce"+w.name, "(x []float64, p, inverse float64)")
	divide := w.divider()
	w.sweep([]string{"x"}, func(p position) { divide(p, "x") })
	leave()

	function("carry"+w.name, "(digit, next []float64, p, inverse float64)")
	divide = w.divider()
	w.sweep([]string{"digit", "next"}, func(p position) {
		quotient := divide(p, "digit")
		asm.VADDPD(p.get("next"), quotient, quotient)
		p.set("next", quotient)
	})
	leave()
}

func (w width) accumulateMaxAbs() {
	function("accumulateMaxAbs"+w.name, "(dst []float64, alpha float64, x []float64)")
	alpha, magnitude := w.broadcast(inFrame("alpha")), w.magnitudeBits()
	w.sweep([]string{"x", "dst"}, func(p position) {
		x, old, larger := p.get("x"), p.get("dst"), w.vector()
		asm.VMULPD(alpha, x, x)
		asm.VANDPD(magnitude, x, x)
		// VMAXPD passes on a NaN in one of its operands only, so take both orders.
		asm.VMAXPD(x, old, larger)
		asm.VMAXPD(old, x, x)
		asm.VORPD(larger, x, x)
		p.set("dst", x)
	})
	leave()
}

// divider returns what emits a division by p: it leaves the remainder in the slice and returns the quotient.
func (w width) divider() func(p position, slice string) vector {
	modulus, inverse := w.broadcast(inFrame("p")), w.broadcast(inFrame("inverse"))
	return func(p position, slice string) vector {
		x, quotient := p.get(slice), w.vector()
		asm.VMULPD(inverse, x, quotient)
		w.roundToEven(quotient)
		asm.VFNMADD231PD(modulus, quotient, x)
		p.set(slice, x)
		return quotient
	}
}

func (w width) reductions() {
	function("dot"+w.name, "(x, y []float64) float64")
	sums := w.zeros(sweepUnroll)
	w.sweep([]string{"x", "y"}, func(p position) { asm.VFMADD231PD(p.get("x"), p.get("y"), sums[p.slot]) })
	result(0, w.fold(asm.VADDPD, sums...))
	leave()

	function("magnitudes"+w.name, "(x []float64) (largest, sum float64)")
	sums = w.zeros(sweepUnroll)
	largest, magnitude := w.zeros(sweepUnroll), w.magnitudeBits()
	w.sweep([]string{"x"}, func(p position) {
		x := p.get("x")
		asm.VANDPD(magnitude, x, x)
		asm.VMAXPD(x, largest[p.slot], largest[p.slot])
		asm.VADDPD(x, sums[p.slot], sums[p.slot])
	})
	result(0, w.fold(asm.VMAXPD, largest...))
	result(1, w.fold(asm.VADDPD, sums...))
	leave()

	w.indexAbs()
}

// indexAbs emits the search for a magnitude that is known to occur.
func (w width) indexAbs() {
	function("indexAbs"+w.name, "(x []float64, target float64) int")
	target, magnitude := w.broadcast(inFrame("target")), w.magnitudeBits()
	w.sweep([]string{"x"}, func(p position) {
		x, absent := p.get("x"), newLabel("absent")
		asm.VANDPD(magnitude, x, x)
		lane := w.equalLanes(x, target)
		asm.TESTQ(lane, lane)
		asm.JZ(absent)
		asm.BSFQ(lane, lane)
		asm.LEAQ(at(lane).Idx(p.index, 1).Offset(p.slot*w.lanes), lane)
		asm.Store(lane, asm.ReturnIndex(0))
		leave()
		place(absent)
	})
	asm.Store(cleared(), asm.ReturnIndex(0))
	leave()
}

// result returns a double by a VEX move: a legacy one stalls while upper lanes are in use.
func result(i int, v reg.Register) {
	resolved, err := asm.ReturnIndex(i).Resolve()
	if err != nil {
		panic(err)
	}
	asm.VMOVSD(v, resolved.Addr)
}

package modular

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/matrix"
)

// lifting is Dixon's iteration for A X = scale B. After k steps,
//
//	A (y_0 + y_1 p + ... + y_(k-1) p^(k-1)) = scale B   modulo p^k
//
// on every row. A, B and the residual are all held as planes of digits in base
// p, so no step touches a big number. Each right-hand side is a row here.
type lifting struct {
	*Block
	count, m int // right-hand sides and equations
	sides    matrix.Dense[float64]
	scale    []int32
	sideBits int // bounds scale B

	residual, carried matrix.Dense[float64]
	low, y            matrix.Dense[float64]
	spare             []float64

	digits  [][]int32 // y_k, row after row
	weights []float64
	probe   []int64 // the weighted sum of each y_k
}

// lift returns X with A X = scale B. expectedBits is the likely size of a
// nearly whole X, or 0 if nothing is known.
func (b *Block) lift(ctx context.Context, sides Matrix, scale *big.Int, expectedBits int) (Fractions, error) {
	l := b.newLifting(sides, scale)
	// The bound only says when to look: each answer is proved by its own size.
	bound := b.radix.digitsFor(2*int(b.detBits) + l.sideBits + l.marginBits())
	next := b.radix.digitsFor(max(expectedBits, l.sideBits-b.rowSumBits) + l.marginBits())
	for {
		for len(l.digits) < next {
			if err := ctx.Err(); err != nil {
				return Fractions{}, err
			}
			if err := l.step(); err != nil {
				return Fractions{}, err
			}
			if expectedBits == 0 {
				b.run.Report("lifting", len(l.digits), max(bound, next))
			}
		}
		if x, ok := l.reconstruct(ctx); ok {
			return x, nil
		}
		// Looking just short of the bound would cost a gcd and save little.
		grown := next + next*checkGrowth/100 + 2
		if next < bound && grown+grown/8 > bound {
			grown = bound
		}
		next = grown
	}
}

func (b *Block) newLifting(sides Matrix, scale *big.Int) *lifting {
	count, rank := sides.Rows(), len(b.cols)
	l := &lifting{
		Block: b, count: count, m: b.a.Rows(), sides: planes[float64](nil, sides, b.radix),
		scale: make([]int32, b.radix.digitsFor(scale.BitLen())), sideBits: sides.bits + scale.BitLen(),
	}
	b.radix.split(l.scale, scale, nil)
	width := b.columns.rows
	buffer := make([]float64, count*(2*width+3*rank)+width)
	cut := func(rows, cols int) matrix.Dense[float64] {
		part, _ := matrix.Wrap(rows, cols, cols, buffer) // the buffer has room for all the cuts
		buffer = buffer[rows*cols:]
		return part
	}
	l.residual, l.carried, l.low, l.y = cut(count, width), cut(count, width), cut(count, rank), cut(count, rank)
	l.weights, l.spare = rawOf(cut(count, rank)), buffer
	for i := range l.weights {
		l.weights[i] = weight(i)
	}
	return l
}

// marginBits is how far the modulus should pass a numerator: for the probe's
// weights, to tell a fraction from noise, and for the proof.
func (l *lifting) marginBits() int {
	const missedFactor = 12
	return missedFactor + max(weightBits+bits.Len(uint(len(l.weights)))/2+clearGap, l.rowSumBits+2)
}

// step finds the next digit of the solution.
func (l *lifting) step() error {
	team, p, rank := l.run.Team, float64(l.radix.p), len(l.cols)
	clear(rawOf(l.carried))
	l.feed()

	for i := range l.count {
		copy(l.low.Row(i), l.residual.Row(i))
	}
	low, y := rawOf(l.low), rawOf(l.y)
	kernel.Reduce(low, p)
	kernel.Scale(low, -1)
	clear(y)
	l.inverse.subtract(team, l.y, l.low, l.spare)
	kernel.Reduce(y, p)
	l.columns.subtract(team, l.residual, l.y, l.spare)

	// Divide the residual by p: each plane's carry joins the digit above it.
	kernel.Carry(rawOf(l.residual), rawOf(l.carried), p)
	for i := range l.count {
		row := l.residual.Row(i)
		if kernel.MaxAbs(row[:l.m]) != 0 {
			return outsideError{l.order[rank+kernel.IndexMaxAbs(row[rank:l.m])]}
		}
		kernel.AddScaled(l.carried.Row(i)[:len(row)-l.m], 1, row[l.m:])
	}
	l.residual, l.carried = l.carried, l.residual

	digits := make([]int32, len(y))
	convert(digits, y)
	l.digits, l.probe = append(l.digits, digits), append(l.probe, int64(kernel.Dot(y, l.weights)))
	return nil
}

// feed adds the present digit of scale B to the residual's lowest plane.
func (l *lifting) feed() {
	k := len(l.digits)
	for plane := max(0, k-len(l.scale)+1); plane <= k && plane*l.count < l.sides.Rows(); plane++ {
		for i := range l.count {
			lowest := l.residual.Row(i)[:l.m]
			kernel.AddScaled(lowest, float64(l.scale[k-plane]), l.sides.Row(plane*l.count+i))
			kernel.Carry(lowest, l.carried.Row(i)[:l.m], float64(l.radix.p))
		}
	}
}

package modular

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// reconstruct returns the solution if the digits so far determine it.
//
// One weighted sum of all entries gives the denominator, or nearly all of it.
// With that known, each numerator needs only as many digits as it has itself.
func (l *lifting) reconstruct(ctx context.Context) (Fractions, bool) {
	k := len(l.digits)
	join, modulus := l.radix.joiner(k), l.radix.power(k)
	digits, carry := make([]int64, k), int64(0)
	for i, sum := range l.probe {
		digits[i], carry = (sum+carry)%l.radix.p, (sum+carry)/l.radix.p
	}
	den, numBits := nearestFraction(ctx, join.join(new(big.Int), digits), modulus)
	if den == nil {
		return Fractions{}, false
	}
	enough := l.radix.digitsFor(max(numBits, den.BitLen()+l.sideBits-l.rowSumBits) + l.marginBits())
	if enough < k {
		if x, ok := l.numerators(ctx, join, den, enough, l.radix.power(enough)); ok {
			return x, true
		}
	}
	return l.numerators(ctx, join, den, k, modulus)
}

// numerators returns N = den X modulo p^k, with den enlarged as needed, if the
// sizes prove that A N = den scale B.
func (l *lifting) numerators(ctx context.Context, join joiner, den *big.Int, k int, modulus *big.Int) (Fractions, bool) {
	x := Fractions{intmat.WithRoom(l.count, len(l.cols), modulus.BitLen()+2*bits.UintSize), new(big.Int).Set(den)}
	entries := rawOf(x.Num)
	grain := numbersWorthAThread(modulus.BitLen())
	if len(entries) >= convolvedNumbers && k <= convolvedDigits && !intmat.IsOne(den) {
		l.convolveThenJoin(ctx, entries, join, den, k, grain)
	} else {
		l.joinThenScale(ctx, entries, join, den, k, grain, modulus)
	}

	// Below these sizes, each side of the congruence is under half the modulus.
	room := modulus.BitLen() - 2
	for i := 0; ctx.Err() == nil && x.Den.BitLen()+l.sideBits <= room; i++ {
		if i == len(entries) {
			return x, true
		}
		if entries[i].BitLen()+l.rowSumBits <= room {
			continue
		}
		missed, _ := nearestFraction(ctx, entries[i], modulus)
		if missed == nil || intmat.IsOne(missed) {
			break
		}
		x.Den.Mul(x.Den, missed)
		l.run.Team.Ranges(len(entries), grain, func(lo, hi int) {
			ring := centred{modulus: modulus}
			for _, entry := range entries[lo:hi] {
				ring.scale(entry, missed)
			}
		})
		i = -1
	}
	return Fractions{}, false
}

// joinThenScale sets the entries to den X modulo p^k, which is the modulus.
func (l *lifting) joinThenScale(ctx context.Context, entries []*big.Int, join joiner, den *big.Int, k, grain int, modulus *big.Int) {
	l.run.Team.Ranges(len(entries), grain, func(lo, hi int) {
		digits, ring := make([]int64, k), centred{modulus: modulus}
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			for at := range digits {
				digits[at] = int64(l.digits[at][i])
			}
			ring.scale(join.join(entries[i], digits), den)
		}
	})
}

// convolveThenJoin does the same on the kernel.
func (l *lifting) convolveThenJoin(ctx context.Context, entries []*big.Int, join joiner, den *big.Int, k, grain int) {
	times := l.radix.convolver(den)
	l.run.Team.Ranges(len(entries), max(grain, convolvedNumbers, len(entries)/l.run.Team.Threads()), func(lo, hi int) {
		width := min(hi-lo, convolvedColumns)
		room, digits := matrix.New[float64](2*k+1, width), make([]int64, k)
		for ; lo < hi && ctx.Err() == nil; lo += width {
			count := min(width, hi-lo)
			x, product := room.View(0, k, 0, count), room.View(k, 2*k+1, 0, count)
			for at := range k {
				convert(x.Row(at), l.digits[at][lo:lo+count])
			}
			columns := rawOf(room)[k*width:]
			clear(columns)
			times.multiply(product, x)
			for i, entry := range entries[lo : lo+count] {
				for at := range digits {
					digits[at] = int64(columns[at*width+i])
				}
				join.join(entry, digits)
			}
		}
	})
}

// centred multiplies modulo a big number, with scratch space for one goroutine.
type centred struct {
	modulus           *big.Int
	product, quotient big.Int
	rest              big.Int
}

// scale sets x to the residue of least size of x factor, for an x that is such a residue.
func (c *centred) scale(x, factor *big.Int) {
	if intmat.IsOne(factor) {
		return
	}
	c.quotient.QuoRem(c.product.Mul(x, factor), c.modulus, &c.rest)
	switch {
	case c.product.Lsh(&c.rest, 1).CmpAbs(c.modulus) <= 0:
		x.Set(&c.rest)
	case c.rest.Sign() > 0:
		x.Sub(&c.rest, c.modulus)
	default:
		x.Add(&c.rest, c.modulus)
	}
}

package modular

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// Fractions is a rational matrix over one positive denominator. Those that
// this package returns have the least one, and own their numbers.
type Fractions struct {
	Num matrix.Dense[*big.Int]
	Den *big.Int
}

func noFractions(cols int) Fractions { return Fractions{matrix.New[*big.Int](0, cols), big.NewInt(1)} }

func (x Fractions) numeratorBits() int {
	longest := 0
	for _, v := range rawOf(x.Num) {
		longest = max(longest, v.BitLen())
	}
	return longest
}

func (x Fractions) cancelCommonFactor() {
	common := new(big.Int).Set(x.Den)
	for _, v := range rawOf(x.Num) {
		if intmat.IsOne(common) {
			return
		}
		smallGCD(common, v, common)
	}
	if !intmat.IsOne(common) {
		x.Den.Quo(x.Den, common)
		for _, v := range rawOf(x.Num) {
			v.Quo(v, common)
		}
	}
}

// stack puts parts one above another, over a common denominator. It uses them up.
func stack(parts []Fractions, rows int) Fractions {
	x := Fractions{matrix.New[*big.Int](rows, parts[0].Num.Cols()), big.NewInt(1)}
	var factor big.Int
	for _, part := range parts {
		x.Den.Mul(x.Den, factor.Quo(part.Den, factor.GCD(nil, nil, x.Den, part.Den)))
	}
	rest := rawOf(x.Num)
	for _, part := range parts {
		if !intmat.IsOne(factor.Quo(x.Den, part.Den)) {
			for _, v := range rawOf(part.Num) {
				v.Mul(v, &factor)
			}
		}
		rest = rest[copy(rest, rawOf(part.Num)):]
	}
	return x
}

// Rats returns the entries in lowest terms. It uses up the numerators.
//
// A gcd for each entry would cost more than the solve. But whatever an entry
// shares with the denominator d divides g = gcd(d, product of the entries),
// which takes one multiplication an entry, and is nearly always tiny.
func (x Fractions) Rats(ctx context.Context, team *parallel.Team) (matrix.Dense[*big.Rat], error) {
	rats := matrix.New[*big.Rat](x.Num.Rows(), x.Num.Cols())
	out, entries, values := rawOf(rats), rawOf(x.Num), make([]big.Rat, x.Num.Rows()*x.Num.Cols())
	team.Ranges(len(out), max(8, numbersWorthAThread(x.Den.BitLen())), func(lo, hi int) {
		shared := sharedFactors(ctx, entries[lo:hi], x.Den)
		var common big.Int
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			out[i] = &values[i]
			if entries[i].Sign() == 0 {
				continue
			}
			// Setting a value first makes Denom a reference, and no gcd is run.
			num, den := out[i].SetInt64(0).Num(), out[i].Denom()
			if smallGCD(&common, entries[i], shared); intmat.IsOne(&common) {
				den.Set(x.Den)
			} else {
				entries[i].Quo(entries[i], &common)
				den.Quo(x.Den, &common)
			}
			if num.SetBits(entries[i].Bits()); entries[i].Sign() < 0 {
				num.Neg(num)
			}
		}
	})
	return rats, ctx.Err()
}

// sharedFactors returns gcd(d, the product of the nonzero entries).
func sharedFactors(ctx context.Context, entries []*big.Int, d *big.Int) *big.Int {
	if d.IsUint64() {
		return d
	}
	product, ring := big.NewInt(1), newFolder(d, len(entries))
	for _, v := range entries {
		if product.Sign() == 0 || ctx.Err() != nil {
			break
		}
		if v.Sign() != 0 {
			ring.scale(product, v)
		}
	}
	return product.GCD(nil, nil, product, d)
}

// smallGCD sets z = gcd(x, y) for a positive y, without allocating if y is one word.
func smallGCD(z, x, y *big.Int) {
	if words := y.Bits(); len(words) == 1 {
		z.SetUint64(gcd(uint64(words[0]), uint64(remainder(x, uint(words[0])))))
	} else {
		z.GCD(nil, nil, x, y)
	}
}

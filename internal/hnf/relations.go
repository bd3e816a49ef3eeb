package hnf

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// Relations returns the Hermite form of the lattice of all integer y for which
// y X is whole: the solutions of y Num = 0 modulo Den. Den need not be the least one.
//
// Each column of Num is a congruence on y. In triangular form, from the last
// unknown backwards, a congruence with pivot g fixes its unknown modulo Den/g
// once the earlier ones are chosen, and by Howell's property it always can.
func (j *Job) Relations(x modular.Fractions) (Basis, error) {
	n, den := x.Num.Rows(), x.Den
	if intmat.IsOne(den) {
		return unitBasis(n), j.ctx.Err()
	}
	t := j.newTriangle(n, den)
	t.addAll(matrix.Build(x.Num.Cols(), n, func(c, i int) *big.Int { return x.Num.At(n-1-i, c) }))

	b := Basis{Columns: []int{}}
	for i := range n {
		if t.pivots[n-1-i].Cmp(den) != 0 {
			b.Columns = append(b.Columns, i)
		}
	}
	congruences := intmat.Zeros(len(b.Columns), n)
	for k, c := range b.Columns {
		for i := 0; i < c && !j.cancelled(); i++ {
			congruences.At(k, i).Set(t.rows.at(n-1-c, n-1-i))
		}
	}
	b.Entries = intmat.Zeros(n, len(b.Columns))
	j.each(n, len(b.Columns)*productCost(den.BitLen(), den.BitLen()), func(i int) {
		var sum, term big.Int
		y := b.Entries.Row(i)
		first, stored := slices.BinarySearch(b.Columns, i)
		if stored {
			y[first].Quo(den, t.pivots[n-1-i])
		}
		for k := first; k < len(y) && !j.cancelled(); k++ {
			c := b.Columns[k]
			if c == i {
				continue
			}
			if sum.SetInt64(0); !stored {
				sum.Neg(congruences.At(k, i))
			}
			for l := first; l < k; l++ {
				sum.Sub(&sum, term.Mul(y[l], congruences.At(k, b.Columns[l])))
			}
			y[k].Quo(term.Mod(&sum, den), t.pivots[n-1-c])
		}
	})
	return b, j.ctx.Err()
}

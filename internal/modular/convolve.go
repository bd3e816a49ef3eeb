package modular

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/matrix"
)

// convolver multiplies many numbers in base p by one factor, modulo a power of p.
// On their digits that is a product with a triangular Toeplitz matrix, so it runs
// on the kernel and needs no long division. It is safe for concurrent use.
type convolver struct {
	p      float64
	length int                   // of the factor
	band   matrix.Dense[float64] // any bandRows rows of the matrix, negated, from their first nonzero column on
	terms  int                   // between carries
}

func (r radix) convolver(factor *big.Int) convolver {
	digits := make([]int32, r.digitsFor(factor.BitLen()))
	r.split(digits, factor, nil)
	last, rows := len(digits)-1, min(bandRows, len(digits))
	c := convolver{p: float64(r.p), length: len(digits), terms: int(min(mostTerms(r.p), float64(last+bandRows)))}
	c.band = matrix.New[float64](rows, last+rows)
	for i := range rows {
		row := c.band.Row(i)
		for k, digit := range digits {
			row[i+last-k] = -float64(digit)
		}
	}
	return c
}

// multiply takes a number in each column of x, lowest digit first, and gives the
// centred digits of the products. product must be zero, with one more row for the last carry.
func (c convolver) multiply(product, x matrix.Dense[float64]) {
	count := x.Cols()
	for lo := 0; lo < x.Rows(); lo += c.band.Rows() {
		hi, first := min(lo+c.band.Rows(), x.Rows()), lo-c.length+1
		for from := max(first, 0); from < hi; from += c.terms {
			to := min(from+c.terms, hi)
			kernel.SubProduct(nil, product.View(lo, hi, 0, count), c.band.View(0, hi-lo, from-first, to-first), x.View(from, to, 0, count))
			for i := lo; i < hi; i++ {
				kernel.Carry(product.Row(i), product.Row(i+1), c.p)
			}
		}
	}
}

package lattice_test

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

// gramSchmidt returns the coordinates of all rows of a along its first d
// Gram-Schmidt vectors, and the squares of those, by fraction-free elimination
// on the Gram matrix. The squares are nil if the d rows are dependent.
func gramSchmidt(a ints, d int) (mu matrix.Dense[*big.Rat], squares []*big.Rat) {
	g := property.Product(a, a.View(0, d, 0, a.Cols()).Transpose())
	mu, squares = matrix.New[*big.Rat](a.Rows(), d), []*big.Rat{}
	previous, term := big.NewInt(1), new(big.Int)
	for k := range d {
		pivot := g.At(k, k)
		if pivot.Sign() == 0 {
			return mu, nil
		}
		squares = append(squares, new(big.Rat).SetFrac(pivot, previous))
		for i := k + 1; i < a.Rows(); i++ {
			mu.Set(i, k, new(big.Rat).SetFrac(g.At(i, k), pivot))
			for j := k + 1; j < min(i+1, d); j++ {
				x := g.At(i, j)
				x.Quo(x.Sub(x.Mul(x, pivot), term.Mul(g.At(i, k), g.At(j, k))), previous)
			}
		}
		previous = pivot
	}
	return mu, squares
}

// reducedByDefinition is the slow twin of IsReduced.
func reducedByDefinition(b ints, delta float64) bool {
	mu, squares := gramSchmidt(b, b.Rows())
	for i := 1; i < len(squares); i++ {
		for _, x := range mu.Row(i)[:i] {
			if new(big.Rat).Abs(x).Cmp(big.NewRat(51, 100)) > 0 {
				return false
			}
		}
		x := new(big.Rat).Mul(mu.At(i, i-1), mu.At(i, i-1))
		if x.Mul(x.Sub(new(big.Rat).SetFloat64(delta), x), squares[i-1]).Cmp(squares[i]) > 0 {
			return false
		}
	}
	return squares != nil
}

func stacked(a, b ints) ints {
	return matrix.Build(a.Rows()+b.Rows(), a.Cols(), func(i, j int) *big.Int {
		if i < a.Rows() {
			return a.At(i, j)
		}
		return b.At(i-a.Rows(), j)
	})
}

// unimodular reports whether det U is 1 or -1.
func unimodular(u ints) bool {
	_, squares := gramSchmidt(u, u.Rows())
	det := big.NewRat(1, 1)
	for _, x := range squares {
		det.Mul(det, x)
	}
	return squares != nil && det.Cmp(big.NewRat(1, 1)) == 0
}

package hermite_test

import (
	"fmt"
	"math/big"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

type input struct {
	name string
	make func() ints
}

func dense(m, n, bits int) input {
	return input{fmt.Sprintf("%dx%d-%dbit", m, n, bits+1), func() ints { return property.Dense(property.Source(1), m, n, bits) }}
}

// ofRank has 8-bit entries and no hidden structure: its further rows and
// columns are differences of two of a random block's.
func ofRank(m, n, rank int) input {
	return input{fmt.Sprintf("%dx%d-rank%d", m, n, rank), func() ints {
		rng := property.Source(1)
		more := func(a ints, rows int) ints {
			longer := matrix.New[*big.Int](rows, a.Cols())
			for k, i := range rng.Perm(rows) {
				x, y := a.Row(k%rank), a.Row(rng.IntN(rank))
				for j := range x {
					if longer.Set(i, j, new(big.Int).Set(x[j])); k >= rank {
						longer.At(i, j).Sub(x[j], y[j])
					}
				}
			}
			return longer
		}
		return more(more(property.Dense(rng, rank, rank, 5), n).Transpose(), m)
	}}
}

// product has two random factors, so its kernels have no short vectors.
func product(m, n, rank int) input {
	return input{fmt.Sprintf("%dx%d-product%d", m, n, rank), func() ints { return property.OfRank(property.Source(1), m, n, rank, 2) }}
}

func withFactors(name string, n int, factor func(i int) int64) input {
	return input{fmt.Sprintf("%s-%d", name, n), func() ints {
		entries := matrix.Build(1, n, func(_, i int) *big.Int { return big.NewInt(factor(i)) })
		return property.Mix(property.Source(1), property.Diagonal(n, n, entries.Row(0)), 8)
	}}
}

func smallFactors(n int) input {
	return withFactors("factors", n, func(i int) int64 { return []int64{1, 2, 3, 4, 6, 12, 35}[i%7] })
}

func graded(n int) input { return withFactors("graded", n, func(i int) int64 { return int64(i + 1) }) }

// scaled has a huge determinant, and every invariant factor above 1.
func scaled(n int) input {
	return input{fmt.Sprint("scaled-", n), func() ints {
		return property.Product(smallFactors(n).make(), property.Dense(property.Source(1), n, n, 7))
	}}
}

// skew has two huge invariant factors.
func skew(n int) input {
	return input{fmt.Sprint("skew-", n), func() ints {
		a := property.Dense(property.Source(1), n, n, 7)
		return matrix.Build(n, n, func(i, j int) *big.Int { return new(big.Int).Sub(a.At(i, j), a.At(j, i)) })
	}}
}

func boundary(vertices, triangles int) input {
	return input{fmt.Sprintf("boundary-%dx%d", triangles, vertices*(vertices-1)/2), func() ints {
		return property.Boundary(property.Source(1), vertices, triangles)
	}}
}

package property

import (
	"math/big"
	"math/rand/v2"

	"github.com/abaffian/abaffian/matrix"
)

// Hermite returns the nonzero rows of the Hermite form, by Euclid's algorithm
// on each column with the smallest entry as divisor.
func Hermite(a matrix.Dense[*big.Int]) matrix.Dense[*big.Int] {
	h := matrix.Map(a, func(x *big.Int) *big.Int { return new(big.Int).Set(x) })
	var q, term big.Int
	reduce := func(i, by, c int) {
		if q.Div(h.At(i, c), h.At(by, c)); q.Sign() != 0 {
			for k := c; k < h.Cols(); k++ {
				h.At(i, k).Sub(h.At(i, k), term.Mul(&q, h.At(by, k)))
			}
		}
	}
	rank := 0
	for c := 0; c < h.Cols() && rank < h.Rows(); {
		least, nonzero := -1, 0
		for i := rank; i < h.Rows(); i++ {
			if x := h.At(i, c); x.Sign() != 0 {
				if nonzero++; least < 0 || x.CmpAbs(h.At(least, c)) < 0 {
					least = i
				}
			}
		}
		if nonzero == 0 {
			c++
			continue
		}
		pivot, other, sign := h.Row(rank), h.Row(least), big.NewInt(int64(h.At(least, c).Sign()))
		for k := range pivot {
			pivot[k], other[k] = other[k], pivot[k]
			pivot[k].Mul(pivot[k], sign)
		}
		for i := range h.Rows() {
			if i > rank || i < rank && nonzero == 1 {
				reduce(i, rank, c)
			}
		}
		if nonzero == 1 {
			rank, c = rank+1, c+1
		}
	}
	return h.View(0, rank, 0, h.Cols())
}

// Diagonal returns the m x n matrix whose diagonal starts with the given entries.
func Diagonal(m, n int, entries []*big.Int) matrix.Dense[*big.Int] {
	a := matrix.Build(m, n, func(_, _ int) *big.Int { return new(big.Int) })
	for i, x := range entries {
		a.At(i, i).Set(x)
	}
	return a
}

// MixRows returns other generators of the same lattice: each row has others
// added or subtracted about the given number of times.
func MixRows(rng *rand.Rand, a matrix.Dense[*big.Int], times int) matrix.Dense[*big.Int] {
	a = matrix.Map(a, func(x *big.Int) *big.Int { return new(big.Int).Set(x) })
	for range times * a.Rows() {
		i, k := rng.IntN(a.Rows()), rng.IntN(a.Rows())
		step := [...]func(z, x, y *big.Int) *big.Int{(*big.Int).Add, (*big.Int).Sub}[rng.IntN(2)]
		for c := 0; c < a.Cols() && i != k; c++ {
			step(a.At(i, c), a.At(i, c), a.At(k, c))
		}
	}
	return a
}

// Mix returns a matrix with the same Smith form, by MixRows on both sides.
func Mix(rng *rand.Rand, a matrix.Dense[*big.Int], times int) matrix.Dense[*big.Int] {
	return MixRows(rng, MixRows(rng, a, times).Transpose(), times).Transpose()
}

// Structured returns a matrix of any shape and rank with sides up to the given
// one. Its invariant factors may be few or many, short or long, and are hidden well or barely.
func Structured(rng *rand.Rand, side int) matrix.Dense[*big.Int] {
	m, n := rng.IntN(side+1), rng.IntN(side+1)
	if rng.IntN(3) == 0 {
		n = m
	}
	rank := min(m, n)
	if rng.IntN(3) == 0 {
		rank = rng.IntN(rank + 1)
	}
	if rng.IntN(4) == 0 {
		return OfRank(rng, m, n, rank, []int{1, 8, 70}[rng.IntN(3)])
	}
	pool := []*big.Int{big.NewInt(2), big.NewInt(2), big.NewInt(3), big.NewInt(35), Int(rng, 30), Int(rng, 70)}
	pool, rarity := pool[:1+rng.IntN(len(pool))], 1+rng.IntN(12)
	entries := make([]*big.Int, rank)
	for i := range entries {
		entries[i] = big.NewInt(1)
		for _, factor := range pool {
			if rng.IntN(rarity) == 0 {
				entries[i].Mul(entries[i], factor)
			}
		}
	}
	return Mix(rng, Diagonal(m, n, entries), []int{0, 1, 4}[rng.IntN(3)])
}

// Boundary returns a sparse matrix of 0 and ±1: the edges of some random
// triangles on the given number of vertices, a row for each triangle.
func Boundary(rng *rand.Rand, vertices, triangles int) matrix.Dense[*big.Int] {
	a := Diagonal(triangles, vertices*(vertices-1)/2, nil)
	for i := range triangles {
		corners := rng.Perm(vertices)[:3]
		for k, from := range corners {
			to, sign := corners[(k+1)%3], int64(1)
			if from > to {
				from, to, sign = to, from, -1
			}
			a.At(i, to*(to-1)/2+from).SetInt64(sign)
		}
	}
	return a
}

// Longest returns the length in bits of the largest entry.
func Longest(a matrix.Dense[*big.Int]) int {
	length := 0
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			length = max(length, x.BitLen())
		}
	}
	return length
}

// Separate fails if two entries of the matrices are the same number in memory.
func Separate(t Tester, matrices ...matrix.Dense[*big.Int]) {
	t.Helper()
	seen := map[*big.Int]bool{}
	for k, a := range matrices {
		for i := range a.Rows() {
			for c, x := range a.Row(i) {
				if seen[x] {
					t.Fatalf("entry (%d, %d) of matrix %d is shared", i, c, k)
				}
				seen[x] = true
			}
		}
	}
}

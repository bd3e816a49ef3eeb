package property

import (
	"math/big"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/matrix"
)

// Source returns a generator that gives the same numbers for the same seed.
func Source(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Int returns an integer of either sign, below 2^bits in size.
func Int(rng *rand.Rand, bits int) *big.Int {
	x := new(big.Int)
	for ; bits > 0; bits -= 32 {
		take := min(bits, 32)
		x.Lsh(x, uint(take)).Add(x, big.NewInt(rng.Int64N(1<<take)))
	}
	if rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

// Dense returns a matrix of independent entries below 2^bits in size.
func Dense(rng *rand.Rand, m, n, bits int) matrix.Dense[*big.Int] {
	return matrix.Build(m, n, func(_, _ int) *big.Int { return Int(rng, bits) })
}

// OfRank returns a product of an m x rank and a rank x n random matrix.
func OfRank(rng *rand.Rand, m, n, rank, bits int) matrix.Dense[*big.Int] {
	return Product(Dense(rng, m, rank, 2), Dense(rng, rank, n, bits))
}

// System draws a small system of any shape and rank, empty ones included,
// often with zeros, common factors or huge entries. It may have no solution,
// or none in integers.
func System(t *rapid.T) (a matrix.Dense[*big.Int], b []*big.Int) {
	rng := Source(rapid.Uint64().Draw(t, "seed"))
	m, n := rng.IntN(8), rng.IntN(8)
	rank := min(m, n)
	if rng.IntN(2) == 0 {
		rank = rng.IntN(rank + 1)
	}
	bits := []int{1, 2, 4, 31, 90}[rng.IntN(5)]
	right := matrix.Build(rank, n, func(_, _ int) *big.Int {
		if rng.IntN(5) == 0 {
			return new(big.Int)
		}
		return Int(rng, bits)
	})
	a = Product(Dense(rng, m, rank, 2), right)
	b = Product(a, Dense(rng, n, 1, 3)).Col(0)
	switch kind := rng.IntN(3); {
	case kind == 0 && m > 0:
		b[m-1].Add(b[m-1], big.NewInt(1))
	case kind == 1:
		a = matrix.Map(a, func(x *big.Int) *big.Int { return new(big.Int).Lsh(x, 1) })
	}
	t.Logf("A = %v, b = %v", a, b)
	return a, b
}

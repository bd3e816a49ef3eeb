package lattice_test

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

type ints = matrix.Dense[*big.Int]

func unit(i, j int) *big.Int {
	if i == j {
		return big.NewInt(1)
	}
	return new(big.Int)
}

func dense(m, n, bits int) ints { return property.Dense(property.Source(1), m, n, bits) }

// knapsack returns [a | I] for a random column a.
func knapsack(d, bits int) ints {
	a := dense(d, 1, bits)
	return matrix.Build(d, d+1, func(i, j int) *big.Int {
		if j == 0 {
			return a.At(i, 0).Abs(a.At(i, 0))
		}
		return unit(i, j-1)
	})
}

// planted returns a knapsack that has one very short vector.
func planted(d, bits int) ints {
	a := knapsack(d, bits)
	a.At(d-1, 0).Add(a.At(0, 0), a.At(d/2, 0))
	return a
}

// modular returns [I A; 0 q I], with k rows of q.
func modular(d, k, bits int) ints {
	a := dense(d, d, bits)
	q := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	q.Add(q, big.NewInt(1))
	return matrix.Build(d, d, func(i, j int) *big.Int {
		switch {
		case i >= d-k:
			return new(big.Int).Mul(q, unit(i, j))
		case j >= d-k:
			return a.At(i, j)
		}
		return unit(i, j)
	})
}

// kernelShaped returns a Hermite-like basis of a lattice that, like an integer
// null space, also has a basis of nearly equal, much shorter vectors.
func kernelShaped(d, n, bits int) ints {
	// The rows of T are the y with y c = 0 (mod q); the other columns are y (q S + c sᵀ) / q.
	rng := property.Source(2)
	q := property.Int(rng, bits)
	q.SetBit(q.Abs(q), bits, 1)
	c := property.Dense(rng, d, 1, bits)
	c.Set(d-1, 0, big.NewInt(-1))
	t := matrix.Build(d, d, func(i, j int) *big.Int {
		switch {
		case j < d-1:
			return unit(i, j)
		case i < d-1:
			return c.At(i, 0)
		}
		return q
	})
	mix := property.Dense(rng, d, n-d, bits+3)
	for j := range n - d {
		s := property.Int(rng, bits)
		for i := range d {
			x, residue := mix.At(i, j), new(big.Int).Mul(c.At(i, 0), s)
			x.Add(x.Mul(x.Quo(x, q), q), residue.Mod(residue, q))
		}
	}
	return matrix.Build(d, n, func(i, j int) *big.Int {
		if j >= n-d {
			return t.At(i, j-n+d)
		}
		x := property.Dot(t.Row(i), mix.Col(j))
		return x.Quo(x, q)
	})
}

// graded returns a random matrix whose column j is scaled by 2^(j step).
func graded(d, bits, step int) ints {
	a := dense(d, d, bits)
	return matrix.Build(d, d, func(i, j int) *big.Int { return a.At(i, j).Lsh(a.At(i, j), uint(j*step)) })
}

// triangular returns a lower triangle whose diagonal falls by step bits a row, as in Coppersmith's method.
func triangular(d, step int) ints {
	rng := property.Source(3)
	return matrix.Build(d, d, func(i, j int) *big.Int {
		if j < i {
			return property.Int(rng, (d-j)*step)
		}
		return new(big.Int).Lsh(unit(i, j), uint((d-j)*step))
	})
}

// scrambled returns a times a product of random unit triangles.
func scrambled(a ints, bits int) ints {
	d, rng := a.Rows(), property.Source(4)
	triangle := func() ints {
		return matrix.Build(d, d, func(i, j int) *big.Int {
			if j < i {
				return property.Int(rng, bits)
			}
			return unit(i, j)
		})
	}
	return property.Product(triangle(), property.Product(triangle().Transpose(), a))
}

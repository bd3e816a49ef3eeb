package fuzz

import (
	"iter"
	"math/big"
	"testing"

	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

// solutionsInBox yields the x in [lo, hi]^n with A x = b, modulo the modulus unless that is 0.
func solutionsInBox(a ints, b []*big.Int, lo, hi, modulus int64) iter.Seq[[]*big.Int] {
	return func(yield func([]*big.Int) bool) {
		x := make([]int64, a.Cols())
		var fill func(j int) bool
		fill = func(j int) bool {
			if j == len(x) {
				return !holds(a, b, x, modulus) || yield(matrix.IntVector(x...))
			}
			for x[j] = lo; x[j] <= hi; x[j]++ {
				if !fill(j + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

func holds(a ints, b []*big.Int, x []int64, modulus int64) bool {
	for i := range b {
		gap := b[i].Int64()
		for j, entry := range a.Row(i) {
			gap -= entry.Int64() * x[j]
		}
		if gap != 0 && (modulus == 0 || gap%modulus != 0) {
			return false
		}
	}
	return true
}

// FuzzDiophantine requires the answer to cover every solution that brute force finds in a box.
func FuzzDiophantine(f *testing.F) {
	f.Add(uint8(1), uint8(3), signed(6, 10, 15, 1))
	f.Add(uint8(2), uint8(2), signed(1, 1, 1, -1, 1, 0))
	f.Add(uint8(2), uint8(2), signed(1, 2, 2, 4, 1, 3))
	f.Add(uint8(2), uint8(4), signed(2, 1, 1, 0, 0, 2, 4, 6, 3, 2))
	f.Fuzz(func(t *testing.T, rows, cols uint8, data []byte) {
		const radius = 4
		s := supply(data)
		a := s.matrix(upTo(rows, 3), upTo(cols, 4))
		b := s.matrix(1, a.Rows()).Row(0)
		sol, err := integer.Solve(t.Context(), a, b, &integer.Options{Threads: 1})
		if err != nil {
			property.Certified(t, err, property.Rats(a), property.RatVector(b))
			for x := range solutionsInBox(a, b, -radius, radius, 0) {
				t.Fatalf("%v solves A x = b for A = %v and b = %v, but: %v", x, a, b, err)
			}
			return
		}
		property.Solves(t, property.Rats(a), property.RatVector(b), property.RatVector(sol.X), property.Rats(sol.Basis), sol.Rank)
		h := property.Hermite(sol.Basis)
		for x := range solutionsInBox(a, b, -radius, radius, 0) {
			if !inLattice(h, x, sol.X) {
				t.Fatalf("%v misses the solution %v of A = %v and b = %v", sol, x, a, b)
			}
		}
	})
}

// inLattice reports whether x - y is an integer combination of the rows of a Hermite form.
func inLattice(h ints, x, y []*big.Int) bool {
	gap, i := matrix.Build(1, len(x), func(_, j int) *big.Int { return new(big.Int).Sub(x[j], y[j]) }), 0
	for j, entry := range gap.Row(0) {
		if i < h.Rows() && h.At(i, j).Sign() != 0 {
			q := new(big.Int).Quo(entry, h.At(i, j))
			for k, v := range gap.Row(0) {
				v.Sub(v, new(big.Int).Mul(q, h.At(i, k)))
			}
			i++
		}
	}
	return property.IsZero(gap)
}

// FuzzCongruence compares the first solution and the number of solutions with brute force.
func FuzzCongruence(f *testing.F) {
	f.Add(uint8(2), uint8(2), uint8(12), signed(2, 4, 3, 3, 6, 9))
	f.Add(uint8(1), uint8(1), uint8(4), signed(2, 1))
	f.Add(uint8(3), uint8(3), uint8(2), signed(1, 1, 0, 0, 1, 1, 1, 0, 1, 1, 1, 0))
	f.Add(uint8(1), uint8(2), uint8(1), signed(5, 7, 3))
	f.Fuzz(func(t *testing.T, rows, cols, size uint8, data []byte) {
		s, modulus := supply(data), int64(upTo(size, 36))
		a := s.matrix(upTo(rows, 4), upTo(cols, 3))
		b := s.matrix(1, a.Rows()).Row(0)
		var first []*big.Int
		var count int64
		for x := range solutionsInBox(a, b, 0, modulus-1, modulus) {
			if count++; count == 1 {
				first = x
			}
		}
		sol, err := integer.SolveModulo(t.Context(), a, b, big.NewInt(modulus), &integer.Options{Threads: 1})
		if count == 0 {
			property.Certified(t, err, property.Rats(a), property.RatVector(b))
			return
		}
		property.NoError(t, err)
		property.Equal(t, "x", sol.X, first)
		property.Equal(t, "count", sol.Count, big.NewInt(count))
		for i := range sol.Basis.Rows() {
			for _, x := range property.Product(a, matrix.AsColumn(sol.Basis.Row(i))).Col(0) {
				property.Equal(t, "A times a generator", x.Int64()%modulus, 0)
			}
		}
	})
}

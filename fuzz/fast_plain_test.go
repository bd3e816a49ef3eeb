package fuzz

import (
	"math/big"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

// awkwardSystem makes a system large enough for the fast routes. The first bytes
// give a solution and an error in b. The lowest bit of twist multiplies the
// first row by the first prime that lifting tries, the next does so to the first
// column, and the rest shift the diagonal to the left.
func awkwardSystem(rows, cols, twist uint8, data []byte) (a ints, b []*big.Int) {
	const mostRows, mostCols = 12, 14
	m, n, s := upTo(rows, mostRows), upTo(cols, mostCols), supply(data)
	x, offset := s.matrix(n, 1), s.next()
	a = s.matrix(m, n)
	prime := new(big.Int)
	for p := range modular.Primes(min(m, n)) {
		prime.SetUint64(p)
		break
	}
	for i := range m {
		for j, entry := range a.Row(i) {
			if i == 0 && twist&1 != 0 || j == 0 && twist&2 != 0 {
				entry.Mul(entry, prime)
			}
			if i == j {
				entry.Lsh(entry, uint(twist>>2))
			}
		}
	}
	b = property.Product(a, x).Col(0)
	b[0].Add(b[0], offset)
	return a, b
}

func addAwkwardSystems(f *testing.F) {
	f.Add(uint8(2), uint8(3), uint8(0), signed(1, 1, 1, 0, 2, 4, 6, 3, 5, 7))
	f.Add(uint8(2), uint8(2), uint8(1), signed(1, 1, 1, 1, 1, 1, -1))
	f.Add(uint8(3), uint8(2), uint8(2|60<<2), signed(2, -1, 0, 1, 2, 3, 4, 5, 6))
	for i, shape := range [][2]uint8{{11, 14}, {12, 12}, {12, 11}, {3, 14}} {
		rng, data := property.Source(uint64(i)), make([]byte, 180)
		for k := range data {
			data[k] = byte(rng.IntN(7) - 3)
		}
		f.Add(shape[0], shape[1], uint8(i*5), data)
	}
}

// FuzzIntegerRoutes compares lifting, its particular solution and the variant with one equation to the plain iteration.
func FuzzIntegerRoutes(f *testing.F) {
	addAwkwardSystems(f)
	f.Fuzz(func(t *testing.T, rows, cols, twist uint8, data []byte) {
		a, b := awkwardSystem(rows, cols, twist, data)
		plain, refusal := integer.Solve(t.Context(), a, b, &integer.Options{Method: abs.Diophantine, Threads: 1})
		for _, opts := range []integer.Options{{}, {NoReduce: true}, {Particular: true}, {Method: integer.OneEquation}, {Method: integer.OneEquation, Particular: true}} {
			opts.Threads = 1
			sol, err := integer.Solve(t.Context(), a, b, &opts)
			if refusal != nil {
				property.Certified(t, refusal, property.Rats(a), property.RatVector(b))
				property.Certified(t, err, property.Rats(a), property.RatVector(b))
				continue
			}
			property.NoError(t, err)
			property.Equal(t, "A x", property.Product(a, matrix.AsColumn(sol.X)).Col(0), b)
			property.Equal(t, "rank", sol.Rank, plain.Rank)
			if !opts.Particular {
				same, err := hermite.Equal(t.Context(), sol.Basis, plain.Basis, nil)
				property.NoError(t, err)
				property.Equal(t, "the null lattices are equal", same, true)
			}
		}
	})
}

// FuzzRationalRoutes compares lifting with implicit LU on fractions, which has the same pivots.
func FuzzRationalRoutes(f *testing.F) {
	addAwkwardSystems(f)
	f.Fuzz(func(t *testing.T, rows, cols, twist uint8, data []byte) {
		whole, side := awkwardSystem(rows, cols, twist, data)
		a, b := property.Rats(whole), property.RatVector(side)
		plain, refusal := rational.Solve(t.Context(), a, b, &rational.Options{Method: abs.ImplicitLU, Threads: 1})
		fast, err := rational.Solve(t.Context(), a, b, &rational.Options{Threads: 1})
		if refusal != nil {
			property.Certified(t, refusal, a, b)
			property.Certified(t, err, a, b)
			return
		}
		property.NoError(t, err)
		property.Equal(t, "x", fast.X, plain.X)
		property.Solves(t, a, b, fast.X, fast.Basis, plain.Rank)
	})
}

// FuzzHermiteRoutes compares the fast Hermite form with the plain iteration's.
func FuzzHermiteRoutes(f *testing.F) {
	addAwkwardSystems(f)
	f.Fuzz(func(t *testing.T, rows, cols, twist uint8, data []byte) {
		a, _ := awkwardSystem(rows, cols, twist, data)
		plain, err := hermite.Form(t.Context(), a, &hermite.Options{Method: abs.Diophantine, Threads: 1})
		property.NoError(t, err)
		fast, err := hermite.Form(t.Context(), a, &hermite.Options{Transform: true, Threads: 1})
		property.NoError(t, err)
		property.Equal(t, "H", fast.H, plain.H)
		property.Equal(t, "U A", property.Product(fast.U, a), plain.H)
	})
}

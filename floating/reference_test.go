package floating_test

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

type doubles = matrix.Dense[float64]

// ofRank returns a product of random integer matrices, some of whose entries are zero.
func ofRank(rng *rand.Rand, m, n, rank int, zeros float64) doubles {
	entry := func(_, _ int) float64 {
		if rng.Float64() < zeros {
			return 0
		}
		return float64(rng.IntN(19) - 9)
	}
	return times(matrix.Build(m, rank, entry), matrix.Build(rank, n, entry))
}

func times(a, b doubles) doubles {
	c := matrix.New[float64](a.Rows(), b.Cols())
	for i := range a.Rows() {
		out := c.Row(i)
		for k, x := range a.Row(i) {
			for j, y := range b.Row(k) {
				out[j] += x * y
			}
		}
	}
	return c
}

func integers(rng *rand.Rand, m, n int) doubles {
	return matrix.Build(m, n, func(_, _ int) float64 { return float64(rng.IntN(255) - 127) })
}

func powers(rng *rand.Rand, n, spread int) []float64 {
	return matrix.Build(1, n, func(_, _ int) float64 { return math.Ldexp(1, rng.IntN(2*spread+1)-spread) }).Row(0)
}

// scaled multiplies rows and columns; nil leaves them alone.
func scaled(a doubles, rows, cols []float64) doubles {
	return matrix.Build(a.Rows(), a.Cols(), func(i, j int) float64 {
		x := a.At(i, j)
		if rows != nil {
			x *= rows[i]
		}
		if cols != nil {
			x *= cols[j]
		}
		return x
	})
}

func hilbert(n int) doubles {
	return matrix.Build(n, n, func(i, j int) float64 { return 1 / float64(i+j+1) })
}

func idf2(m, n int) doubles {
	return matrix.Build(m, n, func(i, j int) float64 { return float64((i - j) * (i - j)) })
}

func fromRows(rows ...[]float64) doubles {
	a, _ := matrix.FromRows(rows)
	return a
}

func exact(a doubles) matrix.Dense[*big.Rat] {
	return matrix.Map(a, func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) })
}

func rounded(x []*big.Rat) doubles { return property.Floats(matrix.AsColumn(x)) }

// near fails unless got is within a tolerance of want, relative to want's largest entry, or to floor.
func near(t property.Tester, what string, got, want doubles, tolerance, floor float64) {
	t.Helper()
	property.Equal(t, "shape of "+what, [2]int{got.Rows(), got.Cols()}, [2]int{want.Rows(), want.Cols()})
	size, off := floor, 0.0
	for i := range want.Rows() {
		for j, x := range want.Row(i) {
			size, off = max(size, math.Abs(x)), max(off, math.Abs(got.At(i, j)-x))
		}
	}
	if !(off <= tolerance*size) {
		t.Fatalf("%s is off by %g of its size: %.200s, not %.200s", what, off/size, got, want)
	}
}

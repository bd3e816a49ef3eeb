package integer_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

// box lists the vectors with 0 <= t[i] < limits[i], in lexicographic order.
func box(limits []*big.Int) [][]*big.Int {
	points := [][]*big.Int{{}}
	for _, limit := range limits {
		var longer [][]*big.Int
		for _, p := range points {
			for t := range limit.Int64() {
				longer = append(longer, append(slices.Clip(p), big.NewInt(t)))
			}
		}
		points = longer
	}
	return points
}

func congruent(a ints, x, b []*big.Int, modulus *big.Int) bool {
	for i := range b {
		if gap := property.Dot(a.Row(i), x); gap.Sub(gap, b[i]).Mod(gap, modulus).Sign() != 0 {
			return false
		}
	}
	return true
}

func requireModularCertificate(t property.Tester, err error, a ints, b []*big.Int, modulus *big.Int) {
	t.Helper()
	property.Certified(t, err, property.Rats(a), property.RatVector(b))
	refusal, _ := errors.AsType[*abs.NoSolutionError[*big.Rat]](err)
	for _, y := range refusal.Certificate {
		property.Equal(t, "N y is whole", new(big.Rat).Mul(y, new(big.Rat).SetInt(modulus)).IsInt(), true)
	}
}

func TestCongruencesListEachSolutionOnce(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(rt, "seed"))
		m, n, modulus := rng.IntN(4), rng.IntN(4), big.NewInt(1+rng.Int64N(12))
		a, b := property.Dense(rng, m, n, 1+70*rng.IntN(2)+rng.IntN(4)), property.Dense(rng, 1, m, 3).Row(0)
		var want, got []string
		for _, x := range box(slices.Repeat([]*big.Int{modulus}, n)) {
			if congruent(a, x, b, modulus) {
				want = append(want, fmt.Sprint(x))
			}
		}
		s, err := integer.SolveModulo(t.Context(), a, b, modulus, nil)
		if len(want) == 0 {
			requireModularCertificate(rt, err, a, b, modulus)
			return
		}
		property.NoError(rt, err)
		property.Equal(rt, "x", fmt.Sprint(s.X), want[0])
		property.Equal(rt, "count", s.Count, big.NewInt(int64(len(want))))
		property.Separate(rt, a, matrix.AsRow(s.X), s.Basis, matrix.AsRow(s.Ranges), matrix.AsRow([]*big.Int{s.Count, modulus}))
		for _, steps := range box(s.Ranges) {
			x := property.Product(matrix.AsRow(steps), s.Basis).Row(0)
			for k := range x {
				x[k].Add(x[k], s.X[k]).Mod(x[k], modulus)
			}
			got = append(got, fmt.Sprint(x))
		}
		slices.Sort(got)
		slices.Sort(want)
		property.Equal(rt, "solutions", got, want)
	})
}

// A x = b modulo N is the Diophantine system A x + N k = b.
func TestCongruencesMatchTheDiophantineSystem(t *testing.T) {
	rng := property.Source(4)
	moduli := []*big.Int{big.NewInt(2), big.NewInt(7), big.NewInt(3600), big.NewInt(65537), big.NewInt(1<<61 - 1), new(big.Int).Lsh(big.NewInt(15), 90)}
	for trial := range 90 {
		a, modulus := property.Structured(rng, 12), moduli[trial%len(moduli)]
		m, n := a.Rows(), a.Cols()
		b := property.Product(a, property.Dense(rng, n, 3, 5))
		if trial%5 == 0 && m > 0 {
			b.At(0, 1).Add(b.At(0, 1), big.NewInt(1))
		}
		s, err := integer.SolveManyModulo(t.Context(), a, b, modulus, nil)
		if refusal, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err); ok {
			property.Equal(t, "column", refusal.Column, 1)
			requireModularCertificate(t, err, a, b.Col(1), modulus)
			continue
		}
		property.NoError(t, err)
		for side := range b.Cols() {
			property.Equal(t, "x is a solution", congruent(a, s.X.Col(side), b.Col(side), modulus), true)
		}
		slack := property.Diagonal(m, m, slices.Repeat([]*big.Int{modulus}, m))
		whole, err := integer.SolveMany(t.Context(), matrix.Build(m, n+m, func(i, j int) *big.Int {
			if j < n {
				return a.At(i, j)
			}
			return slack.At(i, j-n)
		}), b, nil)
		property.NoError(t, err)
		h, rows := property.Hermite(whole.Basis.View(0, n, 0, n)), []int{}
		for i := range n {
			if h.At(i, i).Cmp(modulus) != 0 {
				rows = append(rows, i)
			}
		}
		property.Equal(t, "basis", s.Basis, h.Pick(rows, nil))
	}
}

package abs_test

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func TestKKTAgreesWithTheWholeMatrix(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(rt, "seed"))
		n, m := rng.IntN(7), rng.IntN(6)
		a := property.Rats(property.OfRank(rng, m, n, rng.IntN(min(m, n)+1), 3))
		b := property.Rats(property.OfRank(rng, n, n, rng.IntN(n+1), 3))
		switch rng.IntN(3) {
		case 0:
			b = product(b, b.Transpose())
		case 1:
			b = product(a.Transpose(), a) // S B is then nothing but rounding error
		}
		whole := stacked(stacked(b.Transpose(), a).Transpose(), stacked(a.Transpose(), matrix.Build(m, m, func(_, _ int) *big.Rat {
			return new(big.Rat)
		})).Transpose())
		sides := applied(whole, randomRats(rng, 1, n+m, 3).Row(0))
		if n+m > 0 && rng.IntN(3) == 0 {
			at := sides[rng.IntN(n+m)]
			at.Add(at, big.NewRat(1, 1))
		}
		f, c := sides[:n], sides[n:]

		for _, method := range []abs.Method{abs.ModifiedHuang, abs.ImplicitLU, abs.ImplicitLX} {
			s, exactErr := abs.SolveKKT(t.Context(), rational.Arithmetic(), b, a, f, c, &ratOptions{Method: method})
			if exactErr != nil {
				property.Certified(rt, exactErr, whole, sides)
			} else {
				property.Solves(rt, whole, sides, slices.Concat(s.X, s.Y), s.Basis, s.Rank)
				if method == abs.ModifiedHuang && !vanishes(applied(s.Basis.View(0, s.Basis.Rows(), 0, n), s.X)) {
					rt.Fatalf("%v is not of least norm", s.X)
				}
			}

			rounded, err := abs.SolveKKT(t.Context(), floating.Arithmetic(), property.Floats(b), property.Floats(a),
				floatVector(f), floatVector(c), &floatOptions{Method: method})
			if err != nil {
				rounded = &abs.KKTSolution[float64]{}
			}
			agreesInFloat64(rt, whole, sides, exactErr, err, slices.Concat(rounded.X, rounded.Y), rounded.Basis)
		}
	})
}

func TestBadKKTSystemsAreNamed(t *testing.T) {
	one, two := matrix.RatVector(1), matrix.RatVector(1, 1)
	for _, c := range []struct {
		b, a   rats
		f, c   ratVector
		method abs.Method
		says   string
	}{
		{matrix.AsRow(two), matrix.AsRow(two), two, one, "", "B is 1 x 2"},
		{identity(2), identity(1), two, one, "", "A has 1 columns"},
		{identity(2), matrix.AsRow(two), one, one, "", "f has 1 entries"},
		{identity(2), matrix.AsRow(two), two, nil, "", "c has 0 entries"},
		{identity(2), matrix.New[*big.Rat](1, 2), two, one, "", "column 1 of A is <nil>"},
		{identity(2), matrix.AsRow(two), two, one, abs.CG, "not cg"},
	} {
		_, err := abs.SolveKKT(t.Context(), rational.Arithmetic(), c.b, c.a, c.f, c.c, &ratOptions{Method: c.method})
		if !errors.Is(err, abs.ErrInvalid) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}
}

// BenchmarkKKT sets the solver beside the same method on the whole matrix.
func BenchmarkKKT(b *testing.B) {
	const n, m = 1000, 900
	whole := randomBand(n+m, n+m)
	for i := range m {
		clear(whole.Row(n + i)[n:])
		for j := range n {
			whole.Set(j, n+i, whole.At(n+i, j))
		}
	}
	sides := randomFloats(1, n+m)
	for _, method := range []abs.Method{abs.ModifiedHuang, abs.ImplicitLU} {
		opts := &floatOptions{Method: method, LowMemory: true}
		b.Run(string(method), func(b *testing.B) {
			for b.Loop() {
				_, err := abs.SolveKKT(b.Context(), floating.Arithmetic(), whole.View(0, n, 0, n), whole.View(n, n+m, 0, n), sides[:n], sides[n:], opts)
				property.NoError(b, err)
			}
		})
		b.Run(string(method)+"/whole", func(b *testing.B) {
			for b.Loop() {
				_, err := abs.Solve(b.Context(), floating.Arithmetic(), whole, sides, opts)
				property.NoError(b, err)
			}
		})
	}
}

func TestKKTIsNotFooledByAHugeSolution(t *testing.T) {
	b, _ := matrix.Parse("6 -30 24 21 0 6", "-10 12 -12 12 11 6", "-27 15 -3 -10 15 -16", "-14 0 7 -6 -7 1", "10 -26 19 18 0 5", "9 -13 8 9 -5 7")
	f := matrix.RatVector(-18, -18, -136, -76, 11, 32)
	_, exactErr := rational.Solve(t.Context(), b, f, nil)
	property.Certified(t, exactErr, b, f)
	for _, method := range basicMethods {
		_, err := abs.SolveKKT(t.Context(), floating.Arithmetic(), property.Floats(b), matrix.Dense[float64]{}, floatVector(f), nil, &floatOptions{Method: method})
		agreesInFloat64(t, b, f, exactErr, err, nil, matrix.Dense[float64]{})
	}
}

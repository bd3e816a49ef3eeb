package abs_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func floatVector(x ratVector) []float64 { return property.Floats(matrix.AsRow(x)).Row(0) }

// agreesInFloat64 fails unless a float64 answer has the exact one's verdict, and solves or proves up to rounding.
func agreesInFloat64(t property.Tester, exact rats, b ratVector, exactErr, err error, x []float64, basis matrix.Dense[float64]) {
	t.Helper()
	a := property.Floats(exact)
	small := func(what string, a matrix.Dense[float64], x, b []float64) {
		t.Helper()
		for i := range a.Rows() {
			if gap := floats.Dot(a.Row(i), x) - b[i]; !(math.Abs(gap) <= 1e-11*largest(a.Row(i))*max(1, largest(x))) {
				t.Fatalf("%s is off by %g in row %d of %v", what, gap, i+1, a)
			}
		}
	}
	zero := make([]float64, len(b))
	if exactErr != nil {
		refusal, ok := errors.AsType[*abs.NoSolutionError[float64]](err)
		if !ok || math.Abs(floats.Dot(refusal.Certificate, floatVector(b))) < 1e-9*largest(refusal.Certificate) {
			t.Fatalf("%v, %v: no proof in %v", exact, b, err)
		}
		small("y A", a.Transpose(), refusal.Certificate, zero)
		return
	}
	property.NoError(t, err)
	small("A x", a, x, floatVector(b))
	property.Equal(t, fmt.Sprint("nullity of ", exact), basis.Rows(), exact.Cols()-property.Rank(exact))
	for i := range basis.Rows() {
		small("a null vector", a, basis.Row(i), zero)
	}
}

func TestBandedAgreesWithDense(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(rt, "seed"))
		n, lower := rng.IntN(16), rng.IntN(4)
		diagonals := randomRats(rng, n, lower+1+rng.IntN(4), 1+rng.IntN(3))
		a := matrix.Build(n, n, func(i, j int) *big.Rat {
			if at := j - i + lower; at >= 0 && at < diagonals.Cols() {
				return diagonals.At(i, at)
			}
			return new(big.Rat)
		})
		b := randomRats(rng, 1, n, 3).Row(0)
		if rng.IntN(3) > 0 {
			b = applied(a, b)
		}

		s, exactErr := abs.SolveBanded(t.Context(), rational.Arithmetic(), diagonals, lower, b, nil)
		if exactErr != nil {
			property.Certified(rt, exactErr, a, b)
		} else {
			basis, err := s.Basis(t.Context())
			property.NoError(rt, err)
			property.Solves(rt, a, b, s.X, basis, s.Rank)
			dense, err := rational.Solve(t.Context(), a, b, nil)
			property.NoError(rt, err)
			property.Equal(rt, "x", s.X, dense.X)
		}

		var x []float64
		var basis matrix.Dense[float64]
		rounded, err := abs.SolveBanded(t.Context(), floating.Arithmetic(), property.Floats(diagonals), lower, floatVector(b), nil)
		if err == nil {
			x = rounded.X
			basis, err = rounded.Basis(t.Context())
		}
		agreesInFloat64(rt, a, b, exactErr, err, x, basis)
	})
}

func bandTimes(diagonals matrix.Dense[float64], lower int, x []float64) []float64 {
	y := make([]float64, len(x))
	for i := range y {
		for at, entry := range diagonals.Row(i) {
			if j := i - lower + at; j >= 0 && j < len(x) {
				y[i] += entry * x[j]
			}
		}
	}
	return y
}

func randomBand(n, width int) matrix.Dense[float64] {
	a, _ := matrix.Wrap(n, width, width, randomFloats(4, n*width))
	return a
}

const longBand = 5000

// chain is singular: its columns sum to zero, and its null vector changes by the factor up/down at each step.
func chain(up, down float64) matrix.Dense[float64] {
	const n = longBand
	a := matrix.Build(n, 3, func(_, at int) float64 { return []float64{up, -up - down, down}[at] })
	a.Set(0, 1, -up)
	a.Set(n-1, 1, -down)
	return a
}

func TestLongBandsInFloat64(t *testing.T) {
	const n = longBand
	tinyDiagonal, scaledRows, fading := randomBand(n, 3), randomBand(n, 7), chain(0.1, 0.7)
	peaked := chain(0.7, 0.1)
	for i := range n {
		for at := range 3 {
			if i-1+at > n/3 {
				peaked.Set(i, at, fading.At(i, at))
			}
		}
		copy(tinyDiagonal.Row(i), []float64{1, 1e-13, 1})
		floats.Scale(math.Pow(10, float64(i%7*40-120)), scaledRows.Row(i))
	}
	for name, c := range map[string]struct {
		a    matrix.Dense[float64]
		rank int
	}{
		"random": {randomBand(n, 11), n}, "tiny diagonal": {tinyDiagonal, n}, "scaled rows": {scaledRows, n},
		"level chain": {chain(0.3, 0.3), n - 1}, "rising chain": {chain(0.7, 0.1), n - 1},
		"fading chain": {fading, n - 1}, "peaked chain": {peaked, n - 1},
	} {
		lower := c.a.Cols() / 2
		b := bandTimes(c.a, lower, randomFloats(5, n))
		s, err := abs.SolveBanded(t.Context(), floating.Arithmetic(), c.a, lower, b, nil)
		if err != nil || s.Rank != c.rank {
			t.Fatalf("%s: %v, or not of rank %d", name, err, c.rank)
		}
		for i, v := range bandTimes(c.a, lower, s.X) {
			if math.Abs(v-b[i]) > 1e-11*largest(c.a.Row(i)) {
				t.Fatalf("%s: row %d is off by %g", name, i+1, v-b[i])
			}
		}
		if c.rank == n {
			continue
		}
		basis, err := s.Basis(t.Context())
		property.NoError(t, err)
		if null := basis.Row(0); largest(bandTimes(c.a, lower, null)) > 1e-11 || largest(null) < 1 {
			t.Errorf("%s: no null vector", name)
		}
		b[n/2] += 1e-3
		_, err = abs.SolveBanded(t.Context(), floating.Arithmetic(), c.a, lower, b, nil)
		refusal, ok := errors.AsType[*abs.NoSolutionError[float64]](err)
		if !ok || floats.Max(refusal.Certificate)-floats.Min(refusal.Certificate) > 1e-9*largest(refusal.Certificate) {
			t.Errorf("%s: %v, and the certificate should be constant", name, err)
		}
	}
}

func TestBadBandsAreNamed(t *testing.T) {
	nan := math.NaN()
	corners, _ := matrix.FromRows([][]float64{{nan, 2, 1}, {1, 2, nan}})
	for _, c := range []struct {
		lower int
		b     []float64
		opts  floatOptions
		says  string
	}{
		{1, []float64{1}, floatOptions{}, "b has 1 entries"},
		{3, []float64{1, 1}, floatOptions{}, "3 below"},
		{-1, []float64{1, 1}, floatOptions{}, "-1 below"},
		{0, []float64{1, 1}, floatOptions{}, "row 1, column 1 of A is NaN"},
		{1, []float64{1, nan}, floatOptions{}, "entry 2 of b"},
		{1, []float64{1, 1}, floatOptions{Method: abs.CG}, "not cg"},
		{1, []float64{1, 1}, floatOptions{X1: []float64{0, 0}}, "no X1"},
	} {
		_, err := abs.SolveBanded(t.Context(), floating.Arithmetic(), corners, c.lower, c.b, &c.opts)
		if !errors.Is(err, abs.ErrInvalid) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}
	s, err := abs.SolveBanded(t.Context(), floating.Arithmetic(), corners, 1, []float64{3, 3}, nil)
	property.NoError(t, err)
	property.Equal(t, "x", s.X, []float64{1, 1})

	ctx, cancel := context.WithCancel(t.Context())
	_, err = abs.SolveBanded(ctx, floating.Arithmetic(), randomBand(9000, 3), 1, randomFloats(1, 9000), &floatOptions{Progress: func(abs.Progress) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled call gives %v", err)
	}
}

func BenchmarkBanded(b *testing.B) {
	for _, width := range []int{3, 11} {
		for _, n := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("w=%d/n=%d", width, n), func(b *testing.B) {
				a := randomBand(n, width)
				rhs := bandTimes(a, width/2, randomFloats(5, n))
				b.ReportAllocs()
				for b.Loop() {
					s, err := abs.SolveBanded(b.Context(), floating.Arithmetic(), a, width/2, rhs, nil)
					property.NoError(b, err)
					b.ReportMetric(s.Residual, "residual")
				}
			})
		}
	}
}

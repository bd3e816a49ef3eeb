package abs_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func TestAddSortsEachEquationAndGoesOn(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, _ := ratSystem(rt)
		b := randomRats(property.Source(6), a.Rows(), 1, 1).Col(0)
		opts := anyParameters(rt, a.Rows(), a.Cols())
		s, err := abs.New(rational.Arithmetic(), a.Cols(), &opts)
		property.NoError(rt, err)
		kept := []int{}
		for i := range a.Rows() {
			// The caller's buffer is overwritten after each call.
			buffer := matrix.Map(matrix.AsRow(a.Row(i)), rational.Arithmetic().Clone).Row(0)
			outcome, err := s.Add(t.Context(), buffer, b[i])
			for _, x := range buffer {
				x.SetInt64(99)
			}
			if outcome == abs.Incompatible {
				property.Certified(rt, err, a.View(0, i+1, 0, a.Cols()), b[:i+1])
				continue
			}
			property.NoError(rt, err)
			raises := property.Rank(a.Pick(append(kept, i), nil)) > property.Rank(a.Pick(kept, nil))
			property.Equal(rt, "independent", outcome == abs.Independent, raises)
			kept = append(kept, i)
			property.Equal(rt, "A x", product(a.Pick(kept, nil), matrix.AsColumn(s.X())), matrix.AsColumn(b).Pick(kept, nil))
			projected, err := s.Project(a.Row(i))
			property.NoError(rt, err)
			property.Equal(rt, "H a = 0", property.IsZero(matrix.AsRow(projected)), true)
		}
	})
}

func TestASolverIsReusedForOtherRightHandSides(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, other := ratSystem(rt)
		b := product(a, randomRats(property.Source(7), a.Cols(), 3, 4))
		opts := anyParameters(rt, a.Rows(), a.Cols())
		s, err := abs.Solve(t.Context(), rational.Arithmetic(), a, b.Col(0), &opts)
		property.NoError(rt, err)
		for i, x := range other {
			b.Set(i, 2, x)
		}
		if x, err := s.Resolve(t.Context(), b); err != nil {
			property.Certified(rt, err, a, other)
			refusal, _ := errors.AsType[*abs.NoSolutionError[*big.Rat]](err)
			property.Equal(rt, "column", refusal.Column, 2)
		} else {
			property.Equal(rt, "A X", product(a, x), b)
		}
		if opts.V == nil {
			d, err := s.RightInverse(t.Context())
			property.NoError(rt, err)
			property.Equal(rt, "A D", product(a.Pick(s.Independent(), nil), d), identity(s.Rank()))
		}
	})
}

// For 5 x + 7 y = 0 no single row of H is a basis, whichever w is taken.
func TestDiophantineBasisIsNotRowsOfH(t *testing.T) {
	s, err := abs.Solve(t.Context(), integer.Arithmetic(), matrix.AsRow(matrix.IntVector(5, 7)), matrix.IntVector(1),
		&abs.Options[*big.Int]{Method: abs.Diophantine})
	property.NoError(t, err)
	property.Equal(t, "H", s.H().String(), "[-14 10; -21 15]")
	basis, err := s.Basis(t.Context())
	property.NoError(t, err)
	if got := basis.String(); got != "[-7 5]" && got != "[7 -5]" {
		t.Errorf("the basis is %s", got)
	}
}

func TestBadArgumentsAreNamed(t *testing.T) {
	type options = abs.Options[float64]
	a, _ := matrix.FromRows([][]float64{{1, 2}, {3, 4}})
	constant := func(v ...float64) func(int, []float64, []float64) []float64 {
		return func(int, []float64, []float64) []float64 { return v }
	}
	for _, c := range []struct {
		b     []float64
		opts  options
		class error
		says  string
	}{
		{[]float64{1}, options{}, abs.ErrInvalid, "b has 1 entries"},
		{[]float64{1, math.NaN()}, options{}, abs.ErrInvalid, "entry 2 of b is NaN"},
		{[]float64{1, 1}, options{Method: "cramer"}, abs.ErrInvalid, "cramer"},
		{[]float64{1, 1}, options{X1: []float64{1}}, abs.ErrInvalid, "X1"},
		{[]float64{1, 1}, options{H1: matrix.New[float64](1, 2)}, abs.ErrInvalid, "H1 is 1 x 2"},
		{[]float64{1, 1}, options{Tolerance: -1}, abs.ErrInvalid, "tolerance"},
		{[]float64{1, 1}, options{Block: -1}, abs.ErrInvalid, "block"},
		{[]float64{1, 1}, options{W: constant(1)}, abs.ErrInvalid, "w has 1 entries"},
		{[]float64{1, 1}, options{W: constant(2, -1)}, abs.ErrBreakdown, "step 1, w H a = 0"},
		{[]float64{1, 1}, options{W: constant(1, 1), Z: constant(2, -1)}, abs.ErrBreakdown, "z H a = 0"},
		{[]float64{-1.7e308, 1.7e308}, options{}, abs.ErrBreakdown, "overflow"},
	} {
		_, err := abs.Solve(t.Context(), floating.Arithmetic(), a, c.b, &c.opts)
		if !errors.Is(err, c.class) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %v with %q", err, c.class, c.says)
		}
	}
	if _, err := abs.Solve(t.Context(), rational.Arithmetic(), matrix.New[*big.Rat](1, 1), matrix.RatVector(1), nil); !errors.Is(err, abs.ErrInvalid) {
		t.Errorf("a nil entry gives %v", err)
	}
}

func TestACancelledSolverRefusesMore(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s, err := abs.New(rational.Arithmetic(), 3, &ratOptions{Observer: func(abs.Step[*big.Rat]) { cancel() }})
	property.NoError(t, err)
	first := s.AddAll(ctx, identity(3), matrix.RatVector(1, 2, 3))
	_, second := s.Add(t.Context(), matrix.RatVector(1, 1, 1), new(big.Rat))
	if !errors.Is(first, context.Canceled) || !errors.Is(second, context.Canceled) {
		t.Errorf("got %v, then %v", first, second)
	}
}

func TestAFaultInALargeMatrixIsNamed(t *testing.T) {
	a := matrix.New[float64](400, 300)
	a.Set(377, 5, math.Inf(-1))
	_, err := abs.Solve(t.Context(), floating.Arithmetic(), a, make([]float64, 400), nil)
	if !errors.Is(err, abs.ErrInvalid) || !strings.Contains(err.Error(), "row 378, column 6 of A is -Inf") {
		t.Errorf("got %v", err)
	}
}

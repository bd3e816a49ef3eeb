package floating_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"sync"
	"testing"

	"github.com/cockroachdb/apd/v3"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

// fitsToFiftyDigits compares a least-squares solution with the exact one.
func fitsToFiftyDigits[T floating.Number](ctx context.Context, t property.Tester, a, b matrix.Dense[*big.Rat], precision int) {
	want, err := rational.LeastSquares(ctx, a, b.Col(0), nil)
	property.NoError(t, err)
	left, err := floating.Round[T](a, precision)
	property.NoError(t, err)
	right, err := floating.Round[T](b, precision)
	property.NoError(t, err)
	got, err := floating.LeastSquares(ctx, left, right.Col(0), &floating.Options[T]{Precision: precision})
	property.NoError(t, err)
	property.Equal(t, "rank", got.Rank, want.Rank)
	size := 1.0
	for _, x := range rounded(want.X).Col(0) {
		size = max(size, math.Abs(x))
	}
	for j, x := range got.X {
		off, _ := new(big.Rat).SetString(fmt.Sprint(x))
		near(t, fmt.Sprintf("the error of a %T", x), rounded([]*big.Rat{off.Sub(off, want.X[j])}), matrix.New[float64](1, 1), 1e-50, size)
	}
}

func TestOtherPrecisionsAgreeWithExactAnswers(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		rng, plain, rows, cols := draw(rt, 0, 0, 40)
		a := exact(scaled(plain, rows, cols))
		a = a.View(0, min(a.Rows(), 6), 0, min(a.Cols(), 6))
		b := exact(scaled(integers(rng, a.Rows(), 1), rows, nil))
		fitsToFiftyDigits[*big.Float](t.Context(), rt, a, b, 300)
		fitsToFiftyDigits[*apd.Decimal](t.Context(), rt, a, b, 90)
	})
	a := matrix.Build(20, 20, func(i, j int) *big.Rat { return big.NewRat(1, int64(i+j+1)) })
	b := exact(integers(property.Source(1), 20, 1))
	fitsToFiftyDigits[*big.Float](t.Context(), t, a, b, 300)
	fitsToFiftyDigits[*apd.Decimal](t.Context(), t, a, b, 90)
}

func TestHugeExponentsAndMixedPrecisions(t *testing.T) {
	power := func(e int, bits uint) *big.Float { return new(big.Float).SetMantExp(big.NewFloat(1).SetPrec(bits), e) }
	const huge = 1 << 29
	a, _ := matrix.FromRows([][]*big.Float{{power(huge, 10), power(0, 500)}, {power(-huge, 53), power(1, 2)}})
	s, err := floating.Solve(t.Context(), a, []*big.Float{power(huge, 20), power(1, 20)}, nil)
	property.NoError(t, err)
	property.Equal(t, "x and its precision", fmt.Sprint(s.X, s.X[0].Prec()), "[1 1] 500")

	d, _ := matrix.FromRows([][]*apd.Decimal{{apd.New(2, 90_000), apd.New(1, -90_000)}, {apd.New(0, 0), apd.New(4, 90_000)}})
	x, err := floating.Solve(t.Context(), d, []*apd.Decimal{apd.New(1, 0), apd.New(1, 0)}, nil)
	property.NoError(t, err)
	property.Equal(t, "x", fmt.Sprint(x.X), "[5E-90001 2.5E-90001]")
	_, err = floating.Det(t.Context(), d, nil)
	property.Equal(t, fmt.Sprint("out of range, by ", err), errors.Is(err, abs.ErrLimit), true)
	for _, method := range []abs.Method{abs.Huang, abs.ModifiedHuang} {
		_, err = floating.Solve(t.Context(), d, d.Col(0), &floating.Options[*apd.Decimal]{Method: method})
		property.Equal(t, fmt.Sprint("broke down, by ", err), errors.Is(err, abs.ErrBreakdown), true)
	}
}

// everyCall returns the error of each function on A and b.
func everyCall[T floating.Number](ctx context.Context, a matrix.Dense[T], b []T, opts *floating.Options[T]) []error {
	failure := func(_ any, err error) error { return err }
	return []error{
		failure(floating.Solve(ctx, a, b, opts)), failure(floating.LeastSquares(ctx, a, b, opts)), failure(floating.Nearest(ctx, a, b, b, opts)),
		failure(floating.Rank(ctx, a, opts)), failure(floating.Det(ctx, a, opts)), failure(floating.Inverse(ctx, a, opts)),
		failure(floating.Pseudoinverse(ctx, a, opts)), failure(floating.Factor(ctx, a, opts)),
	}
}

func TestBadInputIsRefused(t *testing.T) {
	ctx, one := t.Context(), []float64{1}
	poisoned := idf2(200, 200)
	poisoned.Set(150, 7, math.NaN())
	for what, errs := range map[string][]error{
		"NaN":         everyCall(ctx, poisoned, make([]float64, 200), nil),
		"Inf":         everyCall(ctx, fromRows([]float64{math.Inf(-1)}), one, &options{Method: abs.Huang}),
		"NaN in b":    everyCall(ctx, fromRows(one), []float64{math.NaN()}, nil)[:3],
		"short b":     everyCall(ctx, hilbert(2), one, nil)[:3],
		"tolerance":   everyCall(ctx, fromRows(one), one, &options{Tolerance: math.NaN()}),
		"nil":         everyCall(ctx, matrix.New[*big.Float](1, 1), []*big.Float{big.NewFloat(1)}, nil),
		"decimal NaN": everyCall(ctx, matrix.AsRow([]*apd.Decimal{{Form: apd.NaN}}), []*apd.Decimal{apd.New(1, 0)}, nil),
		"precision":   everyCall(ctx, matrix.New[*apd.Decimal](0, 0), nil, &floating.Options[*apd.Decimal]{Precision: -1}),
	} {
		for i, err := range errs {
			property.Equal(t, fmt.Sprint(what, ": call ", i, " refuses, by ", err), errors.Is(err, abs.ErrInvalid), true)
		}
	}
	property.NoError(t, errors.Join(everyCall(ctx, matrix.Dense[*big.Float]{}, nil, nil)...))
	_, err := new(floating.Factorization[float64]).Solve(ctx, nil)
	property.Equal(t, "an empty factorization refuses", errors.Is(err, abs.ErrInvalid), true)
}

// countdown is a context that is cancelled on a chosen look at it.
type countdown struct {
	context.Context
	left *int
}

func (c countdown) Err() error {
	if *c.left--; *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtAnyMomentIsReported(t *testing.T) {
	rng := property.Source(7)
	plain := scaled(ofRank(rng, 5, 4, 3, 0.3), powers(rng, 5, 100), powers(rng, 4, 100))
	a, err := floating.Round[*big.Float](exact(plain), 64)
	property.NoError(t, err)
	for looks := 0; ; looks += 1 + looks/50 {
		left := looks
		_, err := floating.LeastSquares(countdown{t.Context(), &left}, a, a.Col(1), &floating.Options[*big.Float]{Threads: 1})
		if left >= 0 {
			property.NoError(t, err)
			return
		}
		property.Equal(t, fmt.Sprint("cancelled, by ", err), errors.Is(err, context.Canceled), true)
	}
}

func TestAFactorizationIsSharedAndKeepsItsOwnMatrix(t *testing.T) {
	a, b := idf2(9, 7), integers(property.Source(8), 9, 1).Col(0)
	want, err := floating.LeastSquares(t.Context(), a, b, nil)
	property.NoError(t, err)
	f, err := floating.Factor(t.Context(), a, nil)
	property.NoError(t, err)
	clear(a.Row(0))
	var users sync.WaitGroup
	got := make([]*floating.Solution[float64], 4)
	for i := range got {
		users.Go(func() { got[i], _ = f.LeastSquares(t.Context(), b) })
	}
	users.Wait()
	for _, s := range got {
		property.Equal(t, "x", s.X, want.X)
	}
}

func TestGonumSharesStorageWhereItCan(t *testing.T) {
	dense := mat.NewDense(3, 3, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9})
	for _, m := range []mat.Matrix{dense.Slice(1, 3, 0, 2), dense.T(), dense.ColView(1), mat.NewSymDense(2, []float64{1, 2, 0, 3})} {
		property.Equal(t, fmt.Sprintf("a %T survives", m), mat.Equal(floating.ToGonum(floating.FromGonum(m)), m), true)
	}
	floating.ToGonum(floating.FromGonum(dense.ColView(1))).Set(2, 0, -1)
	property.Equal(t, "the shared entry", dense.At(2, 1), -1)
	property.Equal(t, "nil is empty", floating.ToGonum(floating.FromGonum((*mat.Dense)(nil))).IsEmpty(), true)
}

package integer_test

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
)

type ints = matrix.Dense[*big.Int]

func everyRoute() (routes []integer.Options) {
	for _, method := range append(integer.Methods(), "") {
		routes = append(routes, integer.Options{Method: method},
			integer.Options{Method: method, NoReduce: true}, integer.Options{Method: method, Particular: true})
	}
	return routes
}

// requireAnswer solves A X = B and checks whichever answer comes. It returns nil for a "no".
func requireAnswer(ctx context.Context, t property.Tester, a, b ints, opts integer.Options) *integer.Solutions {
	t.Helper()
	s, err := integer.SolveMany(ctx, a, b, &opts)
	if refusal, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err); ok {
		property.Certified(t, err, property.Rats(a), property.RatVector(b.Col(refusal.Column)))
		return nil
	}
	property.NoError(t, err)
	property.Equal(t, "A X", property.Product(a, s.X), b)
	property.Separate(t, a, b, s.X, s.Basis)
	if opts.Particular {
		property.Equal(t, "basis", s.Basis, ints{})
		return s
	}
	property.Equal(t, "shape of the basis", [2]int{s.Basis.Rows(), s.Basis.Cols()}, [2]int{a.Cols() - s.Rank, a.Cols()})
	if !property.IsZero(property.Product(a, s.Basis.Transpose())) {
		t.Fatalf("%v is not in the null space", s.Basis)
	}
	if !opts.NoReduce {
		reduced, err := lattice.IsReduced(ctx, s.Basis, nil)
		property.NoError(t, err)
		property.Equal(t, "the basis is reduced", reduced, true)
		division, err := lattice.Nearest(ctx, s.Basis, s.X.Transpose(), nil)
		property.NoError(t, err)
		property.Equal(t, "x, reduced again", division.Remainders, s.X.Transpose())
	}
	return s
}

func TestEveryRouteGivesAllSolutionsOrACertificate(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := property.System(rt)
		for _, opts := range everyRoute() {
			s := requireAnswer(t.Context(), rt, a, matrix.AsColumn(b), opts)
			if s == nil {
				continue
			}
			property.Equal(rt, "rank", s.Rank, property.Rank(property.Rats(a)))
			if !opts.Particular {
				property.Equal(rt, "index of the basis", property.MinorsGCD(s.Basis), big.NewInt(1))
			}
		}
	})
}

func TestRoutesAgreeOnManyInvariantFactorsAndSides(t *testing.T) {
	rng := property.Source(1)
	solved := 0
	for trial := range 60 {
		a := property.Structured(rng, 14)
		b := property.Product(a, property.Dense(rng, a.Cols(), trial%4, 4))
		if trial%3 == 0 && b.Rows()*b.Cols() > 0 {
			entry := b.At(rng.IntN(b.Rows()), rng.IntN(b.Cols()))
			entry.Add(entry, big.NewInt(1))
		}
		want := requireAnswer(t.Context(), t, a, b, integer.Options{Method: abs.Diophantine})
		if want == nil {
			for _, opts := range everyRoute() {
				requireAnswer(t.Context(), t, a, b, opts)
			}
			continue
		}
		solved++
		for _, opts := range everyRoute() {
			got := requireAnswer(t.Context(), t, a, b, opts)
			property.Equal(t, "rank", got.Rank, want.Rank)
			if !opts.Particular && !opts.NoReduce {
				property.Equal(t, "lattice", property.Hermite(got.Basis), property.Hermite(want.Basis))
			}
		}
	}
	if solved < 30 || solved == 60 {
		t.Errorf("%d of 60 systems were solvable, which tests one side too little", solved)
	}
}

func TestLargeSystemsOfEveryKind(t *testing.T) {
	for _, kind := range kinds(40) {
		t.Run(kind.name, func(t *testing.T) {
			for _, opts := range []integer.Options{{}, {Particular: true}} {
				s := requireAnswer(t.Context(), t, kind.a, kind.b, opts)
				property.Equal(t, "solvable", s != nil, !strings.HasPrefix(kind.name, "no-"))
				opts.Threads = 1
				alone, _ := integer.SolveMany(t.Context(), kind.a, kind.b, &opts)
				property.Equal(t, "the answer on one thread", alone, s)
			}
		})
	}
}

func TestDefaultSolutionIsSmall(t *testing.T) {
	rng := property.Source(2)
	a := property.Dense(rng, 40, 60, 7)
	s := requireAnswer(t.Context(), t, a, property.Dense(rng, 40, 1, 7), integer.Options{})
	// The null lattice has a volume of about 2^360 in 20 dimensions.
	if bits := max(property.Longest(s.X), property.Longest(s.Basis)); bits > 20 {
		t.Errorf("the entries have %d bits", bits)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	a, b, five := matrix.AsRow(matrix.IntVector(2, 3)), matrix.IntVector(1), big.NewInt(5)
	failure := func(_ any, err error) error { return err }
	ctx := t.Context()
	for cause, err := range map[string]error{
		"nil":                      failure(integer.Solve(ctx, a, []*big.Int{nil}, nil)),
		"row":                      failure(integer.Solve(ctx, a, nil, nil)),
		`not "huang"`:              failure(integer.Solve(ctx, a, b, &integer.Options{Method: abs.Huang})),
		"modulus is nil":           failure(integer.SolveModulo(ctx, a, b, nil, nil)),
		"must be positive, not 0":  failure(integer.SolveModulo(ctx, a, b, new(big.Int), nil)),
		"must be positive, not -5": failure(integer.SolveModulo(ctx, a, b, big.NewInt(-5), nil)),
		"take no method":           failure(integer.SolveModulo(ctx, a, b, five, &integer.Options{Method: abs.Diophantine})),
		"A has":                    failure(integer.SolveModulo(ctx, a, nil, five, nil)),
		"of v":                     failure(integer.GCD(ctx, []*big.Int{five, nil}, nil)),
	} {
		if !errors.Is(err, abs.ErrInvalid) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want invalid input that mentions %q", err, cause)
		}
	}
}

// Each run is cancelled at a later report of progress than the one before, until one finishes.
func TestCancellationAtAnyStage(t *testing.T) {
	rng := property.Source(3)
	a := property.Dense(rng, 12, 16, 7)
	b := property.Dense(rng, 12, 1, 7).Col(0)
	calls := []func(context.Context, func(abs.Progress)) error{func(ctx context.Context, progress func(abs.Progress)) error {
		_, err := integer.SolveModulo(ctx, a, b, big.NewInt(1000), &integer.Options{Progress: progress})
		return err
	}}
	for _, opts := range everyRoute() {
		calls = append(calls, func(ctx context.Context, progress func(abs.Progress)) (err error) {
			opts.Progress = progress
			_, err = integer.Solve(ctx, a, b, &opts)
			return err
		})
	}
	for i, call := range calls {
		for stop, left := 1, 0; left <= 0; stop += 1 + stop/4 {
			ctx, cancel := context.WithCancel(t.Context())
			left = stop
			err := call(ctx, func(abs.Progress) {
				if left--; left == 0 {
					cancel()
				}
			})
			if cancel(); errors.Is(err, context.Canceled) != (left <= 0) {
				t.Fatalf("call %d, cancelled at report %d: %v", i, stop, err)
			}
		}
	}
}

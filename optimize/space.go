package optimize

import (
	"context"
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// Number is a type that this package computes in.
type Number interface{ float64 | *big.Rat }

// What counts as zero, in multiples of Epsilon, which is 0 over the rationals.
const (
	fewRoundings  = 16      // the error of one inner product
	manyRoundings = 1 << 12 // the error that gathers in H
	halfTheDigits = 1 << 26
)

// space is the vectors of n numbers, and their operations.
type space[T any] struct {
	algebra.Ops[T]
	n       int
	threads int
	team    *parallel.Team
}

func newSpace[T Number](n, threads int) *space[T] {
	var scalars any = arith.Float64{}
	if _, exact := any(*new(T)).(*big.Rat); exact {
		scalars = arith.Rat{}
	}
	return &space[T]{algebra.New(scalars.(algebra.Scalars[T])), n, threads, parallel.NewTeam(threads)}
}

// noise returns so many roundings of a number of the given size.
func (s *space[T]) noise(roundings int64, size T) T {
	return s.Mul(s.Mul(s.FromInt(roundings), s.Epsilon()), size)
}

func (s *space[T]) less(x, y T) bool { return s.Sign(s.Sub(x, y)) < 0 }

// plus returns x + alpha d.
func (s *space[T]) plus(x []T, alpha T, d []T) []T {
	sum := append([]T{}, x...)
	s.AddScaled(sum, alpha, d)
	return sum
}

func (s *space[T]) minus(x, y []T) []T { return s.plus(x, s.Neg(s.One), y) }

// norm returns the largest sum of absolute values in a row.
func (s *space[T]) norm(a matrix.Dense[T]) T { return s.MaxAbs(s.rowSums(a)) }

func (s *space[T]) rowSums(a matrix.Dense[T]) []T {
	sums := make([]T, a.Rows())
	for i := range sums {
		sums[i] = s.SumAbs(a.Row(i))
	}
	return sums
}

// symmetric checks that a is n x n and symmetric up to rounding, and returns a copy that is exactly so.
func (s *space[T]) symmetric(name string, a matrix.Dense[T]) (matrix.Dense[T], error) {
	if a.Rows() != s.n || a.Cols() != s.n {
		return a, check.Invalidf("%s is %d x %d, but there are %d variables", name, a.Rows(), a.Cols(), s.n)
	}
	if err := s.CheckMatrix(name, a); err != nil {
		return a, err
	}
	mirrored, noise := a.Clone(), s.noise(manyRoundings, s.norm(a))
	for i := range s.n {
		for j := range i {
			if s.CmpAbs(s.Sub(a.At(i, j), a.At(j, i)), noise) > 0 {
				return a, check.Invalidf("%s is not symmetric in row %d, column %d", name, i+1, j+1)
			}
			mirrored.Set(i, j, a.At(j, i))
		}
	}
	return mirrored, nil
}

// shifted returns A + shift I.
func (s *space[T]) shifted(a matrix.Dense[T], shift T) matrix.Dense[T] {
	a = a.Clone()
	for i := range a.Rows() {
		a.Set(i, i, s.Add(a.At(i, i), shift))
	}
	return a
}

var errIndefinite = errors.New("not positive semidefinite")

// conjugateBasis returns as many A-conjugate directions as A has rank, or
// errIndefinite. They are the search vectors of implicit LU without pivoting.
func (s *space[T]) conjugateBasis(ctx context.Context, a matrix.Dense[T]) (*conjugates[T], error) {
	q, indefinite := newConjugates(s), false
	_, err := abs.Solve[T](ctx, s.Scalars, a, s.Vector(s.n), &abs.Options[T]{
		LowMemory: true, Threads: s.threads,
		W: func(i int, _, _ []T) []T { return s.Unit(s.n, i) },
		Observer: func(step abs.Step[T]) {
			if step.Outcome == abs.Independent {
				indefinite = indefinite || s.Sign(step.S[step.Index]) < 0
				q.extend(step.P, step.S[step.Index])
			}
		},
	})
	if indefinite || errors.Is(err, abs.ErrBreakdown) {
		return nil, errIndefinite
	}
	return q, err
}

func isSet[T any](a matrix.Dense[T]) bool { return a.Rows() > 0 || a.Cols() > 0 }

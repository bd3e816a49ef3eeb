// Package inequalities describes all solutions of A x <= b, real or integer.
//
// If the rows of A are independent, the ABS iteration gives them by a formula:
// see [Parametrize] and [ParametrizeIntegers]. Any other [System], which may
// hold equations too, has a point or a proof that there is none ([Feasible]),
// vertices, rays and lines ([Vertices], and back by [Facets]), and integer
// points ([IntegerPoint], [IntegerPoints], [CountIntegerPoints]).
//
// Variables are free: x >= 0 must be stated, as by [System.NonNegative].
package inequalities

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/polyhedra"
	"github.com/abaffian/abaffian/matrix"
)

// System is A x <= B, of any shape and rank.
type System struct {
	// A has a row for each constraint, and B an entry.
	A matrix.Dense[*big.Rat]
	B []*big.Rat
	// Equations lists the rows that must hold with equality, in any order.
	Equations []int
}

// NonNegative returns a copy of the system, with a last row -x_j <= 0 for each variable.
func (s *System) NonNegative() (*System, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	m, n := s.A.Rows(), s.A.Cols()
	all := matrix.Build(m+n, n+1, func(i, j int) *big.Rat {
		switch {
		case i < m && j < n:
			return new(big.Rat).Set(s.A.At(i, j))
		case i < m:
			return new(big.Rat).Set(s.B[i])
		case i-m == j:
			return big.NewRat(-1, 1)
		}
		return new(big.Rat)
	})
	return &System{A: all.View(0, m+n, 0, n), B: all.Col(n), Equations: slices.Clone(s.Equations)}, nil
}

func (s *System) validate() error {
	if s == nil {
		return check.Invalidf("the system is nil")
	}
	for _, i := range s.Equations {
		if i < 0 || i >= s.A.Rows() {
			return check.Invalidf("Equations holds the index %d, but A has %d rows", i, s.A.Rows())
		}
	}
	return check.System[big.Rat](s.A, matrix.AsColumn(s.B))
}

// isEquation has an entry for each row.
func (s *System) isEquation() []bool {
	marks := make([]bool, s.A.Rows())
	for _, i := range s.Equations {
		marks[i] = true
	}
	return marks
}

// wholeRow returns row i as (b, a) without fractions, and the factor that cleared them.
func (s *System) wholeRow(i int) (polyhedra.Vector, *big.Int) {
	return polyhedra.Cleared(slices.Concat(s.B[i:i+1], s.A.Row(i)))
}

// Options adjusts a computation. nil means the defaults.
type Options struct {
	// Limit is the most points that IntegerPoints yields or CountIntegerPoints counts; 0 means all.
	Limit int
	// MaxEntries bounds the numbers held at once: in the vertices or facets,
	// those of the steps on the way included, or in the tables of the search
	// for integer points. It also bounds the lines of points that are counted
	// without a Limit. The default is 2^24. Passing it matches abs.ErrLimit.
	MaxEntries int
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

const defaultMaxEntries = 1 << 24

// begin returns the options with their defaults, or the first fault, of which invalid is the input's.
func begin(ctx context.Context, opts *Options, invalid error) (Options, error) {
	o := check.OrDefault(opts)
	if o.Limit < 0 || o.MaxEntries < 0 {
		return o, check.Invalidf("a limit is negative: Limit is %d and MaxEntries is %d", o.Limit, o.MaxEntries)
	}
	o.MaxEntries = cmp.Or(o.MaxEntries, defaultMaxEntries)
	return o, cmp.Or(invalid, ctx.Err())
}

func (o Options) job(ctx context.Context) *polyhedra.Job {
	return polyhedra.NewJob(ctx, o.Threads, o.MaxEntries, o.Progress)
}

func zeros(n int) []*big.Rat {
	return matrix.Build(1, n, func(_, _ int) *big.Rat { return new(big.Rat) }).Row(0)
}

package integer

import (
	"cmp"
	"context"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/hnf"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
)

// Solution is every integer solution of A x = b: X plus any integer combination of the rows of Basis.
type Solution struct {
	// X is one solution. It is reduced against Basis, as by lattice.Nearest,
	// unless Options.NoReduce or Options.Particular is set.
	X []*big.Int
	// Basis has n - Rank rows, a basis of all integer solutions of A x = 0. It is
	// LLL-reduced unless Options.NoReduce is set, and 0 x 0 with Options.Particular.
	Basis matrix.Dense[*big.Int]
	// Rank is the rank of A.
	Rank int
}

// Solutions is a [Solution] for several right-hand sides.
type Solutions struct {
	// X has a column for each column of B.
	X matrix.Dense[*big.Int]
	// Basis is that of a Solution.
	Basis matrix.Dense[*big.Int]
	// Rank is the rank of A.
	Rank int
}

// Solve returns all integer solutions of A x = b, for any shape and rank.
//
// If there are none, the error is an *abs.NoSolutionError[*big.Rat]. Its
// certificate y has y A = 0 and y b != 0 for abs.ErrInconsistent, or y A whole
// and y b not for abs.ErrNoIntegerSolution. A named method stops at the first
// equation that fails, so it may give the second reason where the first holds too.
func Solve(ctx context.Context, a matrix.Dense[*big.Int], b []*big.Int, opts *Options) (*Solution, error) {
	s, err := SolveMany(ctx, a, matrix.AsColumn(b), opts)
	if err != nil {
		return nil, err
	}
	return &Solution{X: s.X.Col(0), Basis: s.Basis, Rank: s.Rank}, nil
}

// SolveMany returns all integer solutions of A X = B. If some column of B has
// none, the error is that of [Solve], and names such a column.
func SolveMany(ctx context.Context, a, b matrix.Dense[*big.Int], opts *Options) (*Solutions, error) {
	j := newJob(ctx, opts)
	if err := cmp.Or(check.System[big.Int](a, b), check.BasisRoom(a, !j.opts.Particular)); err != nil {
		return nil, err
	}
	method, err := j.opts.method()
	if err != nil {
		return nil, err
	}
	s, err := j.solve(method, a, b.Transpose())
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	if j.opts.Particular {
		s.basis = ints{}
	}
	return &Solutions{X: s.x.Transpose(), Basis: s.basis, Rank: s.rank}, nil
}

type ints = matrix.Dense[*big.Int]

// family is the solutions of a system. Inside this package right-hand sides and solutions are rows.
type family struct {
	x, basis ints
	rank     int
}

// job holds what the steps of one call share.
type job struct {
	*hnf.Job
	ctx  context.Context
	opts Options
}

func newJob(ctx context.Context, opts *Options) *job {
	o := check.OrDefault(opts)
	return &job{hnf.NewJob(ctx, o.Threads, o.Progress), ctx, o}
}

func (j *job) liftable(a ints) modular.Matrix { return modular.FromInts(j.Run.Team, a) }

func (j *job) solve(method abs.Method, a, sides ints) (family, error) {
	switch {
	case method == abs.Diophantine:
		return j.reduced(j.plain(a, sides))
	case method == OneEquation:
		return j.reduced(j.oneEquation(a, sides))
	case j.opts.Particular:
		return j.particular(a, sides)
	}
	return j.general(a, sides)
}

// reduced shortens the result of a named method.
func (j *job) reduced(s family, err error) (family, error) {
	if err != nil || !j.opts.reduces() || s.basis.Rows() == 0 {
		return s, err
	}
	opts := &lattice.Options{Threads: j.opts.Threads, Progress: j.opts.Progress}
	reduction, err := lattice.Reduce(j.ctx, s.basis, opts)
	if err != nil {
		return family{}, err
	}
	division, err := lattice.Nearest(j.ctx, reduction.Basis, s.x, opts)
	if err != nil {
		return family{}, err
	}
	return family{division.Remainders, reduction.Basis, s.rank}, nil
}

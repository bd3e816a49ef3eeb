package rational

import (
	"cmp"
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/stepwise"
	"github.com/abaffian/abaffian/matrix"
)

// Solution is every solution of A x = b: X plus any combination of the rows of Basis.
type Solution struct {
	// X is one solution. By default it is zero at the columns without a pivot.
	X []*big.Rat
	// Basis has n - Rank independent rows that solve A x = 0.
	Basis matrix.Dense[*big.Rat]
	// Rank is the rank of A. It is -1 if Particular is set and the Method is one
	// that converges, since those stop without finding it.
	Rank int
}

// Solutions is a [Solution] for several right-hand sides, with a column of X for each.
type Solutions struct {
	X, Basis matrix.Dense[*big.Rat]
	Rank     int
}

// Solve returns all solutions of A x = b, or abs.ErrInconsistent with a certificate.
func Solve(ctx context.Context, a matrix.Dense[*big.Rat], b []*big.Rat, opts *Options) (*Solution, error) {
	s, err := SolveMany(ctx, a, matrix.AsColumn(b), opts)
	if err != nil {
		return nil, err
	}
	return &Solution{X: s.X.Col(0), Basis: s.Basis, Rank: s.Rank}, nil
}

// SolveMany returns all solutions of A X = B, for much less than a Solve a column.
func SolveMany(ctx context.Context, a, b matrix.Dense[*big.Rat], opts *Options) (*Solutions, error) {
	if err := checkSystem(a, b, opts); err != nil {
		return nil, err
	}
	o := check.OrDefault(opts)
	if o.Method == "" && o.Observer == nil {
		return solveByLifting(ctx, newRun(opts), a, b, !o.Particular)
	}
	s, err := stepwise.Solve(ctx, Arithmetic(), a, b, forMethod(o), o.Particular)
	if err != nil {
		return nil, err
	}
	return &Solutions{X: s.X, Basis: s.Basis, Rank: s.Rank}, nil
}

func checkSystem(a, b matrix.Dense[*big.Rat], opts *Options) error {
	return cmp.Or(check.System[big.Rat](a, b), check.BasisRoom(a, !check.OrDefault(opts).Particular))
}

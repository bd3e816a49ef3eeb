package hermite

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Diagonal is the Smith form of an m x n matrix A.
type Diagonal struct {
	// Invariants are the nonzero invariant factors, as many as A's rank. They
	// are positive, and each divides the next.
	Invariants []*big.Int
	// U and V are 0 x 0 unless Options.Transform is set. Then they are
	// unimodular, and U A V is the m x n matrix whose diagonal starts with the
	// invariants, and which is otherwise zero.
	U, V matrix.Dense[*big.Int]
}

// Smith returns the Smith normal form of A. The abelian group with n generators
// and the rows of A as relations is the sum of Z/d for each invariant d, and
// of n - len(Invariants) copies of Z.
func Smith(ctx context.Context, a matrix.Dense[*big.Int], opts *Options) (*Diagonal, error) {
	o := check.OrDefault(opts)
	job, err := begin(ctx, a, o)
	if err != nil {
		return nil, err
	}
	side := max(a.Rows(), a.Cols())
	if err := check.Room("a transform", side, side); err != nil && o.Transform {
		return nil, err
	}
	var d Diagonal
	if o.Transform {
		d.Invariants, d.U, d.V, err = job.Smith(a)
	} else {
		d.Invariants, err = job.Invariants(a)
	}
	if err != nil {
		return nil, err
	}
	return &d, nil
}

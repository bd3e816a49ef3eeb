// Package hermite computes the Hermite and Smith forms of integer matrices of
// any shape and rank, with unimodular transforms whose entries stay small, and
// compares lattices. A lattice is given by the rows of a matrix, which may be
// dependent. Every result is proved.
package hermite

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/hnf"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// Options adjusts a computation. nil means the defaults.
type Options struct {
	// Transform asks Form for U, and Smith for U and V.
	Transform bool
	// Columns makes the columns of each matrix generate its lattice, and gives
	// Form the convention of PARI and SymPy. It makes no difference to Smith.
	Columns bool
	// Method is abs.Diophantine to have Form run the plain iteration, whose
	// entries grow quickly and whose U is not reduced. The other functions take none.
	Method abs.Method
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

// begin checks A, and the options of a function that takes no method.
func begin(ctx context.Context, a matrix.Dense[*big.Int], o Options) (*hnf.Job, error) {
	if o.Method != "" {
		return nil, check.Invalidf("the method %q does not apply: only Form takes one, %q", o.Method, abs.Diophantine)
	}
	if err := check.Matrix("A", a); err != nil {
		return nil, err
	}
	return hnf.NewJob(ctx, o.Threads, o.Progress), ctx.Err()
}

// Echelon is the Hermite form of an m x n matrix A.
type Echelon struct {
	// H is m x n, with its zero rows last. The first nonzero entry of a row, its
	// pivot, is positive and lies to the right of the previous one, and the
	// entries above it are in [0, pivot).
	//
	// With Options.Columns, H is m x Rank. The last nonzero entry of a column is
	// its pivot, and the entries to the right of it are in [0, pivot).
	H matrix.Dense[*big.Int]
	// U is 0 x 0 unless Options.Transform is set. Then it is unimodular and
	// U A = H. Its last m - Rank rows are a short basis of the integer y with
	// y A = 0, and the others are reduced against them.
	//
	// With Options.Columns, A U = [0 H], and the basis is the first n - Rank columns.
	U matrix.Dense[*big.Int]
	// Rank is the rank of A.
	Rank int
	// Pivots are the pivots' columns, or with Options.Columns their rows, ascending.
	Pivots []int
}

// Form returns the Hermite normal form of A: the one triangular basis of its lattice.
func Form(ctx context.Context, a matrix.Dense[*big.Int], opts *Options) (*Echelon, error) {
	o := check.OrDefault(opts)
	plain := o.Method == abs.Diophantine
	if plain {
		o.Method = ""
	}
	job, err := begin(ctx, a, o)
	if err != nil {
		return nil, err
	}
	if o.Columns {
		a = flip(a)
	}
	if err := check.Room("U", a.Rows(), a.Rows()); err != nil && o.Transform {
		return nil, err
	}
	var e *hnf.Echelon
	if plain {
		e, err = iterate(ctx, a, o)
	} else {
		e, err = job.Hermite(a, o.Transform)
	}
	if err != nil {
		return nil, err
	}
	rank := len(e.Pivots)
	if !o.Columns {
		return &Echelon{H: intmat.Stack(e.H, intmat.Zeros(a.Rows()-rank, a.Cols())), U: e.U, Rank: rank, Pivots: e.Pivots}, nil
	}
	pivots := make([]int, rank)
	for i, c := range e.Pivots {
		pivots[rank-1-i] = a.Cols() - 1 - c
	}
	return &Echelon{H: flip(e.H), U: flip(e.U), Rank: rank, Pivots: pivots}, nil
}

// flip reflects a in the anti-diagonal, which takes either convention to the other.
func flip(a matrix.Dense[*big.Int]) matrix.Dense[*big.Int] {
	m, n := a.Rows(), a.Cols()
	return matrix.Build(n, m, func(i, j int) *big.Int { return a.At(m-1-j, n-1-i) })
}

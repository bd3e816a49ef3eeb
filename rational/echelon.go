package rational

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// Echelon is a reduced row echelon form.
type Echelon struct {
	// R has A's shape, with its zero rows last.
	R matrix.Dense[*big.Rat]
	// Pivots lists the column of each nonzero row's leading 1.
	Pivots []int
}

// Rank returns the rank of A.
func Rank(ctx context.Context, a matrix.Dense[*big.Rat], opts *Options) (int, error) {
	s, err := structure(ctx, newRun(opts), a, false)
	if err != nil {
		return 0, err
	}
	return len(s.Pivots), nil
}

// RREF returns the reduced row echelon form of A.
func RREF(ctx context.Context, a matrix.Dense[*big.Rat], opts *Options) (*Echelon, error) {
	run := newRun(opts)
	s, err := structure(ctx, run, a, true)
	if err != nil {
		return nil, err
	}
	combinations, err := s.Kernel.Rats(ctx, run.Team)
	if err != nil {
		return nil, err
	}
	r := matrix.New[*big.Rat](a.Rows(), a.Cols())
	for k, pivot := range s.Pivots {
		r.Set(k, pivot, big.NewRat(1, 1))
		for i, free := range s.Free {
			r.Set(k, free, combinations.At(i, k))
		}
	}
	fillZeros(r)
	return &Echelon{R: r, Pivots: s.Pivots}, nil
}

func structure(ctx context.Context, run *modular.Run, a matrix.Dense[*big.Rat], withKernel bool) (*modular.Solution, error) {
	if err := check.Matrix[big.Rat]("A", a); err != nil {
		return nil, err
	}
	whole, _, err := modular.ClearRows(ctx, run.Team, a)
	if err != nil {
		return nil, err
	}
	return modular.Solve(ctx, run, whole, modular.Matrix{}, withKernel)
}

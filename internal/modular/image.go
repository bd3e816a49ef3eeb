package modular

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/parallel"
)

// errUnlucky means that a prime hid part of the matrix's structure.
var errUnlucky = errors.New("unlucky prime")

// image is the iteration's run on a matrix modulo a prime. Its block of
// independent rows and pivot columns is certainly nonsingular; that the rank
// is no larger is a guess.
type image struct {
	a            Matrix
	field        field
	solver       *abs.Solver[float64]
	rows, pivots []int // both ascending
}

// newImage runs implicit LU, whose pivots are those of the echelon form. With
// lowMemory the image cannot lift.
func newImage(ctx context.Context, team *parallel.Team, a Matrix, p uint64, lowMemory bool, progress func(abs.Progress)) (*image, error) {
	f, m, n := field{p: float64(p)}, a.Rows(), a.Cols()
	solver, err := abs.New[float64](f, n, &abs.Options[float64]{
		Method: abs.ImplicitLU, LowMemory: lowMemory, Threads: team.Threads(), Progress: progress,
	})
	if err != nil {
		return nil, err
	}
	// A tall matrix usually reaches full rank long before its last row.
	for lo, hi := 0, 0; lo < m && solver.Rank() < n; lo = hi {
		hi = min(m, lo+max(n, lo/2))
		if err := solver.AddAll(ctx, a.rowRange(lo, hi).residues(team, f), make([]float64, hi-lo)); err != nil {
			return nil, err
		}
	}
	pivots := solver.Pivots()
	slices.Sort(pivots)
	return &image{a, f, solver, solver.Independent(), pivots}, nil
}

// tryPrimes calls try with one image after another, until one is not unlucky.
func tryPrimes[R any](ctx context.Context, run *Run, a Matrix, try func(*image) (R, error)) (result R, err error) {
	for p := range Primes(min(a.Rows(), a.Cols())) {
		im, err := newImage(ctx, run.Team, a, p, false, run.progress)
		if err != nil {
			return result, err
		}
		if result, err := try(im); !errors.Is(err, errUnlucky) {
			return result, err
		}
	}
	return result, errNoPrimesLeft
}

func (im *image) rank() int { return len(im.rows) }

// det returns the determinant of a square matrix modulo p.
func (im *image) det() float64 {
	if im.rank() < im.a.Rows() {
		return 0
	}
	return signedProduct[float64](im.field, im.solver)
}

// block returns the pivot block, ready for lifting.
func (im *image) block(ctx context.Context, run *Run) (*Block, error) {
	inverse, err := im.solver.RightInverse(ctx)
	if err != nil {
		return nil, err
	}
	if im.rank() < im.a.Cols() {
		inverse = inverse.Pick(im.pivots, nil)
	}
	return newBlock(run, im.a, im.rows, im.pivots, inverse, uint64(im.field.p)), nil
}

// dependency returns an integer y with y A = 0 that is nonzero at the given
// row, which lies outside the block. It is unlucky if that row is independent.
func (b *Block) dependency(ctx context.Context, row int) ([]*big.Int, error) {
	combination, err := b.Transposed().Solve(ctx, b.a.rowRange(row, row+1))
	if err != nil {
		return nil, unluckyIfOutside(err)
	}
	y := intmat.Zeros(1, b.a.Rows()).Row(0)
	for k, i := range b.rows {
		y[i].Neg(combination.Num.At(0, k))
	}
	y[row] = combination.Den
	return y, nil
}

func unluckyIfOutside(err error) error {
	if _, outside := errors.AsType[outsideError](err); outside {
		return errUnlucky
	}
	return err
}

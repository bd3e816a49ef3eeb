package modular

import (
	"context"
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/intmat"
)

// Solution is the proved structure of a system. The rank is len(Pivots).
type Solution struct {
	// Rows are independent equations that imply the others, ascending.
	Rows []int
	// Pivots are independent columns and Free the others, both ascending. If
	// the kernel was asked for, they are those of the reduced echelon form.
	Pivots, Free []int
	// X has a row for each right-hand side: the values at Pivots of the
	// solution that is zero at Free.
	X Fractions
	// Kernel has a row for each free column: that column as a combination of the pivot columns.
	Kernel Fractions
}

// Solve solves A x = b for each ROW b of sides, of which there may be none. An
// inconsistent one gives an *abs.NoSolutionError[*big.Int].
func Solve(ctx context.Context, run *Run, a, sides Matrix, withKernel bool) (*Solution, error) {
	if x, ok := cramer(ctx, a, sides); ok {
		n := a.Rows()
		return &Solution{Rows: intmat.Others(nil, n), Pivots: intmat.Others(nil, n), Free: []int{}, X: x.leastTerms(), Kernel: noFractions(n)}, nil
	}
	return tryPrimes(ctx, run, a, func(im *image) (*Solution, error) {
		s := &Solution{Rows: im.rows, Pivots: im.pivots, Free: intmat.Others(im.pivots, a.Cols())}
		full := im.rank() == min(a.Rows(), a.Cols())
		if full && sides.Rows() == 0 && (!withKernel || len(s.Free) == 0) {
			s.X, s.Kernel = noFractions(im.rank()), noFractions(im.rank())
			return s, nil
		}
		block, err := im.block(ctx, run)
		if err != nil {
			return nil, err
		}
		if s.X, err = block.Solve(ctx, sides); err != nil {
			return nil, block.explain(ctx, err, sides)
		}
		switch {
		case withKernel:
			if s.Kernel, err = block.Solve(ctx, a.Pick(nil, s.Free).Transpose()); err == nil && !s.isEchelon() {
				err = errUnlucky
			}
		case full:
		case a.Cols() <= a.Rows(): // the rank is proved on the side with the smaller kernel
			_, err = block.Solve(ctx, a.Pick(nil, s.Free).Transpose())
		default:
			_, err = block.Transposed().Solve(ctx, a.Pick(intmat.Others(s.Rows, a.Rows()), nil))
		}
		if err != nil {
			return nil, unluckyIfOutside(err)
		}
		return s, nil
	})
}

// isEchelon reports whether each free column depends only on pivots to its left.
func (s *Solution) isEchelon() bool {
	for i, free := range s.Free {
		for k := len(s.Pivots) - 1; k >= 0 && s.Pivots[k] > free; k-- {
			if s.Kernel.Num.At(i, k).Sign() != 0 {
				return false
			}
		}
	}
	return true
}

// explain turns a row that failed into a certificate, unless the prime was to blame.
func (b *Block) explain(ctx context.Context, failure error, sides Matrix) error {
	outside, ok := errors.AsType[outsideError](failure)
	if !ok {
		return failure
	}
	y, err := b.dependency(ctx, outside.row)
	if err != nil {
		return err
	}
	var entry, term big.Int
	for j := range sides.Rows() {
		sum := new(big.Int)
		for i, factor := range y {
			sum.Add(sum, term.Mul(factor, sides.at(j, i, &entry)))
		}
		if sum.Sign() != 0 {
			return &abs.NoSolutionError[*big.Int]{Reason: abs.ErrInconsistent, Certificate: y, Column: j}
		}
	}
	return errUnlucky
}

// SolveSquare solves A x = b for each row b of sides. A singular A gives an *abs.NoSolutionError[*big.Int].
func SolveSquare(ctx context.Context, run *Run, a, sides Matrix) (Fractions, error) {
	if x, ok := cramer(ctx, a, sides); ok {
		return x.leastTerms(), nil
	}
	block, err := Nonsingular(ctx, run, a)
	if err != nil {
		return Fractions{}, err
	}
	return block.Solve(ctx, sides)
}

// Nonsingular prepares a square matrix for any number of solves. A singular
// one gives an *abs.NoSolutionError[*big.Int].
func Nonsingular(ctx context.Context, run *Run, a Matrix) (*Block, error) {
	return tryPrimes(ctx, run, a, func(im *image) (*Block, error) {
		block, err := im.block(ctx, run)
		if err != nil || im.rank() == a.Rows() {
			return block, err
		}
		y, err := block.dependency(ctx, block.order[im.rank()])
		if err != nil {
			return nil, err
		}
		return nil, &abs.NoSolutionError[*big.Int]{Reason: abs.ErrSingular, Certificate: y}
	})
}

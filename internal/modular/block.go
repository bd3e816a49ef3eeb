package modular

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// Block is a nonsingular block of a matrix with its inverse modulo a prime.
// It solves for the block's unknowns, checks every row of the matrix, and is
// safe for concurrent use.
type Block struct {
	run        *Run
	a          Matrix
	rows, cols []int
	order      []int // the block's rows, then the others
	radix      radix

	columns, inverse *operator
	rowSumBits       int     // bounds the absolute row sums
	detBits          float64 // bounds the block's determinant
	transposed       func() *Block
}

func newBlock(run *Run, a Matrix, rows, cols []int, inverse matrix.Dense[float64], p uint64) *Block {
	b := &Block{
		run: run, a: a, rows: rows, cols: cols, order: slices.Concat(rows, intmat.Others(rows, a.Rows())),
		radix: newRadix(p), inverse: residueOperator(inverse),
		rowSumBits: a.bits + bits.Len(uint(len(cols))),
	}
	columns := a.Pick(b.order, cols)
	b.columns = newOperator(run.Team, columns, b.radix)
	b.detBits = columns.rowRange(0, len(rows)).hadamardBits()
	b.transposed = sync.OnceValue(func() *Block {
		return newBlock(run, a.Transpose(), cols, rows, inverse.Transpose(), p)
	})
	return b
}

// Transposed returns the same block of the transposed matrix.
func (b *Block) Transposed() *Block { return b.transposed() }

// outsideError means that the solution of the block's rows fails another row.
type outsideError struct{ row int }

func (e outsideError) Error() string { return fmt.Sprintf("row %d does not hold", e.row+1) }

// Solve returns, for each ROW of sides, the x with A x = that row, where A is
// the block's columns of the whole matrix. The x are the rows of the result.
func (b *Block) Solve(ctx context.Context, sides Matrix) (Fractions, error) {
	if sides.Rows() == 0 {
		return noFractions(len(b.cols)), nil
	}
	sides = sides.Pick(nil, b.order)
	one := sides
	if sides.Rows() > 1 {
		one = sides.weightedSum()
	}
	x, err := b.lift(ctx, one, big.NewInt(1), 0)
	if err == nil && sides.Rows() > 1 {
		x, err = b.solveOver(ctx, sides, x)
	}
	if err != nil {
		return Fractions{}, err
	}
	x.cancelCommonFactor()
	return x, nil
}

// solveOver takes the solution for a random combination of the sides. Its
// denominator d is nearly the common one, so d X is nearly whole, and needs
// half the digits that X would.
func (b *Block) solveOver(ctx context.Context, sides Matrix, sample Fractions) (Fractions, error) {
	total := sides.Rows()
	chunks := (total + chunkColumns - 1) / chunkColumns
	if total >= chunkColumns/4 {
		chunks += chunks % 2 // independent of the threads, as the answer must be
	}
	parts, errs := make([]Fractions, chunks), make([]error, chunks)
	expectedBits := max(1, sample.numeratorBits())
	var done atomic.Int64
	b.run.Team.For(chunks, func(k int) {
		lo, hi := k*total/chunks, (k+1)*total/chunks
		parts[k], errs[k] = b.lift(ctx, sides.rowRange(lo, hi), sample.Den, expectedBits)
		b.run.Report("right-hand sides", int(done.Add(int64(hi-lo))), total)
	})
	for _, err := range errs {
		if err != nil {
			return Fractions{}, err
		}
	}
	x := stack(parts, total)
	x.Den.Mul(x.Den, sample.Den)
	return x, nil
}

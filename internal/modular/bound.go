package modular

// Hadamard's bound passes a random determinant by 0.7 n bits, and each 22 of
// those cost a run of the iteration. But det A = det T A for any unit lower
// triangular T, and the bound is tight if the rows of T A are orthogonal. So
// float64 guesses such a T: implicit LU on A A^T has its rows among those of H.
// Only the lengths of the rows of T A need a proof.

import (
	"context"
	"math"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/matrix"
)

// detBits returns an upper bound on log2 |det A|. It takes more trouble if
// the simple bound is far above the known bits.
func (a Matrix) detBits(ctx context.Context, run *Run, known int) float64 {
	bound := a.hadamardBits()
	if a.isSmall() && bound-float64(known) > looseBits && a.Rows() >= 2*boundBlocks {
		if tight := orthogonalBits(run, a.small, orthogonalizer(ctx, run, a.small)); tight < bound { // not if it is NaN
			bound = tight
		}
		if bound-float64(known) <= float64(a.Rows())/4 {
			return bound
		}
	}
	return min(bound, a.Transpose().hadamardBits())
}

// orthogonalizer returns a unit lower triangular T that makes each block of rows nearly orthogonal to those above it.
func orthogonalizer(ctx context.Context, run *Run, a matrix.Dense[float64]) matrix.Dense[float64] {
	n := a.Rows()
	gram, t := matrix.New[float64](n, n), matrix.New[float64](n, n)
	kernel.SubProductT(run.Team, gram, a, a) // its sign does not matter
	solver, err := abs.New[float64](arith.Float64{}, n, &abs.Options[float64]{Method: abs.ImplicitLU, LowMemory: true, Threads: run.Team.Threads()})
	for i := range n {
		t.Set(i, i, 1)
	}
	for k := 1; k < boundBlocks && err == nil; k++ {
		from, lo, hi := (k-1)*n/boundBlocks, k*n/boundBlocks, (k+1)*n/boundBlocks
		err = solver.AddAll(ctx, gram.View(from, lo, 0, n), make([]float64, lo-from))
		for i := lo; i < hi && err == nil; i++ {
			var row []float64
			row, err = solver.Direction(t.Row(i))
			copy(t.Row(i)[:lo], row)
		}
	}
	return t
}

// orthogonalBits is Hadamard's bound for the exact T A. However its sums are
// ordered, a computed row is within n 2^-52 sum_j |t_ij| |a_j| of the exact one.
func orthogonalBits(run *Run, a, t matrix.Dense[float64]) (total float64) {
	n := a.Rows()
	product, lengths := matrix.New[float64](n, n), make([]float64, n)
	kernel.SubProduct(run.Team, product, t, a)
	for i := range n {
		lengths[i] = math.Sqrt(kernel.Dot(a.Row(i), a.Row(i)))
		var terms float64
		for j, factor := range t.Row(i)[:i+1] {
			terms += math.Abs(factor) * lengths[j]
		}
		length := math.Sqrt(kernel.Dot(product.Row(i), product.Row(i))) + float64(n)*0x1p-52*max(terms, 1)
		total += math.Log2(length) + roundingMargin
	}
	return total
}

package hnf

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// Volume returns the product of the pivots.
func (e *Echelon) Volume() *big.Int {
	volume := big.NewInt(1)
	for i, c := range e.Pivots {
		volume.Mul(volume, e.H.At(i, c))
	}
	return volume
}

// Contains returns nil if all the rows of vectors lie in e's lattice. If not, it
// returns an *abs.NoSolutionError[*big.Rat] whose Column is the first row v that
// does not. The certificate y has H y = 0 and v y != 0, or H y whole and v y not.
func (j *Job) Contains(e *Echelon, vectors Ints) error {
	for row := 0; row < vectors.Rows() && !j.cancelled(); row++ {
		v := intmat.Copy(intmat.Rows(vectors, row, row+1)).Row(0)
		j.divide(e, v)
		if !intmat.IsZero(v) {
			return j.refusal(e, v, row)
		}
	}
	return j.ctx.Err()
}

// divide takes rows of H from v until its entries at the pivots are smaller than those.
func (j *Job) divide(e *Echelon, v []*big.Int) {
	var q, term big.Int
	for i := 0; i < len(e.Pivots) && !j.cancelled(); i++ {
		c := e.Pivots[i]
		intmat.SubtractMultiple(v[c:], q.Quo(v[c], e.H.At(i, c)), e.H.Row(i)[c:], &term)
	}
}

// refusal explains a nonzero remainder. Outside the span it is inconsistent,
// whatever its entries at the pivots. Inside, the first of those shows a fraction.
func (j *Job) refusal(e *Echelon, v []*big.Int, row int) error {
	first := slices.IndexFunc(v, func(x *big.Int) bool { return x.Sign() != 0 })
	reason := abs.ErrNoIntegerSolution
	if c := j.leavesSpan(e, v); c >= 0 {
		first, reason = c, abs.ErrInconsistent
	}
	y := j.dual(e, first)
	if err := j.ctx.Err(); err != nil {
		return err
	}
	return &abs.NoSolutionError[*big.Rat]{Reason: reason, Certificate: y, Column: row}
}

// leavesSpan returns the first column at which v differs from the vector of e's
// span that agrees with it at the pivots, or -1. It uses up v.
func (j *Job) leavesSpan(e *Echelon, v []*big.Int) int {
	if len(e.Pivots) == len(v) {
		return -1
	}
	volume := e.Volume() // clears every denominator
	for _, x := range v {
		x.Mul(x, volume)
	}
	j.divide(e, v)
	return slices.IndexFunc(v, func(x *big.Int) bool { return x.Sign() != 0 })
}

// dual returns the y that ends at column c, is zero at the other columns without
// a pivot, and has H y = 0 but for a 1 in the row whose pivot is at c, if any.
func (j *Job) dual(e *Echelon, c int) []*big.Rat {
	y := matrix.Build(1, e.H.Cols(), func(_, _ int) *big.Rat { return new(big.Rat) }).Row(0)
	y[c].SetInt64(1)
	above, isPivot := slices.BinarySearch(e.Pivots, c)
	if isPivot {
		y[c].SetFrac(big.NewInt(1), e.H.At(above, c))
	}
	var term big.Rat
	for i := above - 1; i >= 0 && !j.cancelled(); i-- {
		pivot := e.Pivots[i]
		for k := pivot + 1; k <= c; k++ {
			if x := e.H.At(i, k); x.Sign() != 0 && y[k].Sign() != 0 {
				y[pivot].Sub(y[pivot], term.Mul(term.SetInt(x), y[k]))
			}
		}
		y[pivot].Quo(y[pivot], term.SetInt(e.H.At(i, pivot)))
	}
	return y
}

// Index returns the rank of a's lattice, and its index among all the integer vectors of its span.
func (j *Job) Index(a Ints) (rank int, index *big.Int, err error) {
	invariants, err := j.Invariants(a)
	index = big.NewInt(1)
	for _, d := range invariants {
		index.Mul(index, d)
	}
	return len(invariants), index, err
}

// Product returns A B.
func (j *Job) Product(a, b Ints) (Ints, error) { return j.lll.Product(a, b), j.ctx.Err() }

package hnf

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// Echelon is a Hermite form in the row convention. It shares no number with its matrix.
type Echelon struct {
	// H has the nonzero rows.
	H Ints
	// Pivots are the columns of their first nonzero entries.
	Pivots []int
	// U is unimodular, and U A is H followed by zero rows. It is 0 x 0 unless asked for.
	U Ints
}

// Hermite returns the Hermite form of any matrix.
//
// A nonsingular block on the pivot columns gives a lattice of full rank, the
// other rows enlarge it, and the other columns are combinations of the pivot columns.
func (j *Job) Hermite(a Ints, transform bool) (*Echelon, error) {
	if a.Rows() <= directSide || a.Cols() <= directSide && !transform {
		return j.direct(a, transform)
	}
	s, err := j.structure(a)
	if err != nil {
		return nil, err
	}
	b, err := j.pivotLattice(a, s)
	if err != nil {
		return nil, err
	}
	square, free := b.Dense(), j.times(b, s.Kernel.Num.Transpose(), s.Kernel.Den)
	e := &Echelon{H: square, Pivots: s.Pivots}
	if len(s.Free) > 0 {
		e.H = intmat.Zeros(len(s.Pivots), a.Cols())
		placeColumns(e.H, s.Pivots, square)
		placeColumns(e.H, s.Free, free)
	}
	if transform {
		solutions, kernel, err := j.express(a, s, square)
		if err != nil {
			return nil, err
		}
		e.U = intmat.Stack(solutions, kernel)
	}
	return e, j.ctx.Err()
}

// pivotLattice returns the Hermite form of a's pivot columns.
func (j *Job) pivotLattice(a Ints, s *modular.Solution) (Basis, error) {
	if len(s.Pivots) == 0 {
		return unitBasis(0), nil
	}
	b, exponent, err := j.square(a.Pick(s.Rows, s.Pivots), nil)
	if err != nil {
		return Basis{}, err
	}
	return j.extend(b, exponent, a.Pick(intmat.Others(s.Rows, a.Rows()), s.Pivots))
}

func placeColumns(dst Ints, columns []int, a Ints) {
	for i := range a.Rows() {
		for k, c := range columns {
			dst.Set(i, c, a.At(i, k))
		}
	}
}

// express takes lattice vectors by their entries at the pivots. It returns a
// short integer y with y A = v for each, and a short basis of those with y A = 0.
// If the vectors are a basis of the lattice, the two together are unimodular.
func (j *Job) express(a Ints, s *modular.Solution, vectors Ints) (solutions, kernel Ints, err error) {
	if len(s.Pivots) == 0 {
		return intmat.Zeros(vectors.Rows(), a.Rows()), intmat.Identity(a.Rows()), nil
	}
	block, err := modular.Nonsingular(j.ctx, j.Run, j.lifted(a.Pick(s.Rows, s.Pivots).Transpose()))
	if err != nil {
		return Ints{}, Ints{}, err
	}
	dependent := intmat.Others(s.Rows, a.Rows())
	x, err := block.Solve(j.ctx, j.lifted(intmat.Stack(vectors, a.Pick(dependent, s.Pivots))))
	if err != nil {
		return Ints{}, Ints{}, err
	}
	negate(intmat.Rows(x.Num, vectors.Rows(), x.Num.Rows()))
	return j.vectorsOf(Family{x, s.Rows, dependent}, Short)
}

// Express returns a short integer y with y A = v, for a v of A's lattice.
func (j *Job) Express(a Ints, v []*big.Int) ([]*big.Int, error) {
	s, err := j.structure(a)
	if err != nil {
		return nil, err
	}
	y, _, err := j.express(a, s, matrix.AsRow(v).Pick(nil, s.Pivots))
	if err != nil {
		return nil, err
	}
	return slices.Clone(y.Row(0)), nil
}

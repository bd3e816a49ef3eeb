package hnf

// With the Hermite form S W of A C (see smith.go), U is its transform and V is
// C W^-1. Entry (i, k) of W is below d_k/d_i, and along any chain those bounds
// multiply to the same quotient. So the transforms are about as long as a
// determinant, however many invariant factors there are.

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
)

// Smith returns the invariant factors, and unimodular U and V for which U A V has them on its diagonal.
func (j *Job) Smith(a Ints) (invariants []*big.Int, u, v Ints, err error) {
	n := a.Cols()
	if n > a.Rows() {
		invariants, u, v, err = j.Smith(a.Transpose())
		return invariants, v.Transpose(), u.Transpose(), err
	}
	e, err := j.Hermite(a, false)
	if err != nil {
		return nil, Ints{}, Ints{}, err
	}
	if len(e.Pivots) == n {
		return j.smithOfIndependent(a, e)
	}
	// Short column operations leave independent columns, and zeros.
	complement, kernel, err := j.split(a)
	if err != nil {
		return nil, Ints{}, Ints{}, err
	}
	if a, err = j.Product(a, complement.Transpose()); err != nil {
		return nil, Ints{}, Ints{}, err
	}
	if invariants, u, v, err = j.Smith(a); err != nil {
		return nil, Ints{}, Ints{}, err
	}
	return invariants, u, intmat.Stack(j.lll.Product(v.Transpose(), complement), kernel).Transpose(), j.ctx.Err()
}

// split returns a short basis of the integer x with A x = 0, and short vectors
// that complete it to a basis of Z^n.
//
// Seen along the kernel, Z^n is the dual of the saturated row lattice. On the
// pivot columns that has a Hermite form T, and the dual basis T^-1 has small entries.
func (j *Job) split(a Ints) (complement, kernel Ints, err error) {
	s, err := j.structure(a)
	if err != nil {
		return Ints{}, Ints{}, err
	}
	saturated, err := j.Relations(saturationFamily(s).X)
	if err != nil {
		return Ints{}, Ints{}, err
	}
	f, scaled := NullFamily(s), intmat.Zeros(len(s.Pivots), len(s.Pivots))
	for i := range s.Pivots {
		scaled.Set(i, i, f.X.Den)
	}
	dual := j.over(scaled, saturated).Transpose()
	if err := j.ctx.Err(); err != nil {
		return Ints{}, Ints{}, err
	}
	f.X.Num = intmat.Stack(dual, f.X.Num)
	return j.vectorsOf(f, Short)
}

// smithOfIndependent is Smith for independent columns with the Hermite form e.
func (j *Job) smithOfIndependent(a Ints, e *Echelon) (invariants []*big.Int, u, v Ints, err error) {
	n := a.Cols()
	core, columns := e.withoutUnits()
	_, mixing, err := j.shape(core)
	if err != nil {
		return nil, Ints{}, Ints{}, err
	}
	units := intmat.Others(columns, n)
	mixed := intmat.Stack(a.Pick(nil, units).Transpose(), j.lll.Product(a.Pick(nil, columns), mixing).Transpose()).Transpose()
	if err = j.ctx.Err(); err == nil {
		e, err = j.Hermite(mixed, true)
	}
	if err != nil {
		return nil, Ints{}, Ints{}, err
	}

	// Back substitution turns the identity into W^-1.
	inverse := intmat.Identity(n)
	invariants = make([]*big.Int, n)
	var w, term big.Int
	for i := n - 1; i >= 0 && !j.cancelled(); i-- {
		invariants[i] = new(big.Int).Set(e.H.At(i, i))
		for k := max(i+1, len(units)); k < n; k++ {
			intmat.SubtractMultiple(inverse.Row(i)[k:], w.Quo(e.H.At(i, k), invariants[i]), inverse.Row(k)[k:], &term)
		}
	}
	rows := intmat.Stack(intmat.Rows(inverse, 0, len(units)), j.lll.Product(mixing, intmat.Rows(inverse, len(units), n)))
	v = rows.Clone()
	for k, i := range slices.Concat(units, columns) {
		copy(v.Row(i), rows.Row(k))
	}
	return invariants, e.U, v, j.ctx.Err()
}

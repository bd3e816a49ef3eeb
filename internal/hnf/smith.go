package hnf

// The Smith form from the Hermite form. If each pivot of a triangular H divides
// all of its own and the later rows, then H = S W for a unit triangular W, and
// the pivots are the invariant factors. That shape is its own proof. A column
// operation C with tiny entries, found modulo the smaller pivots, gives the
// Hermite form of A C this shape.

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
)

// Invariants returns the nonzero invariant factors, each dividing the next.
func (j *Job) Invariants(a Ints) ([]*big.Int, error) {
	if a.Cols() > a.Rows() {
		a = a.Transpose()
	}
	e, err := j.Hermite(a, false)
	if err != nil {
		return nil, err
	}
	rank := len(e.Pivots)
	core, _ := e.withoutUnits()
	if core.Cols() > core.Rows() {
		if e, err = j.Hermite(core.Transpose(), false); err != nil {
			return nil, err
		}
		core, _ = e.withoutUnits()
	}
	shaped, _, err := j.shape(core)
	if err != nil {
		return nil, err
	}
	invariants := intmat.Zeros(1, rank).Row(0)
	for i, d := range invariants {
		if k := i - (rank - shaped.Rows()); k >= 0 {
			d.Set(shaped.At(k, k))
		} else {
			d.SetInt64(1)
		}
	}
	return invariants, nil
}

// withoutUnits drops the rows and columns of the pivots that are 1, each of
// which is an invariant factor 1. The columns that it keeps are the other
// pivots' and then the rest.
func (e *Echelon) withoutUnits() (core Ints, columns []int) {
	rows, columns := []int{}, []int{}
	for i, c := range e.Pivots {
		if !intmat.IsOne(e.H.At(i, c)) {
			rows, columns = append(rows, i), append(columns, c)
		}
	}
	columns = append(columns, intmat.Others(e.Pivots, e.H.Cols())...)
	return e.H.Pick(rows, columns), columns
}

// shape takes a nonsingular Hermite form T. It returns the Hermite form of T C
// that shows the invariant factors, and C.
//
// A prime that divides only the last pivot needs no mixing. So a failure shows
// a prime in the earlier pivots of which the modulus has too few, and the modulus grows.
func (j *Job) shape(t Ints) (h, mixing Ints, err error) {
	n := t.Rows()
	h, mixing = t, intmat.Identity(n)
	det, modulus := big.NewInt(1), big.NewInt(1)
	for i := range n {
		det.Mul(det, t.At(i, i))
	}
	for !showsInvariants(h) {
		smaller := big.NewInt(1)
		for i := range n - 1 {
			smaller.Mul(smaller, new(big.Int).Quo(h.At(i, i), gcd(smaller, h.At(i, i))))
		}
		if modulus = gcd(det, product(modulus, product(smaller, smaller))); det.BitLen() <= wordBits {
			modulus = det
		}
		mixing = j.mixColumns(t, modulus)
		if h, err = j.squareGiven(j.lll.Product(t, mixing), det); err != nil {
			return Ints{}, Ints{}, err
		}
	}
	return h, mixing, j.ctx.Err()
}

// squareGiven returns the Hermite form of a matrix whose determinant has the size det.
func (j *Job) squareGiven(a Ints, det *big.Int) (Ints, error) {
	if err := j.ctx.Err(); err != nil {
		return Ints{}, err
	}
	var b Basis
	var err error
	if a.Rows() <= directSide || det.BitLen() <= wordBits {
		b, err = j.Modulo(a, det)
	} else {
		b, _, err = j.square(a, det)
	}
	if err != nil {
		return Ints{}, err
	}
	return b.Dense(), nil
}

// showsInvariants reports whether each pivot divides its row and the next pivot.
func showsInvariants(h Ints) bool {
	for i := range h.Rows() - 1 {
		d := h.At(i, i)
		if !divides(d, h.At(i+1, i+1)) || slices.ContainsFunc(h.Row(i)[i+1:], func(x *big.Int) bool { return !divides(d, x) }) {
			return false
		}
	}
	return true
}

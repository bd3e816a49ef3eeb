package integer

// Certificates. With B the pivot block, any integer u gives a y = u B^-1 for
// which y B is whole, y times a free column is u k for that column's row k of the
// kernel, and y b = u x. So a u that makes every u k whole and leaves u x a
// fraction proves that there is no integer solution, and by duality one exists.

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/hnf"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

var errNoCertificate = fmt.Errorf("%w: no certificate confirms the negative answer, which is a bug", abs.ErrBreakdown)

// obstruction takes count solutions followed by null vectors, by their entries at the
// pivots. It returns, as one row, a y that is whole on the null vectors and not on the given side.
func (j *job) obstruction(a ints, s *modular.Solution, x modular.Fractions, side, count int) (modular.Fractions, error) {
	null := x.Num.View(count, x.Num.Rows(), 0, x.Num.Cols())
	u, err := j.separating(null.Transpose(), x.Num.Row(side), x.Den)
	if err != nil {
		return modular.Fractions{}, err
	}
	y, err := modular.SolveSquare(j.ctx, j.Run, j.liftable(a.Pick(s.Rows, s.Pivots).Transpose()), j.liftable(matrix.AsRow(u)))
	if err != nil {
		return modular.Fractions{}, err
	}
	return modular.Fractions{Num: matrix.AsRow(spread(y.Num.Row(0), s.Rows, a.Rows())), Den: y.Den}, nil
}

// separating returns an integer u with u A = 0 and u b != 0 modulo the modulus.
func (j *job) separating(a ints, b []*big.Int, modulus *big.Int) ([]*big.Int, error) {
	relations, err := j.Relations(modular.Fractions{Num: a, Den: modulus})
	if err != nil {
		return nil, err
	}
	var sum, term big.Int
	for i := 0; i < len(b) && j.ctx.Err() == nil; i++ {
		_, stored := slices.BinarySearch(relations.Columns, i)
		if sum.SetInt64(0); !stored {
			sum.Set(b[i])
		}
		for k, c := range relations.Columns {
			sum.Add(&sum, term.Mul(relations.Entries.At(i, k), b[c]))
		}
		if !divides(modulus, &sum) {
			return rowOf(relations, i), nil
		}
	}
	return nil, errNoCertificate
}

// rowOf returns a row of a basis in full. It shares the basis's numbers.
func rowOf(b hnf.Basis, i int) []*big.Int {
	row := spread(b.Entries.Row(i), b.Columns, b.Entries.Rows())
	if _, stored := slices.BinarySearch(b.Columns, i); !stored {
		row[i].SetInt64(1)
	}
	return row
}

// noIntegerSolution returns the certificate y/den. Only its fractional parts
// matter, so each entry is brought into (-1/2, 1/2].
func noIntegerSolution(y []*big.Int, den *big.Int, side int) error {
	certificate := make([]*big.Rat, len(y))
	var rest, twice big.Int
	for i, x := range y {
		if twice.Lsh(rest.Mod(x, den), 1).Cmp(den) > 0 {
			rest.Sub(&rest, den)
		}
		certificate[i] = new(big.Rat).SetFrac(&rest, den)
	}
	return &abs.NoSolutionError[*big.Rat]{Reason: abs.ErrNoIntegerSolution, Certificate: certificate, Column: side}
}

// withRationalCertificate gives the proof of an inconsistency this package's type. Other errors pass.
func withRationalCertificate(err error) error {
	refusal, ok := errors.AsType[*abs.NoSolutionError[*big.Int]](err)
	if !ok {
		return err
	}
	y, common := make([]*big.Rat, len(refusal.Certificate)), content(refusal.Certificate)
	var quotient big.Int
	for i, x := range refusal.Certificate {
		y[i] = toRat(quotient.Quo(x, common))
	}
	return &abs.NoSolutionError[*big.Rat]{Reason: refusal.Reason, Certificate: y, Column: refusal.Column}
}

package rational

// This file carries a rational system to package modular, which takes integers, and its answers back.

import (
	"context"
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

func solveByLifting(ctx context.Context, run *modular.Run, a, b matrix.Dense[*big.Rat], withBasis bool) (*Solutions, error) {
	whole, scales, err := modular.ClearRows(ctx, run.Team, a)
	if err != nil {
		return nil, err
	}
	sides, den := wholeSides(run, b, scales)
	s, err := modular.Solve(ctx, run, whole, sides, withBasis)
	if err != nil {
		return nil, rationalCertificate(err, scales)
	}
	s.X.Den.Mul(s.X.Den, den)
	values, err := s.X.Rats(ctx, run.Team)
	if err != nil {
		return nil, err
	}
	result := &Solutions{Rank: len(s.Pivots), X: matrix.New[*big.Rat](a.Cols(), b.Cols())}
	for j := range b.Cols() {
		for k, x := range values.Row(j) {
			result.X.Set(s.Pivots[k], j, x)
		}
	}
	fillZeros(result.X)
	if withBasis {
		if result.Basis, err = nullBasis(ctx, run, s); err != nil {
			return nil, err
		}
	}
	return result, nil
}

// wholeSides returns the columns of den Diag(scales) B as integer rows. B has a
// denominator of its own, so that its fractions do not lengthen A's entries.
func wholeSides(run *modular.Run, b matrix.Dense[*big.Rat], scales []*big.Int) (sides modular.Matrix, den *big.Int) {
	columns := b.Transpose()
	whole := matrix.New[*big.Int](columns.Rows(), columns.Cols())
	entries, _ := columns.Raw()
	cleared, _ := whole.Raw()
	for at, x := range entries {
		if scales != nil && x.Sign() != 0 {
			entries[at] = new(big.Rat).Mul(x, new(big.Rat).SetInt(scales[at%len(scales)]))
		}
	}
	den = modular.Clear(cleared, entries)
	return modular.FromInts(run.Team, whole), den
}

// nullBasis has a row for each free column: 1 there, and minus its combination at the pivots.
func nullBasis(ctx context.Context, run *modular.Run, s *modular.Solution) (matrix.Dense[*big.Rat], error) {
	combinations, err := s.Kernel.Rats(ctx, run.Team)
	if err != nil {
		return matrix.Dense[*big.Rat]{}, err
	}
	basis := matrix.New[*big.Rat](len(s.Free), len(s.Free)+len(s.Pivots))
	for i, free := range s.Free {
		basis.Set(i, free, big.NewRat(1, 1))
		for k, x := range combinations.Row(i) {
			basis.Set(i, s.Pivots[k], x.Neg(x))
		}
	}
	fillZeros(basis)
	return basis, nil
}

// fillZeros gives each entry that is still nil a zero of its own.
func fillZeros(a matrix.Dense[*big.Rat]) {
	entries, _ := a.Raw()
	missing := 0
	for _, x := range entries {
		if x == nil {
			missing++
		}
	}
	zeros := make([]big.Rat, missing)
	for at, x := range entries {
		if x == nil {
			missing--
			entries[at] = &zeros[missing]
		}
	}
}

// rationalCertificate restates a certificate for the scaled rows as one for the caller's.
func rationalCertificate(err error, scales []*big.Int) error {
	refusal, ok := errors.AsType[*abs.NoSolutionError[*big.Int]](err)
	if !ok {
		return err
	}
	y := make([]*big.Rat, len(refusal.Certificate))
	for i, factor := range refusal.Certificate {
		if scales != nil {
			factor.Mul(factor, scales[i])
		}
		y[i] = new(big.Rat).SetInt(factor)
	}
	return &abs.NoSolutionError[*big.Rat]{Reason: refusal.Reason, Certificate: y, Column: refusal.Column}
}

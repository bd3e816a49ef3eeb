package rational

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// Det returns the determinant of a square matrix. That of the empty matrix is 1.
func Det(ctx context.Context, a matrix.Dense[*big.Rat], opts *Options) (*big.Rat, error) {
	run := newRun(opts)
	whole, scales, err := wholeSquare(ctx, run, a)
	if err != nil {
		return nil, err
	}
	det, err := modular.Det(ctx, run, whole)
	if err != nil {
		return nil, err
	}
	den := big.NewInt(1)
	for _, scale := range scales {
		den.Mul(den, scale)
	}
	return new(big.Rat).SetFrac(det, den), nil
}

// Inverse returns the inverse of a square matrix, or abs.ErrSingular with a certificate.
func Inverse(ctx context.Context, a matrix.Dense[*big.Rat], opts *Options) (matrix.Dense[*big.Rat], error) {
	var none matrix.Dense[*big.Rat]
	run := newRun(opts)
	whole, scales, err := wholeSquare(ctx, run, a)
	if err != nil {
		return none, err
	}
	zero, one := new(big.Int), big.NewInt(1)
	diagonal := matrix.Build(a.Rows(), a.Rows(), func(i, j int) *big.Int {
		switch {
		case i != j:
			return zero
		case scales != nil:
			return scales[i]
		}
		return one
	})
	columns, err := modular.SolveSquare(ctx, run, whole, modular.FromInts(run.Team, diagonal))
	if err != nil {
		return none, rationalCertificate(err, scales)
	}
	transposed, err := columns.Rats(ctx, run.Team)
	if err != nil {
		return none, err
	}
	return transposed.Transpose(), nil
}

func wholeSquare(ctx context.Context, run *modular.Run, a matrix.Dense[*big.Rat]) (modular.Matrix, []*big.Int, error) {
	if err := check.Square("A", a); err != nil {
		return modular.Matrix{}, nil, err
	}
	if err := check.Matrix[big.Rat]("A", a); err != nil {
		return modular.Matrix{}, nil, err
	}
	return modular.ClearRows(ctx, run.Team, a)
}

package modular

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

// Det returns the determinant of a square matrix.
//
// The denominator of a solution divides the determinant, and for a random
// right-hand side is usually most of it. Only the rest is found modulo primes.
func Det(ctx context.Context, run *Run, a Matrix) (*big.Int, error) {
	if x, ok := cramer(ctx, a, Matrix{}); ok {
		return x.Den, nil
	}
	block, err := Nonsingular(ctx, run, a)
	if errors.Is(err, abs.ErrSingular) {
		return new(big.Int), nil
	}
	if err != nil {
		return nil, err
	}
	side := matrix.Build(1, a.Rows(), func(_, j int) float64 { return weight(j) })
	x, err := block.Solve(ctx, Matrix{small: side, bits: weightBits})
	if err != nil {
		return nil, err
	}
	return DetGiven(ctx, run, a, x.Den)
}

// DetGiven returns the determinant of a square matrix, given a positive divisor
// of it. It uses primes until their product passes twice a proved bound.
func DetGiven(ctx context.Context, run *Run, a Matrix, divisor *big.Int) (*big.Int, error) {
	bound := int(math.Ceil(a.detBits(ctx, run, divisor.BitLen())))
	needed := bound - divisor.BitLen() + 3
	next, stop := iter.Pull(Primes(a.Rows()))
	defer stop()

	rest, modulus, reduce := new(big.Int), big.NewInt(1), a.reducer()
	var term big.Int
	for modulus.BitLen() <= needed {
		var batch []field
		for missing := needed + 1 - modulus.BitLen(); missing > 0 && len(batch) < 4*run.Team.Threads(); {
			p, ok := next()
			if !ok {
				return nil, errNoPrimesLeft
			}
			if f := (field{p: float64(p)}); f.fromBig(divisor) != 0 {
				batch, missing = append(batch, f), missing-int(math.Log2(f.p))
			}
		}
		dets, err := detsModulo(ctx, run, reduce(run, batch), batch)
		if err != nil {
			return nil, err
		}
		// Garner's mixed radix with centred digits, which gives the residue of least size.
		for i, f := range batch {
			quotient, _ := f.Quo(dets[i], f.fromBig(divisor))
			digit, _ := f.Quo(f.Sub(quotient, f.fromBig(rest)), f.fromBig(modulus))
			rest.Add(rest, term.Mul(modulus, big.NewInt(int64(digit))))
			modulus.Mul(modulus, big.NewInt(int64(f.p)))
		}
		run.Report("determinant", min(modulus.BitLen(), needed), needed)
	}
	return rest.Mul(rest, divisor), nil
}

func detsModulo(ctx context.Context, run *Run, images []Matrix, fields []field) ([]float64, error) {
	dets, errs := make([]float64, len(fields)), make([]error, len(fields))
	team, each := run.Team, run.Team
	if len(fields) == 1 || images[0].Rows() < orderWorthAThread {
		team = nil
	} else {
		each = nil
	}
	team.For(len(fields), func(i int) {
		var im *image
		if im, errs[i] = newImage(ctx, each, images[i], uint64(fields[i].p), true, nil); errs[i] == nil {
			dets[i] = im.det()
		}
	})
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return dets, nil
}

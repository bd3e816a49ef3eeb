package rational

// Let the rows I and the columns J of A be independent, and as many as its
// rank. The columns span A's range, so the best fit is A_J y with
// A_J^T A_J y = A_J^T b. The rows span the space in which the solution of least
// norm lies, so x = A_I^T z. Together, with C = A_J^T A A_I^T,
//
//	x = A_I^T C^-1 A_J^T b,
//
// which is one lifted solve of order rank. A side on which A has full rank needs no factor.

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/internal/stepwise"
	"github.com/abaffian/abaffian/matrix"
)

// LeastSquares returns all x that minimize |A x - b|. X is the one of least
// norm, unless a Method is named: implicit LU, LX and QR give a basic
// solution, with at most Rank entries that are not zero.
func LeastSquares(ctx context.Context, a matrix.Dense[*big.Rat], b []*big.Rat, opts *Options) (*Solution, error) {
	s, err := LeastSquaresMany(ctx, a, matrix.AsColumn(b), opts)
	if err != nil {
		return nil, err
	}
	return &Solution{X: s.X.Col(0), Basis: s.Basis, Rank: s.Rank}, nil
}

// LeastSquaresMany is [LeastSquares] for each column of B.
func LeastSquaresMany(ctx context.Context, a, b matrix.Dense[*big.Rat], opts *Options) (*Solutions, error) {
	if err := checkSystem(a, b, opts); err != nil {
		return nil, err
	}
	o := check.OrDefault(opts)
	if o.Method == "" && o.Observer == nil {
		return fitByLifting(ctx, newRun(opts), a, &b, !o.Particular)
	}
	if o.Method == "" {
		o.Method = abs.ModifiedHuang
	}
	s, err := stepwise.LeastSquares(ctx, Arithmetic(), a, b, forMethod(o), o.Particular)
	if err != nil {
		return nil, err
	}
	return &Solutions{X: s.X, Basis: s.Basis, Rank: s.Rank}, nil
}

// Pseudoinverse returns the Moore-Penrose inverse of A.
func Pseudoinverse(ctx context.Context, a matrix.Dense[*big.Rat], opts *Options) (matrix.Dense[*big.Rat], error) {
	if err := check.Matrix[big.Rat]("A", a); err != nil {
		return matrix.Dense[*big.Rat]{}, err
	}
	s, err := fitByLifting(ctx, newRun(opts), a, nil, false)
	if err != nil {
		return matrix.Dense[*big.Rat]{}, err
	}
	return s.X, nil
}

// Nearest is [Solve], with the solution nearest to a point as X.
func Nearest(ctx context.Context, a matrix.Dense[*big.Rat], b, point []*big.Rat, opts *Options) (*Solution, error) {
	for _, err := range []error{
		checkSystem(a, matrix.AsColumn(b), opts), check.Length("the point", len(point), a.Cols()), check.Vector("the point", point),
	} {
		if err != nil {
			return nil, err
		}
	}
	run := newRun(opts)
	whole, den, err := overOneDenominator(ctx, a)
	if err != nil {
		return nil, err
	}
	start, startDen, err := overOneDenominator(ctx, matrix.AsRow(point))
	if err != nil {
		return nil, err
	}
	reached, err := productT(ctx, run, start, whole)
	if err != nil {
		return nil, err
	}
	den.Mul(den, startDen)
	rest := matrix.Build(len(b), 1, func(i, _ int) *big.Rat {
		x := new(big.Rat).SetFrac(reached.At(0, i), den)
		return x.Sub(b[i], x)
	})
	s, err := fitByLifting(ctx, run, a, &rest, !check.OrDefault(opts).Particular)
	if err == nil && s.Rank < a.Rows() { // the fit is a solution only if there is one
		_, err = solveByLifting(ctx, run, a, matrix.AsColumn(b), false)
	}
	if err != nil {
		return nil, err
	}
	x := s.X.Col(0)
	for j, move := range x {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		move.Add(move, point[j])
	}
	return &Solution{X: x, Basis: s.Basis, Rank: s.Rank}, nil
}

// fitByLifting returns A^+ B, where a nil B is the identity.
func fitByLifting(ctx context.Context, run *modular.Run, a matrix.Dense[*big.Rat], b *matrix.Dense[*big.Rat], withBasis bool) (*Solutions, error) {
	whole, den, err := overOneDenominator(ctx, a) // a multiplier for each row would weigh the residuals
	if err != nil {
		return nil, err
	}
	shape, err := modular.Solve(ctx, run, modular.FromInts(run.Team, whole), modular.Matrix{}, withBasis)
	if err != nil {
		return nil, err
	}
	result := &Solutions{Rank: len(shape.Pivots)}
	if withBasis {
		if result.Basis, err = nullBasis(ctx, run, shape); err != nil {
			return nil, err
		}
	}
	var sides *matrix.Dense[*big.Int]
	sidesDen := big.NewInt(1)
	if b != nil {
		sides = new(matrix.Dense[*big.Int])
		if *sides, sidesDen, err = overOneDenominator(ctx, b.Transpose()); err != nil {
			return nil, err
		}
	}
	x, err := fitWhole(ctx, run, whole, shape, sides)
	if err != nil {
		return nil, err
	}
	x.Den.Mul(x.Den, sidesDen)
	if numerators, _ := x.Num.Raw(); den.BitLen() > 1 {
		for _, n := range numerators {
			n.Mul(n, den)
		}
	}
	values, err := x.Rats(ctx, run.Team)
	if err != nil {
		return nil, err
	}
	result.X = values.Transpose()
	return result, nil
}

// fitWhole returns A^+ b as a row, for each row b of sides, or for each unit vector.
func fitWhole(ctx context.Context, run *modular.Run, a matrix.Dense[*big.Int], shape *modular.Solution, sides *matrix.Dense[*big.Int]) (x modular.Fractions, err error) {
	times := func(left, rightT matrix.Dense[*big.Int]) (c matrix.Dense[*big.Int]) {
		if err == nil {
			c, err = productT(ctx, run, left, rightT)
		}
		return c
	}
	rank, core := len(shape.Pivots), a
	var right matrix.Dense[*big.Int]
	switch columns := a.Pick(nil, append([]int{}, shape.Pivots...)); {
	case rank < a.Rows():
		right = columns
		columns = columns.Transpose()
		if core = times(columns, a.Transpose()); sides != nil {
			right = times(*sides, columns)
		}
	case sides != nil:
		right = *sides
	default:
		right = matrix.Build(rank, rank, func(i, j int) *big.Int {
			if i == j {
				return big.NewInt(1)
			}
			return new(big.Int)
		})
	}
	rows := a.Pick(append([]int{}, shape.Rows...), nil)
	if rank < a.Cols() {
		core = times(core, rows)
	}
	if err != nil {
		return x, err
	}
	block, err := modular.Nonsingular(ctx, run, modular.FromInts(run.Team, core))
	if err != nil {
		return x, err
	}
	if x, err = block.Solve(ctx, modular.FromInts(run.Team, right)); rank < a.Cols() {
		x.Num = times(x.Num, rows.Transpose())
	}
	return x, err
}

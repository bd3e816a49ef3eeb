package integer

// The default route. Lifting gives the rational solutions: with t the free
// unknowns, the others are x - t K. They are whole exactly when (1, t) is a
// relation of the rows x and -K, which is a question modulo their denominator.

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/hnf"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
)

func (j *job) general(a, sides ints) (family, error) {
	s, err := modular.Solve(j.ctx, j.Run, j.liftable(a), j.liftable(sides), true)
	if err != nil {
		return family{}, withRationalCertificate(err)
	}
	space := hnf.NullFamily(s)
	space.X = stacked(s.X, space.X)
	relations, err := j.Relations(space.X)
	if err != nil {
		return family{}, err
	}
	if side := firstFractional(relations, sides.Rows()); side >= 0 {
		y, err := j.obstruction(a, s, space.X, side, sides.Rows())
		if err != nil {
			return family{}, err
		}
		return family{}, noIntegerSolution(y.Num.Row(0), y.Den, side)
	}
	effort := hnf.Unreduced
	if j.opts.reduces() {
		effort = hnf.Reduced
	}
	x, basis, err := j.Vectors(space, relations, effort)
	return family{x, basis, len(s.Pivots)}, err
}

// firstFractional takes the relations of count solutions followed by null vectors.
// It returns the first solution that the null vectors cannot make whole, or -1.
// The others have a row that is a unit vector on the first count columns.
func firstFractional(relations hnf.Basis, count int) int {
	for i := range count {
		for k, c := range relations.Columns {
			if c < count && relations.Entries.At(i, k).Sign() != 0 {
				return i
			}
		}
	}
	return -1
}

// stacked returns the rows of x, then those of y, over one denominator. It uses both up.
func stacked(x, y modular.Fractions) modular.Fractions {
	common := new(big.Int).GCD(nil, nil, x.Den, y.Den)
	forX, forY := new(big.Int).Quo(y.Den, common), new(big.Int).Quo(x.Den, common)
	scale(x.Num, forX)
	scale(y.Num, forY)
	return modular.Fractions{Num: intmat.Stack(x.Num, y.Num), Den: common.Mul(x.Den, forX)}
}

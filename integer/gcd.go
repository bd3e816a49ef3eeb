package integer

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Bezout is a greatest common divisor with its proof.
type Bezout struct {
	// GCD is positive, or 0 if all the numbers are.
	GCD *big.Int
	// Multipliers has an entry for each number, and the sum of the products is GCD.
	Multipliers []*big.Int
}

// GCD returns the greatest common divisor of v's entries, as a combination of
// them with small multipliers. The options are those of [Solve], which finds the
// multipliers and can also give all the other choices. Of a long vector it uses
// the entries that lower the gcd and a few dozen more; the others get 0.
func GCD(ctx context.Context, v []*big.Int, opts *Options) (*Bezout, error) {
	if err := check.Vector("v", v); err != nil {
		return nil, err
	}
	gcd, used, spare := new(big.Int), []int{}, gcdTerms
	for i, x := range v {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		switch {
		case x.Sign() == 0:
		case gcd.Sign() == 0 || !divides(gcd, x):
			gcd.GCD(nil, nil, gcd, x)
			used = append(used, i)
		case spare > 0:
			used, spare = append(used, i), spare-1
		}
	}
	s, err := Solve(ctx, matrix.AsRow(v).Pick(nil, used), []*big.Int{gcd}, opts)
	if err != nil {
		return nil, err
	}
	return &Bezout{GCD: gcd, Multipliers: spread(s.X, used, len(v))}, nil
}

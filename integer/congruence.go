package integer

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// Residues is every solution of A x = b modulo N. Each is
//
//	X + t[0] Basis[0] + t[1] Basis[1] + ...   modulo N
//
// for exactly one t with 0 <= t[i] < Ranges[i]. All entries lie in [0, N).
type Residues struct {
	// X is the first solution in lexicographic order.
	X []*big.Int
	// Basis generates the solutions of A x = 0 modulo N. It is their Howell form,
	// and so depends on them alone. It is 0 x 0 with Options.Particular.
	Basis matrix.Dense[*big.Int]
	// Ranges has, for each row of Basis, N over its first nonzero entry. For a prime that is N.
	Ranges []*big.Int
	// Count is the number of solutions modulo N.
	Count *big.Int
}

// ManyResidues is [Residues] for several right-hand sides.
type ManyResidues struct {
	// X has a column for each column of B.
	X matrix.Dense[*big.Int]
	// Basis and Ranges are those of Residues.
	Basis  matrix.Dense[*big.Int]
	Ranges []*big.Int
	// Count is the number of solutions for each column.
	Count *big.Int
}

// SolveModulo returns all solutions of A x = b modulo any positive N, which is never factored.
//
// If there are none, the error is an *abs.NoSolutionError[*big.Rat] for
// abs.ErrNoIntegerSolution. Its certificate y has N y and y A whole, and y b not:
// the congruences, weighted by N y, add up to 0 = N y b, which is false modulo N.
func SolveModulo(ctx context.Context, a matrix.Dense[*big.Int], b []*big.Int, modulus *big.Int, opts *Options) (*Residues, error) {
	s, err := SolveManyModulo(ctx, a, matrix.AsColumn(b), modulus, opts)
	if err != nil {
		return nil, err
	}
	return &Residues{X: s.X.Col(0), Basis: s.Basis, Ranges: s.Ranges, Count: s.Count}, nil
}

// SolveManyModulo returns all solutions of A X = B modulo N. If some column of B
// has none, the error is that of [SolveModulo], and names the first such column.
func SolveManyModulo(ctx context.Context, a, b matrix.Dense[*big.Int], modulus *big.Int, opts *Options) (*ManyResidues, error) {
	j := newJob(ctx, opts)
	switch {
	case modulus == nil:
		return nil, check.Invalidf("the modulus is nil")
	case modulus.Sign() <= 0:
		return nil, check.Invalidf("the modulus must be positive, not %v", modulus)
	case j.opts.Method != "" || j.opts.Observer != nil:
		return nil, check.Invalidf("congruences take no method, and have no steps to observe")
	}
	if err := cmp.Or(check.System[big.Int](a, b), check.BasisRoom(a, !j.opts.Particular)); err != nil {
		return nil, err
	}
	s, err := j.congruences(a, b, modulus)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return s, err
}

// congruences finds the relations (1, x) of the rows -b/N and A^T/N.
func (j *job) congruences(a, b ints, modulus *big.Int) (*ManyResidues, error) {
	sides, n := b.Cols(), a.Cols()
	minusB := matrix.Map(b.Transpose(), func(x *big.Int) *big.Int { return new(big.Int).Neg(x) })
	relations, err := j.Relations(modular.Fractions{Num: intmat.Stack(minusB, a.Transpose()), Den: modulus})
	if err != nil {
		return nil, err
	}
	if side := firstFractional(relations, sides); side >= 0 {
		y, err := j.separating(a, b.Col(side), modulus)
		if err != nil {
			return nil, err
		}
		return nil, noIntegerSolution(y, modulus, side)
	}

	unknowns := func(rows []int) ints {
		x := matrix.New[*big.Int](len(rows), n)
		for k, i := range rows {
			copy(x.Row(k), rowOf(relations, i)[sides:])
		}
		return x
	}
	var solutions, generators []int
	var ranges []*big.Int
	for i := range sides + n {
		span := new(big.Int).Set(modulus)
		if k, stored := slices.BinarySearch(relations.Columns, i); stored {
			span.Quo(span, relations.Entries.At(i, k))
		}
		if i < sides {
			solutions = append(solutions, i)
		} else if !intmat.IsOne(span) {
			generators, ranges = append(generators, i), append(ranges, span)
		}
	}
	s := &ManyResidues{X: unknowns(solutions).Transpose(), Count: productOf(ranges)}
	if !j.opts.Particular {
		s.Basis, s.Ranges = unknowns(generators), ranges
	}
	return s, nil
}

// productOf multiplies by halves, which keeps the factors of like size.
func productOf(factors []*big.Int) *big.Int {
	switch len(factors) {
	case 0:
		return big.NewInt(1)
	case 1:
		return new(big.Int).Set(factors[0])
	}
	left := productOf(factors[:len(factors)/2])
	return left.Mul(left, productOf(factors[len(factors)/2:]))
}

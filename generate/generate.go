// Package generate makes test matrices. The same arguments give the same
// matrix on every machine and in every release.
package generate

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Kind names a family of matrices. Its value is the command's name for it.
type Kind string

// The families. In the formulas, i and j count from 1.
const (
	// Identity has ones on the diagonal.
	Identity Kind = "identity"
	// Hilbert is 1 / (i + j - 1).
	Hilbert Kind = "hilbert"
	// IDF2 is (i - j)^2, of rank 3: a reconstruction of the review's matrix of that name.
	IDF2 Kind = "idf2"
	// IDF3 is i + j - (m + n)/2, of rank 2: also a reconstruction.
	IDF3 Kind = "idf3"
	// Pascal is the binomial coefficient of i + j - 2 over i - 1, with determinant 1.
	Pascal Kind = "pascal"
	// Vandermonde is i^(j - 1).
	Vandermonde Kind = "vandermonde"
	// Wilkinson has ones on the diagonal and in the last column, and -1 below
	// the diagonal. Elimination with row exchanges doubles its entries at each step.
	Wilkinson Kind = "wilkinson"
	// Random has uniform integer entries. With Options.Rank it is a product of two such matrices.
	Random Kind = "random"
)

// Kinds lists the families.
func Kinds() []Kind {
	return []Kind{Identity, Hilbert, IDF2, IDF3, Pascal, Vandermonde, Wilkinson, Random}
}

// Options adjusts a Random matrix. nil means the defaults.
type Options struct {
	// Seed selects the matrix.
	Seed uint64
	// Bound is the largest size of an entry, or of a factor's entry; nil means 127.
	Bound *big.Int
	// Rank, if not 0, is the exact rank that the matrix will have.
	Rank int
}

// memoryLimit is the largest estimated size in bytes of a matrix that is made.
const memoryLimit = 4 << 30

// entries sets z to entry (i, j), counted from 0. It is called row by row.
type entries func(z *big.Rat, i, j int)

// Matrix returns the m x n matrix of a family. Doubles are correctly rounded.
// An entry that T cannot hold is an error, and so is a matrix over 4 GiB.
func Matrix[T float64 | *big.Int | *big.Rat](ctx context.Context, kind Kind, m, n int, opts *Options) (matrix.Dense[T], error) {
	var none matrix.Dense[T]
	o := check.OrDefault(opts)
	if m < 0 || n < 0 {
		return none, check.Invalidf("no matrix is %d x %d", m, n)
	}
	if kind != Random && o != (Options{}) {
		return none, check.Invalidf("a seed, bound or rank applies only to %s, not to %q", Random, kind)
	}
	if float64(max(m, 1))*float64(max(n, 1))*entryBytes[T](kind, m, n, o) > memoryLimit {
		return none, fmt.Errorf("%w: a %d x %d %s matrix is too large, at over 4 GiB", abs.ErrLimit, m, n, kind)
	}
	entry, err := family(ctx, kind, m, n, o)
	if err != nil {
		return none, err
	}
	a := matrix.New[T](m, n)
	var z big.Rat
	for i := range m {
		for j := range n {
			if err := ctx.Err(); err != nil {
				return none, err
			}
			if entry(&z, i, j); !store(&a.Row(i)[j], &z) {
				return none, check.Invalidf("row %d, column %d of the %s matrix is a fraction or too large for the type asked", i+1, j+1, kind)
			}
		}
	}
	return a, nil
}

func entryBytes[T any](kind Kind, m, n int, o Options) float64 {
	if _, isFloat := any(*new(T)).(float64); isFloat && o.Rank == 0 {
		return 8
	}
	bits := 0.0
	switch {
	case kind == Pascal:
		bits = math.Min(float64(m)+float64(n), float64(min(m, n))*math.Log2(float64(m)+float64(n)+1))
	case kind == Vandermonde:
		bits = float64(n) * math.Log2(float64(m)+1)
	case o.Bound != nil:
		bits = 2 * float64(o.Bound.BitLen())
	}
	const overhead = 96
	return overhead + bits/8
}

func store(dst any, z *big.Rat) (fits bool) {
	switch dst := dst.(type) {
	case *float64:
		if z.IsInt() {
			*dst, _ = z.Num().Float64()
		} else {
			*dst, _ = z.Float64()
		}
		return !math.IsInf(*dst, 0)
	case **big.Int:
		*dst = new(big.Int).Set(z.Num())
		return z.IsInt()
	case **big.Rat:
		*dst = new(big.Rat).Set(z)
	}
	return true
}

func family(ctx context.Context, kind Kind, m, n int, o Options) (entries, error) {
	whole := func(f func(i, j int64) int64) (entries, error) {
		return func(z *big.Rat, i, j int) { z.SetInt64(f(int64(i), int64(j))) }, nil
	}
	// Each of these entries is the one to its left times a fraction.
	running := func(factor func(i, j int64) (num, den int64)) (entries, error) {
		return func(z *big.Rat, i, j int) {
			if j == 0 {
				z.SetInt64(1)
				return
			}
			num, den := factor(int64(i), int64(j))
			z.Num().Quo(z.Num().Mul(z.Num(), big.NewInt(num)), big.NewInt(den))
		}, nil
	}
	switch kind {
	case Identity:
		return whole(func(i, j int64) int64 { return indicator(i == j) })
	case Hilbert:
		return func(z *big.Rat, i, j int) { z.SetFrac64(1, int64(i+j+1)) }, nil
	case IDF2:
		return whole(func(i, j int64) int64 { return (i - j) * (i - j) })
	case IDF3:
		return func(z *big.Rat, i, j int) { z.SetFrac64(int64(2*(i+j+2)-m-n), 2) }, nil
	case Pascal:
		return running(func(i, j int64) (int64, int64) { return i + j, j })
	case Vandermonde:
		return running(func(i, _ int64) (int64, int64) { return i + 1, 1 })
	case Wilkinson:
		return whole(func(i, j int64) int64 {
			one := indicator(i == j || j == int64(n-1))
			return one - indicator(i > j)*(1-one)
		})
	case Random:
		return random(ctx, m, n, o)
	}
	return nil, check.Invalidf("unknown matrix %q: want one of %s", kind, strings.Trim(fmt.Sprint(Kinds()), "[]"))
}

func indicator(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

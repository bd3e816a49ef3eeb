package property

import (
	"errors"
	"math/big"

	"github.com/google/go-cmp/cmp"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/compare"
	"github.com/abaffian/abaffian/matrix"
)

// Tester is the part of *testing.T and *rapid.T that the checks use.
type Tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Equal fails unless got and want are the same numbers, vectors, matrices or structs of them.
func Equal[T any](t Tester, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, compare.Options()); diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

// NoError fails on an error.
func NoError(t Tester, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("unexpected error: %v", err)
	}
}

// Certified fails unless err is a negative answer whose certificate proves it for A x = b.
// b is not used for a singular matrix.
func Certified(t Tester, err error, a matrix.Dense[*big.Rat], b []*big.Rat) {
	t.Helper()
	refusal, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err)
	if !ok {
		t.Fatalf("not a negative answer: %v", err)
		return
	}
	y := refusal.Certificate
	ya := Product(matrix.AsRow(y), a)
	var proves bool
	switch {
	case errors.Is(err, abs.ErrSingular):
		proves = IsZero(ya) && !IsZero(matrix.AsRow(y))
	case errors.Is(err, abs.ErrInconsistent):
		proves = IsZero(ya) && Dot(y, b).Sign() != 0
	case errors.Is(err, abs.ErrNoIntegerSolution):
		proves = !Dot(y, b).IsInt()
		for _, x := range ya.Row(0) {
			proves = proves && x.IsInt()
		}
	}
	if !proves {
		t.Fatalf("%v does not prove that %v", y, err)
	}
}

// Solves fails unless A x = b and basis is a basis of A's null space, whose dimension rank gives.
func Solves(t Tester, a matrix.Dense[*big.Rat], b, x []*big.Rat, basis matrix.Dense[*big.Rat], rank int) {
	t.Helper()
	Equal(t, "A x", Product(a, matrix.AsColumn(x)), matrix.AsColumn(b))
	Equal(t, "rank", rank, Rank(a))
	Equal(t, "size and rank of the basis", [3]int{basis.Rows(), basis.Cols(), Rank(basis)}, [3]int{a.Cols() - rank, a.Cols(), a.Cols() - rank})
	if !IsZero(Product(a, basis.Transpose())) {
		t.Fatalf("%v is not in the null space", basis)
	}
}

// MinorsGCD returns the gcd of the largest minors of a few independent rows:
// their index among all integer vectors of their span.
func MinorsGCD(rows matrix.Dense[*big.Int]) *big.Int {
	gcd := new(big.Int)
	var extend func(chosen []int, from int)
	extend = func(chosen []int, from int) {
		if len(chosen) == rows.Rows() {
			_, _, det := GaussJordan(Rats(rows.Pick(nil, chosen)))
			gcd.GCD(nil, nil, gcd, det.Num())
			return
		}
		for j := from; j < rows.Cols() && gcd.BitLen() != 1; j++ {
			extend(append(chosen, j), j+1)
		}
	}
	extend([]int{}, 0)
	return gcd
}

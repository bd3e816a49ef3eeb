package matrix

import (
	"fmt"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
)

// FromRows copies rows of equal length into a matrix.
func FromRows[T any](rows [][]T) (Dense[T], error) {
	if len(rows) == 0 {
		return Dense[T]{}, nil
	}
	a := New[T](len(rows), len(rows[0]))
	for i, row := range rows {
		if len(row) != a.cols {
			return Dense[T]{}, check.Invalidf("row %d has %d entries, but row 1 has %d", i+1, len(row), a.cols)
		}
		copy(a.Row(i), row)
	}
	return a, nil
}

// Map returns the matrix of f applied to each entry of a.
func Map[T, U any](a Dense[T], f func(T) U) Dense[U] {
	mapped := New[U](a.rows, a.cols)
	for i := range a.rows {
		out := mapped.Row(i)
		for j, x := range a.Row(i) {
			out[j] = f(x)
		}
	}
	return mapped
}

// Ints returns the integer matrix with the given rows.
func Ints(rows [][]int64) (Dense[*big.Int], error) {
	a, err := FromRows(rows)
	return Map(a, big.NewInt), err
}

// Rats returns the rational matrix with the given whole-number rows.
func Rats(rows [][]int64) (Dense[*big.Rat], error) {
	a, err := FromRows(rows)
	return Map(a, wholeRat), err
}

// IntVector returns its arguments as an integer vector.
func IntVector(entries ...int64) []*big.Int { return Map(AsRow(entries), big.NewInt).data }

// RatVector returns its arguments as a rational vector.
func RatVector(entries ...int64) []*big.Rat { return Map(AsRow(entries), wholeRat).data }

// Exact returns the exact value of each double: 0.1 becomes 3602879701896397/2^55.
// It refuses NaN and infinities.
func Exact(a Dense[float64]) (Dense[*big.Rat], error) {
	for i := range a.rows {
		if err := check.Finite(fmt.Sprint("row ", i+1), a.Row(i)); err != nil {
			return Dense[*big.Rat]{}, err
		}
	}
	return Map(a, func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }), nil
}

func wholeRat(x int64) *big.Rat { return new(big.Rat).SetInt64(x) }

// format drops the "/1" that big.Rat prints after a whole number.
func format(x any) string {
	if r, ok := x.(*big.Rat); ok && r != nil {
		return r.RatString()
	}
	return fmt.Sprint(x)
}

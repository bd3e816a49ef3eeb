// Package intmat holds the small operations on matrices and vectors of big integers.
package intmat

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/abaffian/abaffian/matrix"
)

// Ints is an integer matrix.
type Ints = matrix.Dense[*big.Int]

// Zeros returns a matrix of distinct zeros.
func Zeros(rows, cols int) Ints { return WithRoom(rows, cols, 0) }

// WithRoom returns a matrix of distinct zeros, each with room for entryBits
// bits. It allocates three times, whatever the size.
func WithRoom(rows, cols, entryBits int) Ints {
	room := (entryBits + bits.UintSize - 1) / bits.UintSize
	a, entries, words := matrix.New[*big.Int](rows, cols), make([]big.Int, rows*cols), make([]big.Word, rows*cols*room)
	pointers, _ := a.Raw()
	for at := range pointers {
		pointers[at] = entries[at].SetBits(words[at*room : at*room : (at+1)*room])
	}
	return a
}

// Identity returns the n x n identity.
func Identity(n int) Ints {
	a := Zeros(n, n)
	for i := range n {
		a.At(i, i).SetInt64(1)
	}
	return a
}

// Copy returns a matrix that shares nothing with a.
func Copy(a Ints) Ints {
	c := WithRoom(a.Rows(), a.Cols(), 128)
	for i := range a.Rows() {
		for k, x := range a.Row(i) {
			c.At(i, k).Set(x)
		}
	}
	return c
}

// Stack returns the rows of a, then those of b, sharing their numbers.
func Stack(a, b Ints) Ints {
	c := matrix.New[*big.Int](a.Rows()+b.Rows(), a.Cols())
	for i := range a.Rows() {
		copy(c.Row(i), a.Row(i))
	}
	for i := range b.Rows() {
		copy(c.Row(a.Rows()+i), b.Row(i))
	}
	return c
}

// Beside returns (A, B), sharing their numbers.
func Beside(a, b Ints) Ints {
	c := matrix.New[*big.Int](a.Rows(), a.Cols()+b.Cols())
	for i := range a.Rows() {
		copy(c.Row(i)[copy(c.Row(i), a.Row(i)):], b.Row(i))
	}
	return c
}

// Rows returns a view of the rows [lo, hi).
func Rows(a Ints, lo, hi int) Ints { return a.View(lo, hi, 0, a.Cols()) }

// Columns returns a view of the columns [lo, hi).
func Columns(a Ints, lo, hi int) Ints { return a.View(0, a.Rows(), lo, hi) }

// BitLen returns the length of the largest entry.
func BitLen(a Ints) int {
	longest := 0
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			longest = max(longest, x.BitLen())
		}
	}
	return longest
}

// IsOne reports whether x is 1.
func IsOne(x *big.Int) bool { return x.BitLen() == 1 && x.Sign() > 0 }

// IsZero reports whether every entry of v is zero.
func IsZero(v []*big.Int) bool {
	return !slices.ContainsFunc(v, func(x *big.Int) bool { return x.Sign() != 0 })
}

// SetDot sets sum to the inner product of x and y, using term as scratch.
func SetDot(sum, term *big.Int, x, y []*big.Int) {
	sum.SetInt64(0)
	for i, v := range x {
		if v.Sign() != 0 && y[i].Sign() != 0 {
			sum.Add(sum, term.Mul(v, y[i]))
		}
	}
}

// SubtractMultiple subtracts q x from the start of y, using term as scratch.
func SubtractMultiple(y []*big.Int, q *big.Int, x []*big.Int, term *big.Int) {
	if q.Sign() == 0 {
		return
	}
	for i, v := range x {
		if v.Sign() != 0 {
			y[i].Sub(y[i], term.Mul(q, v))
		}
	}
}

// Others returns the indices below n that are not in the ascending list.
func Others(list []int, n int) []int {
	others := make([]int, 0, max(0, n-len(list)))
	for i := range n {
		if len(list) > 0 && list[0] == i {
			list = list[1:]
		} else {
			others = append(others, i)
		}
	}
	return others
}

package hnf

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/matrix"
)

// Ints is an integer matrix.
type Ints = matrix.Dense[*big.Int]

// Zeros returns a matrix of distinct zeros.
func Zeros(rows, cols int) Ints {
	entries := make([]big.Int, rows*cols)
	return matrix.Build(rows, cols, func(i, c int) *big.Int { return &entries[i*cols+c] })
}

// Identity returns the n x n identity.
func Identity(n int) Ints {
	a := Zeros(n, n)
	for i := range n {
		a.At(i, i).SetInt64(1)
	}
	return a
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

func rowRange(a Ints, lo, hi int) Ints    { return a.View(lo, hi, 0, a.Cols()) }
func columnRange(a Ints, lo, hi int) Ints { return a.View(0, a.Rows(), lo, hi) }

func negate(a Ints) {
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			x.Neg(x)
		}
	}
}

// longest returns the length in bits of the largest entry.
func longest(a Ints) int {
	length := 0
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			length = max(length, x.BitLen())
		}
	}
	return length
}

// SubtractMultiple subtracts q x from y, using term as scratch.
func SubtractMultiple(y []*big.Int, q *big.Int, x []*big.Int, term *big.Int) {
	if q.Sign() == 0 {
		return
	}
	for c, v := range x {
		if v.Sign() != 0 {
			y[c].Sub(y[c], term.Mul(q, v))
		}
	}
}

func isOne(x *big.Int) bool { return x.BitLen() == 1 && x.Sign() > 0 }

func gcd(x, y *big.Int) *big.Int { return new(big.Int).GCD(nil, nil, x, y) }

func product(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }

func divides(d, x *big.Int) bool {
	return x.Sign() == 0 || isOne(d) || new(big.Int).Rem(x, d).Sign() == 0
}

// others returns the indices below n that are not in the ascending list.
func others(list []int, n int) []int {
	rest := make([]int, 0, n-len(list))
	for i := range n {
		if _, found := slices.BinarySearch(list, i); !found {
			rest = append(rest, i)
		}
	}
	return rest
}

func union(a, b []int) []int {
	both := append(append([]int{}, a...), b...)
	slices.Sort(both)
	return slices.Compact(both)
}

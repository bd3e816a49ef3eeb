package lll

// A head start does most of the reduction on a small share of the bits, and
// applies it to the rest in one product. There are two such shares.
//
// Any d columns of a basis of d rows show the lattice up to a linear map, which
// is seldom ill-conditioned; in a Hermite-like basis the d cheapest are tiny.
// And the top half of the bits decides the first half of the transform, as in
// the half-gcd, which makes the cost of very long entries subquadratic.

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// headStart returns U A and a unimodular U, if that shortens the rows.
func (j *Job) headStart(a Ints, delta float64) (shorter, u Ints, ok bool) {
	for shorter = a; intmat.BitLen(shorter) >= headStartBits; {
		part := shorter
		if columns := cheapColumns(part); columns != nil {
			part = part.Pick(nil, columns)
		} else if intmat.BitLen(part) <= halvingBits(a.Rows()) {
			break
		}
		step := j.roughTransform(part, delta)
		next := j.Product(step, shorter)
		before, after := totalBits(shorter), totalBits(next)
		if after >= before || j.cancelled() {
			break
		}
		if ok {
			step = j.Product(step, u)
		}
		if shorter, u, ok = next, step, true; after > before-before/4 {
			break
		}
	}
	return shorter, u, ok
}

// totalBits adds up the lengths of the rows.
func totalBits(a Ints) (sum int64) {
	for i := range a.Rows() {
		sum += int64(intmat.BitLen(intmat.Rows(a, i, i+1)))
	}
	return sum
}

// roughTransform returns a unimodular U for which [U A | U] is more or less reduced.
func (j *Job) roughTransform(a Ints, delta float64) Ints {
	d, n, length := a.Rows(), a.Cols(), intmat.BitLen(a)
	if length <= halvingBits(d) || j.cancelled() {
		f := j.newFeeder(intmat.Beside(a, intmat.Identity(d)), n)
		f.feed(0, delta)
		return intmat.Columns(f.ints(), n, n+d)
	}
	u := j.roughTransform(dropBits(a, length/2), delta)
	// Below the size of U, the bits of U A are drowned by the other half of the row.
	rest := dropBits(j.Product(u, a), intmat.BitLen(u))
	if intmat.BitLen(rest) > length-length/4 {
		return u
	}
	return j.Product(j.roughTransform(rest, delta), u)
}

func dropBits(a Ints, count int) Ints {
	return matrix.Map(a, func(x *big.Int) *big.Int {
		z := new(big.Int).Rsh(new(big.Int).SetBits(x.Bits()), uint(count))
		if x.Sign() < 0 {
			z.Neg(z)
		}
		return z
	})
}

// cheapColumns returns as many nonzero columns as there are rows, or nil if they would save little.
func cheapColumns(a Ints) []int {
	costs, total := make([]int, a.Cols()), 0
	var columns []int
	for c := range costs {
		if costs[c] = intmat.BitLen(intmat.Columns(a, c, c+1)); costs[c] > 0 {
			columns, total = append(columns, c), total+costs[c]
		}
	}
	if len(columns) <= a.Rows() {
		return nil
	}
	slices.SortStableFunc(columns, func(x, y int) int { return cmp.Compare(costs[x], costs[y]) })
	columns = columns[:a.Rows()]
	cost := 0
	for _, c := range columns {
		cost += costs[c]
	}
	if cost*headStartShare > total || costs[columns[len(columns)-1]] < headStartBits {
		return nil
	}
	return columns
}

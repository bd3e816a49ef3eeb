package lll

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/abaffian/abaffian/matrix"
)

// zeros returns a matrix of distinct zeros, each with room for entryBits bits.
// It allocates three times, whatever the size.
func zeros(rows, cols, entryBits int) Ints {
	room := (entryBits + bits.UintSize - 1) / bits.UintSize
	entries, words := make([]big.Int, rows*cols), make([]big.Word, rows*cols*room)
	return matrix.Build(rows, cols, func(i, k int) *big.Int {
		at := i*cols + k
		return entries[at].SetBits(words[at*room : at*room : (at+1)*room])
	})
}

// Copy returns a matrix that shares nothing with a.
func Copy(a Ints) Ints {
	c := zeros(a.Rows(), a.Cols(), 128)
	for i := range a.Rows() {
		for k, x := range a.Row(i) {
			c.At(i, k).Set(x)
		}
	}
	return c
}

func identity(n int) Ints {
	a := zeros(n, n, 0)
	for i := range n {
		a.At(i, i).SetInt64(1)
	}
	return a
}

func rowRange(a Ints, lo, hi int) Ints    { return a.View(lo, hi, 0, a.Cols()) }
func columnRange(a Ints, lo, hi int) Ints { return a.View(0, a.Rows(), lo, hi) }

// beside returns [A B].
func beside(a, b Ints) Ints {
	c := matrix.New[*big.Int](a.Rows(), a.Cols()+b.Cols())
	for i := range a.Rows() {
		copy(c.Row(i)[copy(c.Row(i), a.Row(i)):], b.Row(i))
	}
	return c
}

// above returns the rows of a, then those of b.
func above(a, b Ints) Ints {
	return matrix.Build(a.Rows()+b.Rows(), a.Cols(), func(i, k int) *big.Int {
		if i < a.Rows() {
			return a.At(i, k)
		}
		return b.At(i-a.Rows(), k)
	})
}

// IsZero reports whether every entry of v is zero.
func IsZero(v []*big.Int) bool {
	return !slices.ContainsFunc(v, func(x *big.Int) bool { return x.Sign() != 0 })
}

// splitZeros separates the rows whose first n entries are zero from the rest.
func splitZeros(a Ints, n int) (rest, zero Ints) {
	restAt, zeroAt := make([]int, 0, a.Rows()), []int{}
	for i := range a.Rows() {
		if IsZero(a.Row(i)[:n]) {
			zeroAt = append(zeroAt, i)
		} else {
			restAt = append(restAt, i)
		}
	}
	return a.Pick(restAt, nil), a.Pick(zeroAt, nil)
}

// bitLen returns the length of the largest entry.
func bitLen(a Ints) int {
	longest := 0
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			longest = max(longest, x.BitLen())
		}
	}
	return longest
}

// setDot sets sum to the inner product of x and y, using term as scratch.
func setDot(sum, term *big.Int, x, y []*big.Int) {
	sum.SetInt64(0)
	for i, v := range x {
		if v.Sign() != 0 && y[i].Sign() != 0 {
			sum.Add(sum, term.Mul(v, y[i]))
		}
	}
}

// subtractMultiple subtracts q x from the start of y, using term as scratch.
func subtractMultiple(y []*big.Int, q *big.Int, x []*big.Int, term *big.Int) {
	for i, v := range x {
		if v.Sign() != 0 {
			y[i].Sub(y[i], term.Mul(q, v))
		}
	}
}

// bitField returns n <= 32 bits of a magnitude, from the given bit upwards.
func bitField(words []big.Word, from, n uint) int64 {
	at, skip := from/bits.UintSize, from%bits.UintSize
	var field big.Word
	if at < uint(len(words)) {
		field = words[at] >> skip
	}
	if at+1 < uint(len(words)) {
		field |= words[at+1] << 1 << (bits.UintSize - 1 - skip)
	}
	return int64(uint64(field) & (1<<n - 1))
}

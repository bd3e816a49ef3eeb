package modular

import (
	"math"
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// smallBits is the size up to which entries are held as doubles.
const smallBits = 52

// Matrix is an integer matrix, held as doubles if every entry fits one. It may
// share the numbers that it was made from, and never changes them.
type Matrix struct {
	small matrix.Dense[float64]
	large matrix.Dense[*big.Int]
	bits  int // no entry is longer
}

// FromInts takes an integer matrix.
func FromInts(team *parallel.Team, a matrix.Dense[*big.Int]) Matrix {
	if small, ok := fromSmall(team, a, smallValue); ok {
		return small
	}
	m := Matrix{large: a}
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			m.bits = max(m.bits, x.BitLen())
		}
	}
	return m
}

func smallValue(x *big.Int) (float64, bool) {
	if x.BitLen() > smallBits {
		return 0, false
	}
	return float64(x.Int64()), true
}

func fromSmall[T any](team *parallel.Team, a matrix.Dense[T], value func(T) (float64, bool)) (Matrix, bool) {
	small := matrix.New[float64](a.Rows(), a.Cols())
	var failed atomic.Bool
	var union atomic.Uint64
	team.Ranges(a.Rows(), rowsWorthAThread(4*a.Cols()), func(lo, hi int) {
		for i := lo; i < hi && !failed.Load(); i++ {
			row := small.Row(i)
			for j, x := range a.Row(i) {
				var ok bool
				if row[j], ok = value(x); !ok {
					failed.Store(true)
					return
				}
			}
			union.Or(uint64(kernel.MaxAbs(row)))
		}
	})
	return Matrix{small: small, bits: bits.Len64(union.Load())}, !failed.Load()
}

func (a Matrix) isSmall() bool { return a.bits <= smallBits }

// Rows returns the number of rows.
func (a Matrix) Rows() int { return max(a.small.Rows(), a.large.Rows()) }

// Cols returns the number of columns.
func (a Matrix) Cols() int { return max(a.small.Cols(), a.large.Cols()) }

// Transpose returns the transpose.
func (a Matrix) Transpose() Matrix { return Matrix{a.small.Transpose(), a.large.Transpose(), a.bits} }

// Pick returns the given rows and columns; a nil list stands for all.
func (a Matrix) Pick(rows, cols []int) Matrix {
	if isIdentity(rows, a.Rows()) && isIdentity(cols, a.Cols()) {
		return a
	}
	if a.isSmall() {
		return Matrix{small: a.small.Pick(rows, cols), bits: a.bits}
	}
	return Matrix{large: a.large.Pick(rows, cols), bits: a.bits}
}

func isIdentity(indices []int, n int) bool {
	for i, index := range indices {
		if index != i {
			return false
		}
	}
	return indices == nil || len(indices) == n
}

func (a Matrix) rowRange(lo, hi int) Matrix {
	if a.isSmall() {
		return Matrix{small: a.small.View(lo, hi, 0, a.Cols()), bits: a.bits}
	}
	return Matrix{large: a.large.View(lo, hi, 0, a.Cols()), bits: a.bits}
}

// at returns an entry, which may be spare and must not be changed.
func (a Matrix) at(i, j int, spare *big.Int) *big.Int {
	if a.isSmall() {
		return spare.SetInt64(int64(a.small.At(i, j)))
	}
	return a.large.At(i, j)
}

// Ints returns the entries, which must not be changed.
func (a Matrix) Ints() matrix.Dense[*big.Int] {
	return matrix.Build(a.Rows(), a.Cols(), func(i, j int) *big.Int { return a.at(i, j, new(big.Int)) })
}

// weightedSum returns the one row that is a pseudo-random combination of the rows.
func (a Matrix) weightedSum() Matrix {
	if size := a.bits + weightBits + bits.Len(uint(a.Rows())); size <= smallBits {
		sum := make([]float64, a.Cols())
		for i := range a.Rows() {
			kernel.AddScaled(sum, weight(i), a.small.Row(i))
		}
		return Matrix{small: matrix.AsRow(sum), bits: size}
	}
	sum := intmat.Zeros(1, a.Cols())
	var entry, term big.Int
	for i := range a.Rows() {
		w := big.NewInt(int64(weight(i)))
		for j, total := range sum.Row(0) {
			total.Add(total, term.Mul(w, a.at(i, j, &entry)))
		}
	}
	return FromInts(nil, sum)
}

const weightBits = 8

// weight returns a fixed pseudo-random integer from 1 to 2^weightBits - 1.
// A bad weight costs time, never correctness.
func weight(i int) float64 {
	const golden = 0x9e3779b97f4a7c15
	seed := uint64(i+1) * golden
	high, low := bits.Mul64(seed, seed^golden)
	return float64((high^low)%(1<<weightBits-1) + 1)
}

// residues returns the matrix modulo p. It may be a's own storage.
func (a Matrix) residues(team *parallel.Team, f field) matrix.Dense[float64] {
	if a.isSmall() {
		if math.Ldexp(2, a.bits) < f.p {
			return a.small
		}
		reduced := a.small.Clone()
		f.reduceRows(team, reduced)
		return reduced
	}
	reduced := matrix.New[float64](a.Rows(), a.Cols())
	team.Ranges(a.Rows(), rowsWorthAThread(a.Cols()*a.bits/16), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			row := reduced.Row(i)
			for j, x := range a.large.Row(i) {
				row[j] = f.fromBig(x)
			}
		}
	})
	return reduced
}

// roundingMargin is far above the error in the logarithm of a row's length.
const roundingMargin = 1e-6

// hadamardBits returns an upper bound on log2 of the product of the lengths of the nonzero rows.
func (a Matrix) hadamardBits() float64 {
	var total float64
	var top big.Int
	for i := range a.Rows() {
		var squares float64
		shift := 0
		if a.isSmall() {
			squares = kernel.Dot(a.small.Row(i), a.small.Row(i))
		} else {
			for _, x := range a.large.Row(i) {
				shift = max(shift, x.BitLen()-smallBits)
			}
			for _, x := range a.large.Row(i) {
				above := math.Abs(float64(top.Rsh(x, uint(shift)).Int64())) + float64(min(shift, 1))
				squares += above * above
			}
		}
		if squares > 0 {
			total += float64(shift) + math.Log2(squares)/2 + roundingMargin
		}
	}
	return total
}

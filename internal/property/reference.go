package property

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/matrix"
)

// Exact is *big.Int or *big.Rat.
type Exact[T any] interface {
	*T
	Add(x, y *T) *T
	Mul(x, y *T) *T
}

// Dot returns the inner product of x and y.
func Dot[T any, P Exact[T]](x, y []P) P {
	if len(x) != len(y) {
		panic("property: vectors of different lengths")
	}
	sum, term := P(new(T)), P(new(T))
	for i := range x {
		sum.Add(sum, term.Mul(x[i], y[i]))
	}
	return sum
}

// Product returns A B.
func Product[T any, P Exact[T]](a, b matrix.Dense[P]) matrix.Dense[P] {
	columns := b.Transpose()
	return matrix.Build(a.Rows(), b.Cols(), func(i, j int) P { return Dot(a.Row(i), columns.Row(j)) })
}

// Rats converts an integer matrix.
func Rats(a matrix.Dense[*big.Int]) matrix.Dense[*big.Rat] {
	return matrix.Map(a, func(x *big.Int) *big.Rat { return new(big.Rat).SetInt(x) })
}

// RatVector converts an integer vector.
func RatVector(v []*big.Int) []*big.Rat { return Rats(matrix.AsRow(v)).Row(0) }

// Floats rounds a rational matrix to doubles.
func Floats(a matrix.Dense[*big.Rat]) matrix.Dense[float64] {
	return matrix.Map(a, func(x *big.Rat) float64 {
		f, _ := x.Float64()
		return f
	})
}

// IsZero reports whether every entry of a is zero.
func IsZero[P interface{ Sign() int }](a matrix.Dense[P]) bool {
	for i := range a.Rows() {
		if slices.ContainsFunc(a.Row(i), func(x P) bool { return x.Sign() != 0 }) {
			return false
		}
	}
	return true
}

// GaussJordan returns the reduced row echelon form of a and its pivot columns.
// For a square matrix, det is the determinant.
func GaussJordan(a matrix.Dense[*big.Rat]) (rref matrix.Dense[*big.Rat], pivots []int, det *big.Rat) {
	rref = matrix.Map(a, func(x *big.Rat) *big.Rat { return new(big.Rat).Set(x) })
	pivots, det = []int{}, big.NewRat(1, 1)
	for j := range a.Cols() {
		r := len(pivots)
		found := slices.IndexFunc(rref.Col(j)[r:], func(x *big.Rat) bool { return x.Sign() != 0 })
		if found < 0 {
			det.SetInt64(0)
			continue
		}
		row, other := rref.Row(r), rref.Row(r+found)
		if found > 0 {
			det.Neg(det)
		}
		det.Mul(det, other[j])
		scale := new(big.Rat).Inv(other[j])
		for k := range row {
			row[k], other[k] = other[k], row[k]
			row[k].Mul(row[k], scale)
		}
		for i := range a.Rows() {
			factor := new(big.Rat).Set(rref.At(i, j))
			for k := j; k < len(row) && i != r; k++ {
				rref.At(i, k).Sub(rref.At(i, k), new(big.Rat).Mul(factor, row[k]))
			}
		}
		pivots = append(pivots, j)
	}
	return rref, pivots, det
}

// Rank returns the rank of a by Gauss-Jordan elimination.
func Rank(a matrix.Dense[*big.Rat]) int {
	_, pivots, _ := GaussJordan(a)
	return len(pivots)
}

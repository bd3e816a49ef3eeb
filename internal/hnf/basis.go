package hnf

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
)

// Basis is a square matrix that is the identity outside a few columns. A
// Hermite form is such a matrix: only a pivot above 1 has anything above it.
type Basis struct {
	// Columns are the columns that are stored, ascending, and never nil.
	Columns []int
	// Entries has all the rows, and those columns.
	Entries Ints
}

func unitBasis(n int) Basis { return Basis{[]int{}, intmat.Zeros(n, 0)} }

func (b Basis) size() int { return b.Entries.Rows() }

// pivot returns the diagonal entry of the k-th stored column.
func (b Basis) pivot(k int) *big.Int { return b.Entries.At(b.Columns[k], k) }

// Det returns the determinant of a triangular basis.
func (b Basis) Det() *big.Int {
	det := big.NewInt(1)
	for k := range b.Columns {
		det.Mul(det, b.pivot(k))
	}
	return det
}

// Dense returns the whole matrix, which shares b's numbers.
func (b Basis) Dense() Ints { return b.widened(intmat.Others(b.Columns, b.size())).Entries }

// core returns the rows and columns that are stored.
func (b Basis) core() Ints { return b.Entries.Pick(b.Columns, nil) }

// widened returns the same matrix with more columns stored. It shares b's numbers.
func (b Basis) widened(more []int) Basis {
	columns := union(b.Columns, more)
	entries := intmat.Zeros(b.size(), len(columns))
	for k, c := range columns {
		old, stored := slices.BinarySearch(b.Columns, c)
		if !stored {
			entries.At(c, k).SetInt64(1)
			continue
		}
		for i := range b.size() {
			entries.Set(i, k, b.Entries.At(i, old))
		}
	}
	return Basis{columns, entries}
}

// trimmed drops the columns of a Hermite form whose pivot is 1.
func (b Basis) trimmed() Basis {
	columns, kept := []int{}, []int{}
	for k, c := range b.Columns {
		if !intmat.IsOne(b.pivot(k)) {
			columns, kept = append(columns, c), append(kept, k)
		}
	}
	return Basis{columns, b.Entries.Pick(nil, kept)}
}

// times returns B X/den in new numbers, for a division that is exact.
func (j *Job) times(b Basis, x Ints, den *big.Int) Ints {
	result := j.lll.Product(b.Entries, x.Pick(b.Columns, nil))
	j.each(b.size(), x.Cols()*productCost(den.BitLen(), den.BitLen()), func(i int) {
		_, stored := slices.BinarySearch(b.Columns, i)
		var quotient, rest big.Int
		for c, sum := range result.Row(i) {
			if !stored {
				sum.Add(sum, x.At(i, c))
			}
			if !intmat.IsOne(den) && !j.cancelled() {
				quotient.QuoRem(sum, den, &rest)
				*sum = big.Int{} // lets go of the long dividend
				sum.Set(&quotient)
			}
		}
	})
	return result
}

// over returns A B^-1, for a triangular B whose lattice holds the rows of A.
// It shares numbers with a.
func (j *Job) over(a Ints, b Basis) Ints {
	units := intmat.Others(b.Columns, b.size())
	rest, core := j.withoutUnits(a, b, units), b.core()
	quotient := a.Clone()
	j.each(a.Rows(), len(b.Columns)*len(b.Columns)*productCost(0, 0), func(i int) {
		var term big.Int
		row := rest.Row(i)
		for k, c := range b.Columns {
			quotient.Set(i, c, row[k].Quo(row[k], b.pivot(k)))
			intmat.SubtractMultiple(row[k+1:], row[k], core.Row(k)[k+1:], &term)
		}
	})
	return quotient
}

// withoutUnits clears the given columns of a, which are all that b does not
// store, with the rows of b. It returns the stored columns.
func (j *Job) withoutUnits(a Ints, b Basis, units []int) Ints {
	rest := j.lll.Product(a.Pick(nil, units), b.Entries.Pick(units, nil))
	for i := range a.Rows() {
		for k, x := range rest.Row(i) {
			x.Sub(a.At(i, b.Columns[k]), x)
		}
	}
	return rest
}

// compose returns the Hermite form of the product of two Hermite forms.
func (j *Job) compose(left, right Basis) Basis {
	if len(right.Columns) == 0 {
		return left
	}
	own := j.times(left, right.Entries, big.NewInt(1))
	b := left.widened(right.Columns)
	b.Entries = intmat.Copy(b.Entries)
	for k, c := range right.Columns {
		at, _ := slices.BinarySearch(b.Columns, c)
		for i := range b.size() {
			b.Entries.Set(i, at, own.At(i, k))
		}
	}
	j.reduce(b)
	return b
}

// reduce brings the entries above the pivots of a triangular basis into [0, pivot), in place.
func (j *Job) reduce(b Basis) {
	reduceRow := func(i int) {
		var q, rest, term big.Int
		row := b.Entries.Row(i)
		first, _ := slices.BinarySearch(b.Columns, i+1)
		for k := first; k < len(row); k++ {
			q.DivMod(row[k], b.pivot(k), &rest)
			intmat.SubtractMultiple(row[k:], &q, b.Entries.Row(b.Columns[k])[k:], &term)
		}
	}
	for k := len(b.Columns) - 1; k >= 0 && !j.cancelled(); k-- {
		reduceRow(b.Columns[k])
	}
	units := intmat.Others(b.Columns, b.size())
	j.each(len(units), len(b.Columns)*len(b.Columns)*productCost(0, 0), func(u int) { reduceRow(units[u]) })
}

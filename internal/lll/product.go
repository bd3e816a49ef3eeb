package lll

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// digitsMaxTerms is how many products of digits an int64 can add up.
const digitsMaxTerms = 1 << 20

// Product returns A B in new entries. After cancellation its values mean nothing.
func (j *Job) Product(a, b Ints) Ints {
	if min(a.Rows(), a.Cols(), b.Cols()) < digitsMinSide {
		return j.plainProduct(a, b)
	}
	left, right := intmat.BitLen(a), intmat.BitLen(b)
	if short := min(left, right); short > digitsMaxBits || a.Cols() >= digitsMaxTerms/(short/digitBits+2) {
		return j.plainProduct(a, b)
	}
	if left > right {
		// Each place of the left factor costs a pass over the result.
		return j.digitProduct(b.Transpose(), a.Transpose()).Transpose()
	}
	return j.digitProduct(a, b)
}

func (j *Job) digitProduct(a, b Ints) Ints {
	planes, c := j.digitsOf(a).planes(), matrix.New[*big.Int](a.Rows(), b.Cols())
	slab := max(1, slabPlaces/(intmat.BitLen(b)/digitBits+1))
	alone := &Job{ctx: j.ctx}
	j.team.Ranges((b.Cols()+slab-1)/slab, 1, func(first, last int) {
		w := multiplier{job: alone}
		for lo := first * slab; lo < min(last*slab, b.Cols()); lo += slab {
			m := alone.digitsOf(intmat.Columns(b, lo, min(lo+slab, b.Cols())))
			w.multiply(m, a.Rows(), planes, m)
			part := alone.intsOf(m)
			for i := range c.Rows() {
				copy(c.Row(i)[lo:], part.Row(i))
			}
		}
	})
	return c
}

func (j *Job) plainProduct(a, b Ints) Ints {
	c, columns := intmat.WithRoom(a.Rows(), b.Cols(), 128), b.Transpose()
	j.eachRow(a.Rows(), 8*a.Cols()*b.Cols(), func(i int) {
		var term big.Int
		for k, sum := range c.Row(i) {
			if j.cancelled() {
				return
			}
			intmat.SetDot(sum, &term, a.Row(i), columns.Row(k))
		}
	})
	return c
}

package lll

import "math/big"

const (
	// A product goes through digits if it has at least digitsMinSide rows,
	// columns and terms, and if the shorter factor has at most digitsMaxBits.
	digitsMinSide = 6
	digitsMaxBits = 2048
	// digitsMaxTerms is how many products of digits an int64 can add up.
	digitsMaxTerms = 1 << 20
)

// Product returns A B in new entries. After cancellation its values mean nothing.
func (j *Job) Product(a, b Ints) Ints {
	if min(a.Rows(), a.Cols(), b.Cols()) < digitsMinSide {
		return j.plainProduct(a, b)
	}
	left, right := bitLen(a), bitLen(b)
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
	m, w := j.digitsOf(b), multiplier{job: j}
	w.multiply(m, a.Rows(), j.digitsOf(a).planes(), m)
	return j.intsOf(m, m.cols())
}

func (j *Job) plainProduct(a, b Ints) Ints {
	c, columns := zeros(a.Rows(), b.Cols(), 128), b.Transpose()
	j.eachRow(a.Rows(), 8*a.Cols()*b.Cols(), func(i int) {
		var term big.Int
		for k, sum := range c.Row(i) {
			if j.cancelled() {
				return
			}
			setDot(sum, &term, a.Row(i), columns.Row(k))
		}
	})
	return c
}

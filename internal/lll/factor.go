package lll

import (
	"math"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/kernel"
)

// invisible is the size, relative to its row, below which an entry cannot steer.
const invisible = 0x1p-53

// factor is the triangle L of B = diag(2^exps) L Q, in doubles. The error in
// a row is small beside that row, however much the rows differ in length.
type factor struct {
	l    [][]float64
	exps []int
}

// factorize factors the first n columns of m beside the next weighted columns
// times 2^level, in the given storage. It returns nil if the rows look dependent.
func (j *Job) factorize(m *digits, n, weighted, level int, storage *[]float64) *factor {
	f := &factor{exps: make([]int, m.rows)}
	shift := func(c int) int {
		if c < n {
			return 0
		}
		return level
	}
	shortest := -zeroExp
	for i := range f.exps {
		if f.exps[i] = m.bitLen(i, 0, n); f.exps[i] == 0 {
			f.exps[i] = zeroExp
		}
		if weight := m.bitLen(i, n, n+weighted); weight > 0 {
			f.exps[i] = max(f.exps[i], weight+level)
		}
		shortest = min(shortest, f.exps[i])
	}
	columns := make([]int, 0, n+weighted)
	for c := range n + weighted {
		if places := m.start[c+1] - m.start[c]; places > 0 && places*digitBits+shift(c) > shortest+exponent(invisible) {
			columns = append(columns, c)
		}
	}
	if len(columns) < m.rows || shortest == zeroExp {
		return nil
	}
	*storage = resized(*storage, m.rows*padded(len(columns)))
	f.l = rowsIn(*storage, m.rows)
	for i, row := range f.l {
		for k, c := range columns {
			x, exp := leading(m.entry(i, c))
			row[k] = ldexp(x, exp+shift(c)-f.exps[i])
		}
		clear(row[len(columns):])
	}
	if !f.triangulate(j) {
		return nil
	}
	return f
}

// triangulate applies Householder reflections, a panel of them to a row at a time.
func (f *factor) triangulate(j *Job) bool {
	const panel = 2 * lanes
	d, n := len(f.l), len(f.l[0])
	mirrors := floatRows(min(panel, d), n)
	for lo := 0; lo < d; lo += panel {
		hi := min(lo+panel, d)
		reflect := func(row []float64, upTo int) {
			for k := lo; k < upTo; k++ {
				from := k &^ (lanes - 1)
				v := mirrors[k-lo][from:]
				subtractScaled(row[from:], dot(v, row[from:]), v)
			}
		}
		for k := lo; k < hi; k++ {
			reflect(f.l[k], k)
			if !makeMirror(mirrors[k-lo], f.l[k], k) {
				return false
			}
		}
		j.eachRow(d-hi, n-lo, func(i int) { reflect(f.l[hi+i], hi) })
		if j.cancelled() {
			return false
		}
	}
	return true
}

// makeMirror sets v so that I - v vᵀ clears row beyond place k, and clears it.
func makeMirror(v, row []float64, k int) bool {
	clear(v[:k])
	copy(v[k:], row[k:])
	length := math.Copysign(math.Sqrt(dot(v, v)), v[k])
	if !(math.Abs(length) > invisible) {
		return false
	}
	v[k] += length
	scale := 1 / math.Sqrt(length*v[k])
	for c := k; c < len(v); c++ {
		v[c] *= scale
	}
	clear(row[k:])
	row[k] = -length
	return true
}

// lengths returns the Gram-Schmidt lengths.
func (f *factor) lengths() []wide {
	lengths := make([]wide, len(f.l))
	for i, row := range f.l {
		lengths[i] = newWide(math.Abs(row[i]), f.exps[i])
	}
	return lengths
}

// independence returns the least ratio of a Gram-Schmidt length to its row.
func (f *factor) independence() float64 {
	least := 1.0
	for i, row := range f.l {
		least = min(least, math.Abs(row[i]))
	}
	return least
}

// blocks returns, for each row, the first row of its block. Rows of very
// different lengths are parted wherever no swap can cross, for a transform
// between them would not fit in doubles.
func (f *factor) blocks() []int {
	const oneBlockBits = 20
	first := make([]int, len(f.l))
	if slices.Max(f.exps)-slices.Min(f.exps) <= oneBlockBits {
		return first
	}
	gaps := gapsBefore(f.lengths())
	for i := 1; i < len(first); i++ {
		if first[i] = first[i-1]; gaps[i] >= safeGap {
			first[i] = i
		}
	}
	return first
}

// reduceAcross shortens each row by the rows of earlier blocks, where that
// matters to its length. It returns the transform, and whether there is any.
func (f *factor) reduceAcross(first []int) (t Ints, changed bool) {
	const (
		// A harmless part of a row does not spoil the condition, and may be rounding error.
		harmless = 0x1p-12
		allWhole = 128 // from this shift on, rounding changes nothing that matters
	)
	for i, row := range slices.Backward(f.l) {
		if kernel.MaxAbs(row[:first[i]]) < harmless {
			continue
		}
		for k := first[i] - 1; k >= 0; k-- {
			q, shift := row[k]/f.l[k][k], f.exps[i]-f.exps[k]
			if shift < allWhole {
				q = ldexp(math.RoundToEven(ldexp(q, shift)), -shift)
			}
			if q != 0 && math.Abs(q) < 1/(invisible*invisible) {
				if !changed {
					t, changed = intmat.Identity(len(f.l)), true
				}
				subtractScaled(row, q, f.l[k][:padded(k+1)])
				setRounded(t.At(i, k), -q, shift)
			}
		}
	}
	return t, changed
}

// steering returns the Gram-Schmidt data within each block, or nil if doubles cannot hold it.
func (f *factor) steering(first []int) *steering {
	s := newSteering(len(f.l))
	for i, row := range f.l {
		mu := s.mu(i)
		for k := first[i]; k < i; k++ {
			mu[k] = ldexp(row[k]/f.l[k][k], f.exps[i]-f.exps[k])
		}
	}
	if !s.setSquares(f.lengths()) {
		return nil
	}
	return s
}

package lll

import (
	"slices"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/matrix"
)

// multiplier holds the storage that one product after another can use.
type multiplier struct {
	job     *Job
	partial []float64
	sums    []int64
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// multiply sets dst, which may be m, to A M, where A has the given rows and
// planes. The digits that meet in one place must number less than 2^20.
func (w *multiplier) multiply(dst *digits, rows int, a []plane, m *digits) {
	extra, cols := carryDigits, m.cols()
	if len(a) > 0 {
		extra += a[len(a)-1].place
	}
	from, width := m.start, m.width()+cols*extra
	w.sums = resized(w.sums, rows*width)
	clear(w.sums)
	for _, p := range a {
		for lo := 0; lo < m.rows && !w.job.cancelled(); lo += exactTerms {
			w.accumulate(p, m, lo, min(lo+exactTerms, m.rows), extra)
		}
	}
	w.job.eachRow(rows, width, func(i int) {
		sums := w.sums[i*width : (i+1)*width]
		var carry int64 // zero again at the end of every entry
		for p, sum := range sums {
			sums[p], carry = splitDigit(sum + carry)
		}
	})
	start := make([]int, cols+1)
	for i := range rows {
		sums := w.sums[i*width : (i+1)*width]
		for c := range cols {
			entry := sums[from[c]+c*extra : from[c+1]+(c+1)*extra]
			for n := len(entry); n > start[c+1]; n-- {
				if entry[n-1] != 0 {
					start[c+1] = n
				}
			}
		}
	}
	for c := range cols {
		start[c+1] += start[c]
	}
	*dst = digits{rows, start, resized(dst.data, rows*start[cols])}
	w.job.eachRow(rows, width, func(i int) {
		sums, row := w.sums[i*width:(i+1)*width], dst.row(i)
		for c := range cols {
			offset := from[c] + c*extra - start[c]
			for p := start[c]; p < start[c+1]; p++ {
				row[p] = float64(sums[p+offset])
			}
		}
	})
}

// accumulate adds to the sums the share of plane p and rows lo to hi of m.
func (w *multiplier) accumulate(p plane, m *digits, lo, hi, extra int) {
	rows, width := p.digits.Rows(), m.width()+m.cols()*extra
	w.partial = resized(w.partial, rows*m.width())
	clear(w.partial)
	negated := wrap(rows, m.width(), w.partial)
	kernel.SubProduct(w.job.team, negated, p.digits.View(0, rows, lo, hi), wrap(hi-lo, m.width(), m.data[lo*m.width():]))
	w.job.eachRow(rows, m.width(), func(i int) {
		sums, row := w.sums[i*width+p.place:], negated.Row(i)
		for c, end := range m.start[1:] {
			for k := m.start[c]; k < end; k++ {
				sums[k+c*extra] -= int64(row[k])
			}
		}
	})
}

func wrap(rows, cols int, data []float64) matrix.Dense[float64] {
	a, err := matrix.Wrap(rows, cols, cols, data)
	if err != nil {
		panic(err) // the sizes are this file's own
	}
	return a
}

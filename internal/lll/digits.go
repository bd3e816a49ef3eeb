package lll

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/matrix"
)

const (
	digitBits = 22
	halfBase  = 1 << (digitBits - 1)
	// exactTerms products of two digits add up to at most 2^53.
	exactTerms = 1 << (53 - 2*(digitBits-1))
	// carryDigits more digits hold whatever an int64 in the top place carries.
	carryDigits = 2
	// rowGrain is the number of digits worth handing to another thread.
	rowGrain = 1 << 13
)

// digits is an integer matrix in base 2^22, with signed digits held as doubles,
// so that row operations on all of it are one float64 matrix product. Each
// column has as many places as its largest entry needs.
type digits struct {
	rows  int
	start []int // column c is places start[c] to start[c+1] of a row, the lowest first
	data  []float64
}

// plane is one place of all the entries of a matrix.
type plane struct {
	place  int
	digits matrix.Dense[float64]
}

func (m *digits) cols() int           { return len(m.start) - 1 }
func (m *digits) width() int          { return m.start[m.cols()] }
func (m *digits) row(i int) []float64 { return m.data[i*m.width() : (i+1)*m.width()] }

func (m *digits) entry(i, c int) []float64 {
	at := i * m.width()
	return m.data[at+m.start[c] : at+m.start[c+1]]
}

// splitDigit returns the lowest digit of x, and what is carried on.
func splitDigit(x int64) (digit, carry int64) {
	carry = (x + halfBase) >> digitBits
	return x - carry<<digitBits, carry
}

func (j *Job) digitsOf(a Ints) *digits {
	m := &digits{rows: a.Rows(), start: make([]int, a.Cols()+1)}
	for i := range a.Rows() {
		for c, x := range a.Row(i) {
			m.start[c+1] = max(m.start[c+1], x.BitLen())
		}
	}
	for c := range a.Cols() {
		m.start[c+1] = m.start[c] + (m.start[c+1]+1)/digitBits + 1
	}
	m.data = make([]float64, m.rows*m.width())
	j.eachRow(m.rows, m.width(), func(i int) {
		for c, x := range a.Row(i) {
			entry, words, sign := m.entry(i, c), x.Bits(), int64(x.Sign())
			var digit, carry int64
			for p := range min(len(entry), x.BitLen()/digitBits+2) {
				digit, carry = splitDigit(carry + sign*bitField(words, p*digitBits, digitBits))
				entry[p] = float64(digit)
			}
		}
	})
	return m
}

func (j *Job) eachRow(rows, width int, body func(i int)) {
	j.team.Ranges(rows, rowGrain/(width+1)+1, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			body(i)
		}
	})
}

// significant drops the leading zeros of an entry. Its top digit then has its sign.
func significant(entry []float64) []float64 {
	for len(entry) > 0 && entry[len(entry)-1] == 0 {
		entry = entry[:len(entry)-1]
	}
	return entry
}

func wordsFor(places int) int { return (places*digitBits + bits.UintSize - 1) / bits.UintSize }

// intsOf returns the first cols columns of m.
func (j *Job) intsOf(m *digits, cols int) Ints {
	a := zeros(m.rows, cols, 0)
	j.eachRow(m.rows, m.width(), func(i int) {
		room := 0
		for c := range cols {
			room += wordsFor(len(significant(m.entry(i, c))))
		}
		words := make([]big.Word, room)
		for c, z := range a.Row(i) {
			entry := significant(m.entry(i, c))
			n := wordsFor(len(entry))
			setDigits(z, words[:n:n], entry)
			words = words[n:]
		}
	})
	return a
}

// setDigits sets z to an entry without leading zeros, and stores it in words.
func setDigits(z *big.Int, words []big.Word, entry []float64) {
	sign, borrow := int64(1), int64(0)
	if len(entry) > 0 && entry[len(entry)-1] < 0 {
		sign = -1
	}
	for p, digit := range entry {
		x := sign*int64(digit) + borrow
		borrow = x >> digitBits
		field := big.Word(x & (1<<digitBits - 1))
		at, shift := uint(p*digitBits)/bits.UintSize, uint(p*digitBits)%bits.UintSize
		words[at] |= field << shift
		if shift+digitBits > bits.UintSize {
			words[at+1] |= field >> (bits.UintSize - shift)
		}
	}
	if z.SetBits(words); sign < 0 {
		z.Neg(z)
	}
}

// leading returns about the first 53 bits of an entry, as x 2^exp.
func leading(entry []float64) (x float64, exp int) {
	const places = 4
	entry = significant(entry)
	lowest := max(0, len(entry)-places)
	for p := len(entry) - 1; p >= lowest; p-- {
		x = float64(x*(1<<digitBits)) + entry[p]
	}
	return x, lowest * digitBits
}

// planes returns the places of m that are not zero throughout.
func (m *digits) planes() []plane {
	var planes []plane
	for i := range m.rows {
		for c := range m.cols() {
			for p, digit := range m.entry(i, c) {
				if digit != 0 {
					planes = withPlace(planes, p, m.rows, m.cols())
					planes[p].digits.Set(i, c, digit)
				}
			}
		}
	}
	return slices.DeleteFunc(planes, func(p plane) bool { return p.digits.Rows() == 0 })
}

func withPlace(planes []plane, place, rows, cols int) []plane {
	for len(planes) <= place {
		planes = append(planes, plane{place: len(planes)})
	}
	if planes[place].digits.Rows() == 0 {
		planes[place].digits = matrix.New[float64](rows, cols)
	}
	return planes
}

// planesOf splits a matrix of integers below 2^53.
func planesOf(rows, cols int, row func(i int) []float64) []plane {
	planes := withPlace(nil, 0, rows, cols)
	for i := range rows {
		low := planes[0].digits.Row(i)
		for c, x := range row(i)[:cols] {
			digit, carry := splitDigit(int64(x))
			low[c] = float64(digit)
			for p := 1; carry != 0; p++ {
				digit, carry = splitDigit(carry)
				planes = withPlace(planes, p, rows, cols)
				planes[p].digits.Set(i, c, float64(digit))
			}
		}
	}
	return planes
}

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

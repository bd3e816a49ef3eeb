package lll

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

const (
	digitBits = 22
	halfBase  = 1 << (digitBits - 1)
	// exactTerms products of two digits add up to at most 2^53.
	exactTerms = 1 << (53 - 2*(digitBits-1))
	// carryDigits more digits hold whatever an int64 in the top place carries.
	carryDigits = 2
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
				digit, carry = splitDigit(carry + sign*bitField(words, uint(p)*digitBits, digitBits))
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

func (j *Job) intsOf(m *digits) Ints {
	cols := m.cols()
	a := intmat.Zeros(m.rows, cols)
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

// bitLen returns about the length of the largest entry of row i in columns lo to hi: 0 if all are zero.
func (m *digits) bitLen(i, lo, hi int) int {
	row, places, top := m.row(i), 0, 0.0
	for c := lo; c < hi; c++ {
		for p := m.start[c+1] - m.start[c]; p >= max(places, 1); p-- {
			if digit := math.Abs(row[m.start[c]+p-1]); p == places {
				top = max(top, digit)
			} else if digit != 0 {
				places, top = p, digit
			}
		}
	}
	if places == 0 {
		return 0
	}
	return (places-1)*digitBits + exponent(top)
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

package number

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// Float returns the double nearest to s. It refuses a value that rounds to infinity, or to 0 from any other.
func (p *Parser) Float(s string) (float64, error) {
	var q quotient
	if err := p.scan(&q, s); err != nil {
		return 0, err
	}
	x, ok := q.quickFloat(s)
	if !ok {
		exact, err := p.exact(&q, s)
		if err != nil {
			return 0, err
		}
		x, _ = exact.Float64()
	}
	if math.IsInf(x, 0) {
		return 0, fmt.Errorf("%s is too large for float64", Quote(s))
	}
	if x == 0 && (strings.Trim(q.top.whole, "0") != "" || strings.Trim(q.top.fraction, "0") != "") {
		return 0, fmt.Errorf("%s is too small for float64, which would make it 0", Quote(s))
	}
	if q.top.negative != q.bottom.negative {
		return -math.Abs(x), nil
	}
	return x, nil
}

var powersOfFive = powersOf(5, 27) // all that fit in 64 bits

// quickFloat rounds the size of the usual numbers without math/big.
func (q *quotient) quickFloat(s string) (float64, bool) {
	const longestDecimal = 500 // strconv keeps 800 digits
	l := &q.top
	if q.divided || l.hex {
		if _, num, den, ok := q.small(); ok {
			return roundQuotient(num, den, 0), true
		}
		return 0, false
	}
	if digits, scale, ok := l.digitsInWord(); ok && scale <= 0 && -scale < int64(len(powersOfFive)) {
		return roundQuotient(digits, powersOfFive[-scale], int(scale)), true
	}
	if len(l.whole)+len(l.fraction) > longestDecimal {
		return 0, false
	}
	x, err := strconv.ParseFloat(s, 64)
	if err != nil { // a spelling of ours, or an overflow
		x, _ = strconv.ParseFloat(l.whole+"."+l.fraction+"e"+strconv.FormatInt(l.exponent, 10), 64)
	}
	return x, true
}

// roundQuotient returns num / den * 2^twos, correctly rounded, for a small twos.
// It divides to 62 bits or more, and lets the lowest stand for any remainder.
func roundQuotient(num, den uint64, twos int) float64 {
	if num == 0 {
		return 0
	}
	numShift, denShift := bits.LeadingZeros64(num), bits.LeadingZeros64(den)
	num, den = num<<numShift, den<<denShift
	quo, rem := bits.Div64(num>>2, num<<62, den)
	if rem != 0 {
		quo |= 1
	}
	const bias, fractionBits = 1023, 52
	return float64(int64(quo)) * math.Float64frombits(uint64(bias+twos-62-numShift+denShift)<<fractionBits)
}

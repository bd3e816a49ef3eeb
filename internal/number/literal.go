// Package number reads numbers as people and programs spell them: integers of
// any size, fractions, decimals with E or D exponents, and hexadecimal floats.
// A leading zero is never octal.
package number

import (
	"encoding/binary"
	"math/bits"
	"strings"
)

// hugeExponent is where an exponent saturates, far past any limit.
const hugeExponent = 1 << 50

// literal is a number without a fraction bar. Its value is the digits
// whole.fraction times 10^exponent, or times 2^exponent if they are hexadecimal.
type literal struct {
	negative, hex   bool
	whole, fraction string
	exponent        int64
}

// quotient is a whole number token: a literal, or one divided by another.
type quotient struct {
	top, bottom literal
	divided     bool
}

// Valid reports whether s is spelled as a number, whatever its value.
func Valid(s string) bool {
	var q quotient
	return q.scan(s)
}

// Fold replaces the Unicode forms of digits, signs and slashes by ASCII.
func Fold(r rune) rune {
	switch {
	case r == '−' || r == '–' || r == '‐' || r == '‑' || r == '‒' || r == '﹣':
		return '-'
	case r == '⁄' || r == '∕':
		return '/'
	case '！' <= r && r <= '～':
		return r - '！' + '!'
	}
	return r
}

func (q *quotient) scan(s string) bool {
	return q.scanASCII(s) || q.scanASCII(strings.Map(Fold, s))
}

func (q *quotient) scanASCII(s string) bool {
	rest, ok := q.top.scan(s)
	if q.divided = ok && strings.HasPrefix(rest, "/"); q.divided {
		rest, ok = q.bottom.scan(rest[1:])
	}
	return ok && rest == ""
}

// scan reads the literal at the start of s.
func (l *literal) scan(s string) (rest string, ok bool) {
	*l = literal{}
	l.negative, s = cutSign(s)
	cut := cutDigits
	if l.hex = len(s) > 2 && s[0] == '0' && s[1]|' ' == 'x'; l.hex {
		s, cut = s[2:], cutHexDigits
	}
	if l.whole, s = cut(s); s != "" && s[0] == '.' {
		l.fraction, s = cut(s[1:])
	}
	if l.whole == "" && l.fraction == "" {
		return s, false
	}
	switch {
	case s == "":
		return s, true
	case l.hex && s[0]|' ' == 'p', !l.hex && (s[0]|' ' == 'e' || s[0]|' ' == 'd'):
		return l.scanExponent(s[1:])
	case !l.hex && strings.HasPrefix(s, "*^"): // Mathematica
		return l.scanExponent(s[2:])
	}
	return s, true
}

func (l *literal) scanExponent(s string) (rest string, ok bool) {
	negative, s := cutSign(s)
	digits, rest := cutDigits(s)
	for i := range len(digits) {
		l.exponent = min(10*l.exponent+int64(digits[i]-'0'), hugeExponent)
	}
	if negative {
		l.exponent = -l.exponent
	}
	return rest, digits != ""
}

func cutSign(s string) (negative bool, rest string) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[0] == '-', s[1:]
	}
	return false, s
}

func cutDigits(s string) (digits, rest string) {
	const ones = 0x0101010101010101
	i := 0
	for ; len(s)-i >= 8; i += 8 {
		// A byte below '0' borrows, and one above '9' carries, into its top bit.
		x := eightBytes(s[i:])
		if others := ((x - '0'*ones) | (x + (0x7f-'9')*ones)) & (0x80 * ones); others != 0 {
			i += bits.TrailingZeros64(others) / 8
			return s[:i], s[i:]
		}
	}
	for i < len(s) && s[i]-'0' <= 9 {
		i++
	}
	return s[:i], s[i:]
}

func eightBytes(s string) uint64 { return binary.LittleEndian.Uint64([]byte(s[:8])) }

func cutHexDigits(s string) (digits, rest string) {
	rest = strings.TrimLeft(s, "0123456789abcdefABCDEF")
	return s[:len(s)-len(rest)], rest
}

// wordDigits is how many decimal digits always fit in 64 bits.
const wordDigits = 19

var powersOfTen = powersOf(10, wordDigits)

func powersOf(base uint64, highest int) []uint64 {
	powers := []uint64{1}
	for i := range highest {
		powers = append(powers, base*powers[i])
	}
	return powers
}

// digitsInWord returns a decimal's size as digits * 10^scale, if the digits surely fit in 64 bits.
func (l *literal) digitsInWord() (digits uint64, scale int64, ok bool) {
	whole, fraction := l.whole, l.fraction
	if whole == "0" {
		whole = ""
	}
	for whole == "" && len(fraction) > wordDigits && fraction[0] == '0' {
		fraction = fraction[1:]
	}
	if l.hex || len(whole)+len(fraction) > wordDigits {
		return 0, 0, false
	}
	return appendDigits(appendDigits(0, whole), fraction), l.exponent - int64(len(l.fraction)), true
}

// small returns the literal's size in lowest terms if that surely fits in 64 bits.
func (l *literal) small() (num, den uint64, ok bool) {
	num, scale, ok := l.digitsInWord()
	if !ok || max(scale, -scale) > wordDigits {
		return 0, 0, false
	}
	if scale >= 0 {
		overflow, num := bits.Mul64(num, powersOfTen[scale])
		return num, 1, overflow == 0
	}
	den = powersOfTen[-scale]
	for num%2 == 0 && den%2 == 0 {
		num, den = num/2, den/2
	}
	for num%5 == 0 && den%5 == 0 {
		num, den = num/5, den/5
	}
	return num, den, true
}

func appendDigits(x uint64, digits string) uint64 {
	for ; len(digits) >= 8; digits = digits[8:] {
		// Join neighbours into groups of two, four and eight digits.
		group := eightBytes(digits) & 0x0f0f0f0f0f0f0f0f
		group = (10*group + group>>8) & 0x00ff00ff00ff00ff
		group = (100*group + group>>16) & 0x0000ffff0000ffff
		x = 1e8*x + (10000*group+group>>32)&0xffffffff
	}
	for i := range len(digits) {
		x = 10*x + uint64(digits[i]-'0')
	}
	return x
}

// small returns the quotient's size in lowest terms if that surely fits in 64 bits.
func (q *quotient) small() (negative bool, num, den uint64, ok bool) {
	num, den, ok = q.top.small()
	if !ok || !q.divided {
		return q.top.negative, num, den, ok
	}
	divisor, divisorDen, ok := q.bottom.small()
	if !ok || den != 1 || divisorDen != 1 || divisor == 0 {
		return false, 0, 0, false
	}
	gcd := divisor
	for r := num; r != 0; {
		gcd, r = r, gcd%r
	}
	return q.top.negative != q.bottom.negative, num / gcd, divisor / gcd, true
}

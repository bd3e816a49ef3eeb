// Package number reads numbers as people and programs spell them: integers of
// any size, fractions, decimals with E or D exponents, and hexadecimal floats.
// A leading zero is never octal.
package number

import "strings"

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
	i := 0
	for i < len(s) && s[i]-'0' <= 9 {
		i++
	}
	return s[:i], s[i:]
}

func cutHexDigits(s string) (digits, rest string) {
	rest = strings.TrimLeft(s, "0123456789abcdefABCDEF")
	return s[:len(s)-len(rest)], rest
}

// wordDigits is how many decimal digits always fit in 64 bits.
const wordDigits = 19

var powersOfTen = func() (powers [wordDigits + 1]uint64) {
	powers[0] = 1
	for i := range wordDigits {
		powers[i+1] = 10 * powers[i]
	}
	return powers
}()

// small returns the literal's size in lowest terms if that surely fits in 64 bits.
func (l *literal) small() (num, den uint64, ok bool) {
	count := len(l.whole) + len(l.fraction)
	if l.whole == "0" {
		count--
	}
	scale := l.exponent - int64(len(l.fraction))
	if l.hex || count > wordDigits || scale < -wordDigits || scale > int64(wordDigits-max(count, 1)) {
		return 0, 0, false
	}
	num = appendDigits(appendDigits(0, l.whole), l.fraction)
	if scale >= 0 {
		return num * powersOfTen[scale], 1, true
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

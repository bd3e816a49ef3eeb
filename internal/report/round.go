package report

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// MaxDigits is the most significant digits to which a number can be rounded.
const MaxDigits = 100_000

// rounded returns num/den times 10^exponent to so many significant digits, with
// ties to even. Trailing zeros are kept only if something was rounded away.
//
// apd rounds, but its exponents are too narrow for our numbers. So it is given
// the leading digits alone, and one more that tells whether anything follows.
func rounded(num, den *big.Int, exponent, digits int) string {
	if num.Sign() == 0 {
		return "0"
	}
	const guardDigits = 3
	shift := digits + guardDigits - int(float64(num.BitLen()-den.BitLen())*math.Log10(2))
	top, bottom := new(big.Int).Abs(num), den
	if shift >= 0 {
		top.Mul(top, powerOfTen(shift))
	} else {
		bottom = new(big.Int).Mul(den, powerOfTen(-shift))
	}
	leading, rest := top.QuoRem(top, bottom, new(big.Int))
	leading.Mul(leading, big.NewInt(10)).Add(leading, big.NewInt(int64(rest.Sign())))

	centre := digits / 2
	d := apd.NewWithBigInt(new(apd.BigInt).SetMathBigInt(leading), int32(-centre))
	condition := apd.RoundHalfEven.Round(apd.BaseContext.WithPrecision(uint32(digits)), d, d, true)
	text := d.Coeff.String()
	first := int(d.Exponent) + centre - 1 - shift + exponent + len(text) - 1
	if condition.Inexact() {
		return layout(num.Sign() < 0, text, first, digits)
	}
	return layout(num.Sign() < 0, strings.TrimRight(text, "0"), first, digits)
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// Numbers from 10^smallestPlain up are written without an exponent, as long as
// their digits reach the decimal point or they have at most floatPlaces before it.
const (
	smallestPlain = -4
	floatPlaces   = 16
)

// relaid rewrites a nonzero number of the form -1.250e+03 as layout does.
func relaid(scientific string) string {
	mantissa, exponent, _ := strings.Cut(scientific, "e")
	first, _ := strconv.Atoi(exponent)
	mantissa, negative := strings.CutPrefix(mantissa, "-")
	digits := strings.TrimRight(strings.Replace(mantissa, ".", "", 1), "0")
	return layout(negative, digits, first, max(len(digits), floatPlaces))
}

// layout writes digits of which the first stands for 10^first, with an exponent
// if more than so many places would come before the point.
func layout(negative bool, digits string, first, places int) string {
	sign := ""
	if negative {
		sign = "-"
	}
	switch {
	case first < smallestPlain || first >= places:
		return sign + strings.TrimSuffix(digits[:1]+"."+digits[1:], ".") + "e" + strconv.Itoa(first)
	case first < 0:
		return sign + "0." + strings.Repeat("0", -first-1) + digits
	case first+1 >= len(digits):
		return sign + digits + strings.Repeat("0", first+1-len(digits))
	}
	return sign + digits[:first+1] + "." + digits[first+1:]
}

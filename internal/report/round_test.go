package report

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/cockroachdb/apd/v3"
	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/internal/property"
)

func rat(t property.Tester, text string) *big.Rat {
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is not a number", text)
	}
	return x
}

func TestRounding(t *testing.T) {
	for _, c := range []struct {
		x      string
		digits int
		want   string
	}{
		{"0", 3, "0"}, {"1/3", 3, "0.333"}, {"-2/3", 1, "-0.7"}, {"1/2", 9, "0.5"}, {"100", 3, "100"}, {"100", 2, "1e2"},
		{"0.125", 2, "0.12"}, {"0.375", 2, "0.38"}, {"0.12500000000000000000000000001", 2, "0.13"},
		{"0.9996", 3, "1.00"}, {"999.5", 3, "1.00e3"}, {"123456", 3, "1.23e5"}, {"1/3000", 2, "0.00033"}, {"1/30000", 2, "3.3e-5"},
		{"1.25e-200000", 2, "1.2e-200000"}, {"-1.35e200000", 2, "-1.4e200000"},
		{"2/3", MaxDigits, "0." + strings.Repeat("6", MaxDigits-1) + "7"},
	} {
		if got := Approximate(rat(t, c.x), c.digits); got != c.want {
			t.Errorf("%s to %d digits is %.60s, want %.60s", c.x, c.digits, got, c.want)
		}
	}
}

func TestRoundingAgreesWithStrconv(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		x := math.Ldexp(float64(rapid.Int64().Draw(t, "mantissa")), rapid.IntRange(-1000, 900).Draw(t, "exponent"))
		digits := rapid.IntRange(1, 40).Draw(t, "digits")
		property.Equal(t, "the rounded value", rat(t, Approximate(x, digits)), rat(t, strconv.FormatFloat(x, 'e', digits-1, 64)))
	})
}

func TestRoundingAgreesWithDecimalDivision(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		num, den := rapid.Int64().Draw(t, "num"), rapid.Int64Min(1).Draw(t, "den")
		digits := rapid.IntRange(1, 40).Draw(t, "digits")
		ctx := apd.BaseContext.WithPrecision(uint32(digits))
		ctx.Rounding = apd.RoundHalfEven
		want := new(apd.Decimal)
		_, err := ctx.Quo(want, apd.New(num, 0), apd.New(den, 0))
		property.NoError(t, err)
		property.Equal(t, "the rounded value", rat(t, Approximate(big.NewRat(num, den), digits)), rat(t, want.String()))
	})
}

func TestFloatsReadBack(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		x := rapid.Float64().Draw(t, "x")
		back, err := strconv.ParseFloat(Approximate(x, 0), 64)
		property.NoError(t, err)
		property.Equal(t, "the double", back, x)
	})
}

func TestSpellingOfOtherFloats(t *testing.T) {
	got := []string{
		Approximate(1.5e-9, 0), Approximate(1e15, 0), Approximate(1e16, 0), Approximate(math.Copysign(0, -1), 0),
		Approximate(big.NewFloat(-1250), 0), Approximate(big.NewFloat(0.125), 2),
		Approximate(apd.New(-12500, -3), 0), Approximate(apd.New(-12500, -3), 2),
	}
	property.Equal(t, "the texts", got, []string{"1.5e-9", "1000000000000000", "1e16", "0", "-1250", "0.12", "-12.5", "-12"})
}

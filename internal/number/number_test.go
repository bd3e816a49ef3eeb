package number

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func newParser() *Parser { return NewParser(NewBudget(DefaultDigits, DefaultExponent, DefaultMemory)) }

func TestSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"010": "10", "1/010": "1/10", "-0": "0", "+.5": "1/2", "5.": "5", "−0.1D+01": "-1", "1d-2": "1/100", "–３": "-3",
		"0x10": "16", "-0X1.8P-1": "-3/4", "0x.4p0": "1/4", "1.5*^2": "150", "6/-4": "-3/2", "0/5": "0", "1.5/2.5": "3/5",
		"0e999999": "0", "18446744073709551616": "18446744073709551616", "9999999999999999999": "9999999999999999999",
		"0.0000000000000000000125": "1/80000000000000000000",
	} {
		if x, err := newParser().Rat(text); err != nil || x.RatString() != want {
			t.Errorf("%s: got %v, %v, want %s", text, x, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, text := range strings.Split("|-|.|e5|1e|1e+|--1|1-|1/|/2|1//2|1/2/3|1/0|1/0.0|0x|0b1|0o7|1_0|0x1_0p0|1,5|1 2|nan|+Inf|infinity|1.2.3|1e2.5|½|٣|1\x10|1234:6789|1234/6789/|1234567\xb1|123456789\xff234567", "|") {
		p := newParser()
		_, ratErr := p.Rat(text)
		_, intErr := p.Int(text)
		_, floatErr := p.Float(text)
		if ratErr == nil || intErr == nil || floatErr == nil {
			t.Errorf("%q: %v; %v; %v", text, ratErr, intErr, floatErr)
		}
	}
	if _, err := newParser().Float("1e-1000001"); !errors.As(err, new(LimitError)) {
		t.Errorf("got %v", err)
	}
}

// checkAgainst compares all three conversions with math/big's, down to the lowest terms.
func checkAgainst(t rapid.TB, text string, want *big.Rat) {
	p := newParser()
	if x, err := p.Rat(text); err != nil || x.String() != want.String() {
		t.Fatalf("Rat(%s) = %v, %v, want %v", text, x, err, want)
	}
	if x, err := p.Int(text); (err == nil) != want.IsInt() || err == nil && x.Cmp(want.Num()) != 0 {
		t.Fatalf("Int(%s) = %v, %v, want %v", text, x, err, want)
	}
	nearest, _ := want.Float64()
	if x, err := p.Float(text); (err != nil) != (math.IsInf(nearest, 0) || nearest == 0 && want.Sign() != 0) || err == nil && x != nearest {
		t.Fatalf("Float(%s) = %v, %v, want %v", text, x, err, nearest)
	}
}

func TestAgainstMathBig(t *testing.T) {
	decimal := rapid.StringMatching(`-?[0-9]{1,22}(\.[0-9]{0,22}(5|25|625|000)?)?(e-?[0-3]?[0-9]{1,2})?`)
	hex := rapid.StringMatching(`-?0x[0-9a-f]{1,18}\.[0-9a-f]{0,18}p-?1?[0-9]{1,3}`)
	literal := rapid.OneOf(decimal, decimal, hex)
	for seed := range 3000 {
		text, bottom := literal.Example(seed), literal.Example(-seed-1)
		want, _ := new(big.Rat).SetString(text)
		checkAgainst(t, text, want)
		if divisor, _ := new(big.Rat).SetString(bottom); divisor.Sign() != 0 {
			checkAgainst(t, text+"/"+bottom, want.Quo(want, divisor))
		}
	}
}

// TestTies tries the decimals at and beside the midpoints of doubles, where rounding twice would show.
func TestTies(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		odd := 1<<53 | rng.Int64N(1<<53) | 1
		midpoint := new(big.Rat).Mul(big.NewRat(odd, 1<<(rng.IntN(2)*rng.IntN(62))), big.NewRat(1<<rng.IntN(10), 8))
		text := new(big.Float).SetPrec(200).SetRat(midpoint).Text('e', 16+rng.IntN(3))
		want, _ := new(big.Rat).SetString(text)
		checkAgainst(t, text, want)
		num, den := rng.Uint64N(1e19)>>rng.IntN(64), 1+rng.Uint64N(1e19-1)>>rng.IntN(64)
		text = fmt.Sprint(num, "/", den)
		want.SetString(text)
		checkAgainst(t, text, want)
	}
}

func TestLongNumbers(t *testing.T) {
	const halfway = "1.00000000000000011102230246251565404236316680908203125" // 1 + 2^-53
	fives := power(5, 3000).String()
	texts := []string{halfway, halfway + strings.Repeat("0", 1000) + "1", "0." + fives, fives + "e-4000", "1" + strings.Repeat("0", 900) + "e-900"}
	for _, length := range []int{1199, 1200, 1201, 2400, 2401, 4801, 20000} {
		texts = append(texts, strings.Repeat("9081726354", 2000)[:length], "1"+strings.Repeat("0", length)+"7")
	}
	for _, text := range texts {
		want, _ := new(big.Rat).SetString(text)
		checkAgainst(t, text, want)
	}
}

package fuzz

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

// FuzzParseEquations spells out whatever system it reads, and reads that again.
func FuzzParseEquations(f *testing.F) {
	for _, seed := range []string{
		"6x + 10y = 1 - 15z", "0 ≤ x/2 + 0.1 (y - z) < 3; x, y >= 2e1", "{a[1] + 2^-3 b_{2} == Rational(1, 3),\n a[1] = 2²}",
		"My system\neq1: x +\n y = 1 # note", "u,v,b\n1,2,3\n", `{"A": [[1, 2]], "b": [3]}`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var system *matio.System[*big.Rat]
		if parseBounded(t, func() (err error) {
			system, err = matio.ReadSystem[*big.Rat](t.Context(), strings.NewReader(text), &matio.Options{Limits: parseLimits, Threads: 1})
			return err
		}) != nil {
			return
		}
		if len(system.B) != system.A.Rows() || system.Variables != nil && len(system.Variables) != system.A.Cols() {
			t.Fatalf("the parts of %v do not fit together", system)
		}
		if system.Relations == nil {
			return
		}
		var lines []string
		for i, relation := range system.Relations {
			line := "0"
			for j, name := range system.Variables {
				line += fmt.Sprintf(" + (%s) * %s", system.A.At(i, j).RatString(), name)
			}
			lines = append(lines, fmt.Sprint(line, " ", relation, " ", system.B[i].RatString()))
		}
		spell := func(s *matio.System[*big.Rat]) string { return fmt.Sprint(s.A, s.B, s.Relations, s.Variables) }
		if back, err := matio.ParseEquations[*big.Rat](t.Context(), lines, nil); err != nil || spell(back) != spell(system) {
			t.Fatalf("%q was read back as %v, %v", lines, back, err)
		}
	})
}

// FuzzParseNumber compares with math/big wherever both read a number in the same base.
func FuzzParseNumber(f *testing.F) {
	for _, seed := range []string{"-12", "3/4", "0.625e-20", "0x1.8p3", "−1D+2", "123456789012345678901234567890.5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		const longestExponent = 4
		if at := strings.LastIndexAny(text, "eEdDpP^ｅＥｄＤｐＰ＾"); at >= 0 && len(text)-at > 1+longestExponent {
			return
		}
		a, err := matrix.Parse(text)
		if err != nil || a.Cols() != 1 {
			return
		}
		top, bottom, divided := strings.Cut(text, "/")
		if !divided {
			bottom = "1"
		}
		want, topOK := new(big.Rat).SetString(top)
		if divisor, ok := new(big.Rat).SetString(bottom); ok && topOK && want.Quo(want, divisor).String() != a.At(0, 0).String() {
			t.Fatalf("read %v, want %v", a, want)
		}
	})
}

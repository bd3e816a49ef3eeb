package fuzz

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/lp"
	"github.com/abaffian/abaffian/matio"
)

func FuzzParseMPS(f *testing.F) {
	fuzzProgramReader(f, matio.MPS,
		"NAME t\nOBJSENSE\n MAX\nROWS\n N z\n L c\n E d\nCOLUMNS\n x z 1 c 2\n m 'MARKER' 'INTORG'\n y d -1.5e1 c 1\nRHS\n b c 4 z 1\nRANGES\n r d -2\nBOUNDS\n UP b x -1\n FR y\nENDATA\n",
		"ROWS\n N  A B\n G  C D       $ remark\nCOLUMNS\n    X 1       A B                1.5   C D                 2.\nRHS\n              C D                 4.\nBOUNDS\n BV B 1       X 1\nENDATA\n")
}

func FuzzParseCPLEX(f *testing.F) {
	fuzzProgramReader(f, matio.CPLEXLP,
		"\\ note\nMaximize\n obj: 3x - 1/2 y + 2\nSubject To\n a: x + y <= 4\n -1 <= x - 2e1 z <= 3\nBounds\n y free\n -inf <= z <= 5\nBinary\n x\nEnd\n",
		"min x\nst\n x + y = 1\n x - y >= 2\n0 <= 1\ngeneral x\n")
}

// fuzzProgramReader spells out whatever program it reads and reads that again. It also solves a small one.
func fuzzProgramReader(f *testing.F, format matio.ProgramFormat, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var program *matio.Program
		if parseBounded(t, func() (err error) {
			program, err = matio.ReadProgram(t.Context(), strings.NewReader(text), &matio.ProgramOptions{Format: format, Limits: parseLimits, Relax: true})
			return err
		}) != nil {
			return
		}
		p, names := program.Problem, map[string]bool{}
		for _, v := range p.Variables {
			names["variable "+v.Name] = true
		}
		for _, c := range p.Constraints {
			names["constraint "+c.Name] = true
		}
		if len(names) != len(p.Variables)+len(p.Constraints) {
			t.Fatalf("the names %v are not distinct", names)
		}
		spelled := spellProgram(p)
		back, err := matio.ReadProgram(t.Context(), strings.NewReader(spelled), nil)
		if err != nil || spellProgram(back.Problem) != spelled {
			t.Fatalf("%q was read back as %v, %v", spelled, back, err)
		}
		if len(p.Variables)+len(p.Constraints) < 12 {
			if result, err := lp.Solve(t.Context(), p, nil); result == nil {
				t.Fatalf("%q is not solved: %v", spelled, err)
			}
		}
	})
}

// spellProgram writes the LP format with plain names. A bound too large to be finite there is left out.
func spellProgram(p *lp.Problem) string {
	huge, _ := new(big.Rat).SetString("1e30")
	spell := func(x *big.Rat, absent string) string {
		if x == nil || absent != "0" && new(big.Rat).Abs(x).Cmp(huge) >= 0 {
			return absent
		}
		return x.RatString()
	}
	var text, bounds strings.Builder
	text.WriteString(map[bool]string{false: "min ", true: "max "}[p.Maximize] + spell(p.Constant, "0"))
	for j, v := range p.Variables {
		fmt.Fprintf(&text, " + %s x%d", spell(v.Cost, "0"), j)
		fmt.Fprintf(&bounds, "%s <= x%d <= %s\n", spell(v.Lower, "-inf"), j, spell(v.Upper, "inf"))
	}
	text.WriteString("\nsubject to\n")
	for _, c := range p.Constraints {
		text.WriteString(spell(c.Lower, "-inf") + " <= 0")
		for _, t := range c.Terms {
			fmt.Fprintf(&text, " + %s x%d", spell(t.Coefficient, "0"), t.Variable)
		}
		text.WriteString(" <= " + spell(c.Upper, "inf") + "\n")
	}
	return text.String() + "bounds\n" + bounds.String() + "end\n"
}

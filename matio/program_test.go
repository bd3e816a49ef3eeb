package matio_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/lp"
	"github.com/abaffian/abaffian/matio"
)

func ExampleReadProgram() {
	text := "Maximize\n 3 x + 5 y\nSubject To\n 2 x + y <= 10\n x + 3 y <= 12\nEnd\n" // x, y >= 0 by default
	program, err := matio.ReadProgram(context.Background(), strings.NewReader(text), nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := lp.Solve(context.Background(), program.Problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective)
	// Output: 124/5
}

// showProgram writes "min 1 x +2; c[0,3]: 1 x; x[0,]".
func showProgram(p *lp.Problem) string {
	spell := func(x *big.Rat) string {
		if x == nil {
			return ""
		}
		return x.RatString()
	}
	text, bounds := map[bool]string{false: "min", true: "max"}[p.Maximize], ""
	for _, v := range p.Variables {
		if v.Cost != nil {
			text += " " + spell(v.Cost) + " " + v.Name
		}
		bounds += fmt.Sprintf(" %s[%s,%s]", v.Name, spell(v.Lower), spell(v.Upper))
	}
	if p.Constant != nil {
		text += " +" + spell(p.Constant)
	}
	for _, c := range p.Constraints {
		text += fmt.Sprintf("; %s[%s,%s]:", c.Name, spell(c.Lower), spell(c.Upper))
		for _, t := range c.Terms {
			text += " " + spell(t.Coefficient) + " " + p.Variables[t.Variable].Name
		}
	}
	return text + ";" + bounds
}

func checkPrograms(t *testing.T, opts *matio.ProgramOptions, cases []reading) {
	t.Helper()
	for _, c := range cases {
		program, err := matio.ReadProgram(t.Context(), strings.NewReader(c.text), opts)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		if got := showProgram(program.Problem); got != c.want {
			t.Errorf("%q:\nread %s\nwant %s", c.text, got, c.want)
		}
		checkNotes(t, c.text, program.Notes, c.notes)
	}
}

func checkProgramRefusals(t *testing.T, opts *matio.ProgramOptions, class error, cases []refusal) {
	t.Helper()
	for _, c := range cases {
		if program, err := matio.ReadProgram(t.Context(), strings.NewReader(c.text), opts); err == nil {
			t.Errorf("%q: read %s, want the error %q", c.text, showProgram(program.Problem), c.want)
		} else {
			checkError(t, c, class, err)
		}
	}
}

const mpsStart = "NAME t\nROWS\n N z\n L c\nCOLUMNS\n x z 1 c 2\n"

func TestFreeMPS(t *testing.T) {
	const plain = "min 1 x; c[,0]: 2 x; "
	ranged := func(kind, width string) string {
		return strings.Replace(mpsStart, " L ", " "+kind+" ", 1) + "RHS\n b c 5\nRANGES\n r c " + width + "\nENDATA"
	}
	bounded := func(lines string) string { return mpsStart + "BOUNDS\n" + lines + "\nENDATA" }
	checkPrograms(t, nil, []reading{
		{mpsStart + "RHS\n b c .1D1 z 7\nENDATA\n", "min 1 x +-7; c[,1]: 2 x; x[0,]", ""},
		{"* note\r\n\r\nrows\r\nn\tz\r\ne\tc\r\n  columns\r\nx\tc\t1 $ why\r\nrhs\r\nRHS c 4\r\nendata\r\n", "min; c[4,4]: 1 x; x[0,]", ""},
		{mpsStart + "RHS\n c 3\nENDATA", "min 1 x; c[,3]: 2 x; x[0,]", ""},
		{mpsStart + "RHS\n b c 3\n b2 c 4\nENDATA", "min 1 x; c[,3]: 2 x; x[0,]", `line 9: only the first set of right-hand sides.*"b2"`},
		{mpsStart + "RHS\n b c 1e30\nENDATA", "min 1 x; c[,]: 2 x; x[0,]", "infinite"},
		{mpsStart + "ENDATA\nQUADOBJ", plain + "x[0,]", "after ENDATA"},
		{"OBJSENSE\n MAX\n" + mpsStart + "ENDATA", "max 1 x; c[,0]: 2 x; x[0,]", ""},
		{"OBJSENSE MAXIMIZE\n" + mpsStart + "ENDATA", "max 1 x; c[,0]: 2 x; x[0,]", ""},
		{"*SENSE:Maximize\n" + mpsStart + "ENDATA", "max 1 x; c[,0]: 2 x; x[0,]", "maximized"},
		{"ROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nRHS\n r b 9\nENDATA", "min 1 x; x[0,]", `skipped "b"`},
		{"OBJNAME b\nROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nENDATA", "min 2 x; x[0,]", `skipped "a"`},
		{"ROWS\n G c\n G d\nCOLUMNS\n x c 1\n y c 2\n x d 3\nENDATA", "min; c[0,]: 1 x 2 y; d[0,]: 3 x; x[0,] y[0,]", "no N row"},

		{ranged("L", "2"), "min 1 x; c[3,5]: 2 x; x[0,]", ""},
		{ranged("L", "-2"), "min 1 x; c[3,5]: 2 x; x[0,]", ""},
		{ranged("G", "-2"), "min 1 x; c[5,7]: 2 x; x[0,]", ""},
		{ranged("E", "2"), "min 1 x; c[5,7]: 2 x; x[0,]", ""},
		{ranged("E", "-2"), "min 1 x; c[3,5]: 2 x; x[0,]", ""},
		{ranged("E", "-inf"), "min 1 x; c[,5]: 2 x; x[0,]", ""},

		{bounded(" LO b x -1\n UP b x 3"), plain + "x[-1,3]", ""},
		{bounded(" FX b x 3"), plain + "x[3,3]", ""},
		{bounded(" FR b x"), plain + "x[,]", ""},
		{bounded(" FR x"), plain + "x[,]", ""},
		{bounded(" FR x 0"), plain + "x[,]", ""},
		{bounded(" UP x 4\n MI x"), plain + "x[,4]", ""},
		{bounded(" UP b x 4\n PL b x 0"), plain + "x[0,]", ""},
		{bounded(" UP b x 0"), plain + "x[0,0]", ""},
		{bounded(" UP b x -4"), plain + "x[,-4]", "negative UP"},
		{bounded(" UP b x -4\n LO b x 0"), plain + "x[0,-4]", ""},
		{bounded(" LO b x -1e31\n UP b x Infinity"), plain + "x[,]", "infinite"},
		{bounded(" UP b x 1\n UP other x 2"), plain + "x[0,1]", "first set of bounds"},
	})
}

func TestFixedMPS(t *testing.T) {
	const text = `NAME          WITH SPACES
ROWS
 N  THE COST
  L ROW 1     $ a remark
 G  RÖW 2
COLUMNS
    COL 1     THE COST           1.5   ROW 1               2.           00000010
              RÖW 2     -.1234567890123
RHS
              ROW 1               4.   RÖW 2               1.
    SET 2     ROW 1               9.
              RÖW 2               9.
BOUNDS
 UP BND 1     COL 1               3.
 MI           COL 1
ENDATA
`
	const want = "min 3/2 COL 1; ROW 1[,4]: 2 COL 1; RÖW 2[1,]: -123456789/1000000000 COL 1; COL 1[,3]"
	fitting := strings.Replace(text, "-.1234567890123", "-.123456789000", 1)
	for _, format := range []matio.ProgramFormat{"", matio.MPS, matio.FixedMPS} {
		opts := &matio.ProgramOptions{Format: format}
		checkPrograms(t, opts, []reading{{fitting, want, `"SET 2"`}})
		checkProgramRefusals(t, opts, abs.ErrInvalid, []refusal{{text, "line 8, column 39: .* outside the fields"}})
	}
	checkProgramRefusals(t, &matio.ProgramOptions{Format: matio.FreeMPS}, abs.ErrInvalid, []refusal{{fitting, "line 3.*a type and a name"}})
}

func TestFaultyMPS(t *testing.T) {
	checkProgramRefusals(t, nil, abs.ErrInvalid, []refusal{
		{"", "empty"},
		{"1 2\n3 4", "starts with NAME or ROWS"},
		{mpsStart, "without ENDATA"},
		{"COLUMNS\n", "before the section ROWS"},
		{"OBJSENSE\n UP\n", "MIN or MAX"},
		{"OBJNAME c\n" + mpsStart + "ENDATA", "not an N row"},
		{"ROWS\n X a\n", "line 2, column 2: .*N, E, L or G"},
		{"ROWS\n N a\n L a\n", "declared twice"},
		{mpsStart + " y d 1\n", `line 7, column 4: the row "d" is not declared`},
		{mpsStart + " y c 1O\n", `line 7, column 6: .*"1O"`},
		{mpsStart + " y c 1,5\n", `"1,5"`},
		{mpsStart + " y c\n", "each with its value"},
		{mpsStart + " y c 1 z 1 c 1\n", "one or two rows"},
		{mpsStart + " x c 1\n", "given twice"},
		{mpsStart + " y c 1\n x c 1\n", "given twice"},
		{mpsStart + "RHS\n b c 1\n b c 2\n", "given twice"},
		{mpsStart + "RHS\nRHS\n", "given twice"},
		{mpsStart + "RHS\n b c -inf\nENDATA", "no value can meet"},
		{mpsStart + "BOUND\n", "not a section"},
		{mpsStart + "BOUNDS\n UP b y 1\n", `column "y" is not declared`},
		{mpsStart + "BOUNDS\n UP b x\n", "no value"},
		{mpsStart + "BOUNDS\n XX b x 1\n", "type of a bound"},
		{mpsStart + "BOUNDS\n SC b x 1\n", "semi-continuous"},
		{mpsStart + "QUADOBJ\n x x 1\n", "more than a linear program"},
	})
}

func TestCPLEX(t *testing.T) {
	checkPrograms(t, nil, []reading{
		{"\\ note\nMAXIMIZE obj: 3x - y + 2 \\ more\n + .5 x\nSubject To\n a: x + y\n  - z <= 4\n -x >= -1e1\nEND", "max 7/2 x -1 y +2; a[,4]: 1 x 1 y -1 z; c2[-10,]: -1 x; x[0,] y[0,] z[0,]", ""},
		{"min\ns.t.\n -1 <= x + 1 <= 3\n c1: 5 > 2 * y => 1/3\n 0 = 1\nend", "min; c1_[-2,2]: 1 x; c1[1/3,5]: 2 y; c3[1,1]:; x[0,] y[0,]", ""},
		{"min 2e1x + 2e + x(1,2) − y[3].a\nsuch that\n a: x ≥ 1 b: x =< 2\nend", "min 20 x 2 e 1 x(1,2) -1 y[3].a; a[1,]: 1 x; b[,2]: 1 x; x[0,] e[0,] x(1,2)[0,] y[3].a[0,]", ""},
		{"min a + b + c + d + f + g\nbounds\n a free\n -inf <= b <= 4\n c = 2\n 3 <= d\n 9 >= f >= -1\n g >= -Infinity\nend", "min 1 a 1 b 1 c 1 d 1 f 1 g; a[,] b[,4] c[2,2] d[3,] f[-1,9] g[,]", ""},
		{"min end + bin\nst\n bounds: st +\n gen >= 1\n gen - end >= 0\nbounds\n bin <= 2\n end free\nend", "min 1 end 1 bin; bounds[1,]: 1 st 1 gen; c2[0,]: 1 gen -1 end; end[,] bin[0,2] st[0,] gen[0,]", ""},
		{"Problem\n p\nMinimize\n x\nst\n x <= +inf\nGenerals\nsemi-continuous\nEnd", "min 1 x; c1[,]: 1 x; x[0,]", ""},
		{"min x\nbounds\n x <= -1\nend", "min 1 x; x[0,-1]", "default lower bound of 0"},
		{"min x\nbounds\n X <= 1\nend", "min 1 x; x[0,] X[0,1]", `"X" is in no constraint`},
		{"min x/2\nend", "min 1 x/2; x/2[0,]", "one name"},
		{"min x", "min 1 x; x[0,]", "without End"},
	})
	checkProgramRefusals(t, nil, abs.ErrInvalid, []refusal{
		{"max: 3x + 2y;\nc1: x <= 4;", "lp_solve"},
		{"min x\n x >= 1\nend", "line 2, column 2: .*Subject To"},
		{"min x y\nend", `"y" stands`},
		{"min x + [ x^2 ] / 2\nend", "nonlinear"},
		{"min x * y\nend", "nonlinear"},
		{"min 3,5 x\nend", `","`},
		{"min 1.2.3 x\nend", `".3"`},
		{"min x +", "truncated"},
		{"min x\nst\n x <= y\nend", `"y" stands where a number`},
		{"min x\nst\n x <= 2 y\nend", "one number on the right"},
		{"min x\nst\n x <= 1 + 2\nend", "one number on the right"},
		{"min x\nst\n x <= 1,5\nend", `","`},
		{"min x\nst\n 1 <= x >= 0\nend", "both be"},
		{"min x\nst\n x + inf <= 1\nend", "finite number"},
		{"min x\nst\n x = inf\nend", "no value can meet"},
		{"min x\nst\n a: x >= 1\n a: x >= 2\nend", "two constraints"},
		{"min x\nst\n a: b = 1 -> x >= 1\nend", "indicator"},
		{"min x\nbounds\n x\nend", "or free"},
		{"min x\nsos\n s1: S1:: x:1\nend", "more than a linear program"},
		{"min x\nend\nbounds", "follows End"},
	})
}

func TestIntegersAreRefusedOrRelaxed(t *testing.T) {
	cases := []reading{
		{"ROWS\n N z\nCOLUMNS\n m 'MARKER' 'INTORG'\n x z 1\n m 'MARKER' 'INTEND'\nENDATA", "min 1 x; x[0,]", "relaxed"},
		{mpsStart + "BOUNDS\n BV b x\nENDATA", "min 1 x; c[,0]: 2 x; x[0,1]", "relaxed"},
		{mpsStart + "BOUNDS\n LI b x 2\n UI b x 5\nENDATA", "min 1 x; c[,0]: 2 x; x[2,5]", "relaxed"},
		{"min x + y\nbounds\n x <= 7\ngeneral\n x y\nend", "min 1 x 1 y; x[0,7] y[0,]", "relaxed"},
		{"min x + y\nbounds\n y = 1\nbinaries\n x\n y\nend", "min 1 x 1 y; x[0,1] y[1,1]", "relaxed"},
	}
	checkPrograms(t, &matio.ProgramOptions{Relax: true}, cases)
	for _, c := range cases {
		checkProgramRefusals(t, nil, matio.ErrIntegerVariable, []refusal{{c.text, `"x" is declared integer`}})
	}
}

func TestProgramLimitsAndArguments(t *testing.T) {
	checkProgramRefusals(t, &matio.ProgramOptions{Limits: matio.Limits{Memory: 700, Exponent: 9}}, abs.ErrLimit, []refusal{
		{mpsStart, "memory limit"}, {"min a + b + c", "memory limit"}, {"min 1e10 a", "exponent"},
	})
	if _, err := matio.ReadProgram(t.Context(), strings.NewReader(mpsStart), &matio.ProgramOptions{Format: "csv"}); !errors.Is(err, abs.ErrInvalid) {
		t.Errorf("an unknown format gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := matio.ReadProgram(ctx, strings.NewReader(mpsStart), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}

package matio_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

func showSystem[T matio.Element](s *matio.System[T]) string {
	return fmt.Sprint(s.Variables, s.A, s.Relations, matrix.AsRow(s.B))
}

func TestEquations(t *testing.T) {
	const pair = "[x y] [1 1; 1 -1] [= =] [3 1]"
	for _, c := range []reading{
		{"6x + 10y = 1 - 15z", "[x y z] [6 10 15] [=] [1]", ""},
		{"x/2 + 0.1 y <= 3", "[x y] [1/2 1/10] [<=] [3]", ""},
		{"10x + 5y/2 + z/2 = 100", "[x y z] [10 5/2 1/2] [=] [100]", ""},
		{"2(x - 3(y + 1))/4 = -(-x)", "[x y] [-1/2 -3/2] [=] [3/2]", ""},
		{"(x + y)/2 = 1", "[x y] [1/2 1/2] [=] [1]", ""},
		{"1/2x + 3/4 y - z*2 + (1/3)w = 0", "[x y z w] [1/2 3/4 -2 1/3] [=] [0]", ""},
		{"0 <= x <= 3", "[x] [-1; 1] [<= <=] [0 3]", ""},
		{"2×α − 3·β₁ ≥ 2³", "[α β₁] [2 -3] [>=] [8]", ""},
		{"x < 1; x > -1", "[x] [1; 1] [< >] [1 -1]", ""},
		{"x =< 1 && x => 0", "[x] [1; 1] [<= >=] [1 0]", ""},
		{"x, y >= 0", "[x y] [1 0; 0 1] [>= >=] [0 0]", ""},
		{"b + a + b = a - 0c", "[b a c] [2 0 0] [=] [0]", ""},
		{"x_1 + x[2] + x_{3} + x' + X = 2^10", "[x_1 x[2] x_{3} x' X] [1 1 1 1 1] [=] [1024]", ""},
		{"0x1 + 010x2 = 0", "[x1 x2] [0 10] [=] [0]", ""},
		{"x^1 = Rational(1, 3)", "[x] [1] [=] [1/3]", ""},
		{"1.5e-3x = 1e+03 + 1e-2", "[x] [3/2000] [=] [100001/100]", ""},
		{"x = 2e1", "[x] [1] [=] [20]", "exponent"},
		{"2e + 3d1 + 2d+1 = 0", "[e d1 d] [2 3 2] [=] [-1]", ""},
		{"x + y = 3\nx - y = 1\n", pair, ""},
		{"x + y = 3, x - y = 1", pair, ""},
		{"{x + y == 3,\n x - y == 1}", pair, ""},
		{"[x + y == 3, x - y == 1]", pair, ""},
		{"# two lines\neq1: x +\n y = 3 # sum\n\neq2: x - y = 1; % the difference\n", pair, ""},
		{"(1) x + y = 3\n(2) x - y = 1", pair, "numbers of the equations"},
		{"1. x + y = 3\n2. x - y = 1", pair, "numbers of the equations"},
		{"0 <= 2 x <= 4", "[x] [-2; 2] [<= <=] [0 4]", ""},
		{"x = 2 pi", "[x pi] [1 -2] [=] [0]", "as a variable"},
		{"x = 1\ny = 2\n", "[x y] [1 0; 0 1] [= =] [1 2]", ""},
	} {
		typed, err := matio.ParseEquations[*big.Rat](t.Context(), strings.Split(c.text, "\n"), nil)
		filed, fileErr := matio.ReadSystem[*big.Rat](t.Context(), strings.NewReader(c.text), nil)
		if err != nil || fileErr != nil {
			t.Errorf("%q: %v; from a file: %v", c.text, err, fileErr)
			continue
		}
		if showSystem(typed) != c.want || showSystem(filed) != c.want {
			t.Errorf("%q: read %s and %s, want %s", c.text, showSystem(typed), showSystem(filed), c.want)
		}
		checkNotes(t, c.text, typed.Notes, c.notes)
	}
}

func TestFaultyEquations(t *testing.T) {
	for _, c := range []refusal{
		{"", "empty"},
		{"1 = 1", "no variables"},
		{"x = 1\nx + 3x*y = 1", `line 2, column 5: the term "3x\*y" is not linear`},
		{"x y = 1", `"x y" is not linear`},
		{"x + y + 2xy = 1", `"xy" is not linear`},
		{"x1x2 = x1 + x2", `"x1x2" is not linear`},
		{"x + y + z = xyz", `"xyz" is not linear`},
		{"x = 1\n(2) x - y = 1", "ambiguous"},
		{"x = 3   (2)", "ambiguous"},
		{"x + y = 1  x - y = 2", "ambiguous"},
		{"x^2 = 1", `"x\^2" is not linear`},
		{"x**2 = 1", `"x\*\*2" is not linear`},
		{"x² = 1", `"x²" is not linear`},
		{"2^x = 1", `"2\^x" is not linear`},
		{"1/x = 1", `"1/x" is not linear`},
		{"x/2y = 1", `"x/2y" is not linear`},
		{"(x + 1)(y + 1) = 1", "not linear"},
		{"sin(x) = 1", `"sin\(x\)" is not linear`},
		{"x(1) = 1", "subscript"},
		{"|x| = 1", `"\|"`},
		{"x/0 = 1", "zero denominator"},
		{"x/2(3) = 1", "ambiguous"},
		{"1 1/2 x = 1", "operator"},
		{"x = 1 000", "operator"},
		{"x = 2O", `"2O"`},
		{"x = 1,000", `"1,000" is ambiguous`},
		{"0,5x = 1", `"0,5" is ambiguous`},
		{"x = 1.2.3", `"1.2.3"`},
		{"x = 5%", `"%"`},
		{"x = inf", "finite"},
		{"2e1 + e2 = 1", `"2e1" is ambiguous`},
		{"2e+1 = e", `"2e\+1" is ambiguous`},
		{"c + d + 2e-3f = 1", `"2e-3" is ambiguous`},
		{"1.5d+2c = 1", "ambiguous"},
		{"0 <= x, y <= 1", "ambiguous"},
		{"x + y", "no relation"},
		{"x + y\n= 1", "no relation"},
		{"x + = 1", `found "="`},
		{"x =", "missing"},
		{"x =\ny = 1", "missing"},
		{"x = 1 +\ny = 2", "missing"},
		{"(x + 1 = 2", "not closed"},
		{"x != 1", "not supported"},
		{"x1 + ... + x9 = 1", "every term"},
	} {
		_, err := matio.ParseEquations[*big.Rat](t.Context(), strings.Split(c.text, "\n"), nil)
		checkError(t, c, abs.ErrInvalid, err)
	}
}

func TestReadSystem(t *testing.T) {
	for _, c := range []reading{
		{"1 2 3\n4 5 6\n", "[] [1 2; 4 5] [] [3 6]", ""},
		{"A = [1 2 3; 4 5 6]", "[] [1 2; 4 5] [] [3 6]", ""},
		{"A x = b\n1 2 3\n4 5 6\n", "[] [1 2; 4 5] [] [3 6]", "title"},
		{"u,v,rhs\n1,2,3\n", "[u v] [1 2] [] [3]", "header"},
		{`{"A": [[1, 2], [4, 5]], "b": [3, 6]}`, "[] [1 2; 4 5] [] [3 6]", ""},
		{"\ufeffMy system\r\nu = 1\r\n", "[u] [1] [=] [1]", "title"},
	} {
		system, err := matio.ReadSystem[*big.Rat](t.Context(), strings.NewReader(c.text), nil)
		if err != nil || showSystem(system) != c.want {
			t.Errorf("%q: read %v, %v, want %s", c.text, system, err, c.want)
			continue
		}
		checkNotes(t, c.text, system.Notes, c.notes)
	}
	for _, c := range []refusal{
		{"1\n2\n", "one for b"},
		{"x + y = 1\n2x + 3\n", "no relation"},
		{"x + y = 1\n3 4\n5 6 7\n", "entries"},
		{"1 2 <= 3\n", "operator"},
		{`{"A": [[1, 2], [4, 5]], "b": [3]}`, "2 rows"},
	} {
		_, err := matio.ReadSystem[*big.Rat](t.Context(), strings.NewReader(c.text), nil)
		checkError(t, c, abs.ErrInvalid, err)
	}
}

// TestEquationsAgreeWithEvaluation builds a random expression together with its value at a point.
func TestEquationsAgreeWithEvaluation(t *testing.T) {
	point := map[string]*big.Rat{"x": big.NewRat(3, 7), "y": big.NewRat(-11, 5), "z9": big.NewRat(101, 1)}
	var build func(t *rapid.T, depth int) (string, *big.Rat)
	build = func(t *rapid.T, depth int) (string, *big.Rat) {
		if depth == 0 {
			name := rapid.SampledFrom([]string{"x", "y", "z9"}).Draw(t, "name")
			return name, new(big.Rat).Set(point[name])
		}
		text, value := build(t, depth-1)
		k := rapid.Int64Range(1, 99).Draw(t, "k")
		switch rapid.IntRange(0, 4).Draw(t, "shape") {
		case 0:
			return fmt.Sprintf("%d(%s)", k, text), value.Mul(value, big.NewRat(k, 1))
		case 1:
			return fmt.Sprintf("-(%s)/%d", text, k), value.Mul(value, big.NewRat(-1, k))
		case 2:
			return fmt.Sprintf("%s + 0.%02d", text, k), value.Add(value, big.NewRat(k, 100))
		case 3:
			return fmt.Sprintf("%d^2 - (%s)*2^-1", k, text), value.Sub(big.NewRat(k*k, 1), value.Mul(value, big.NewRat(1, 2)))
		}
		other, otherValue := build(t, depth-1)
		return fmt.Sprintf("%s - (%s)", text, other), value.Sub(value, otherValue)
	}
	property.Check(t, func(rt *rapid.T) {
		left, want := build(rt, 4)
		right, rightValue := build(rt, 2)
		system, err := matio.ParseEquations[*big.Rat](t.Context(), []string{left + " = " + right}, nil)
		if err != nil {
			rt.Fatal(err)
		}
		got := new(big.Rat).Neg(system.B[0])
		for j, name := range system.Variables {
			got.Add(got, new(big.Rat).Mul(system.A.At(0, j), point[name]))
		}
		if got.Cmp(want.Sub(want, rightValue)) != 0 {
			rt.Fatalf("%s = %s: the residual is %v, want %v", left, right, got, want)
		}
	})
}

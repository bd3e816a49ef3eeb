package matio_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matio"
)

func TestOperatorsAreNotComments(t *testing.T) {
	var refusals []refusal
	for _, text := range []string{
		"[1,2;3,4] % 3", "[1,2;3,4]%3", "[1,2;3,4]~ % p", "[1,2;3,4] % (2^61 - 1)", "[1,2;3,4] % 3 \\\\ the residues",
		"{{1,2},{3,4}}//Transpose", "{{1,2},{3,4}} // Inverse // MatrixForm", "{{1,2},{3,4}} // Mod[#, 3] &", "{{1,2},{3,4}} // N",
		"np.array([[1,2],[3,4]]) // 2", "np.array([[1,2],[3,4]]).T % 2 # the parities", "Matrix([[1,2],[3,4]]) % 3",
		"[7 % 3, 1]", "[(7) % 3, 1\n]", "[7. // 2, 1\n]", "[[1,2] % 2,\n[3,4]]", "[7 % prime, 1\n]",
	} {
		refusals = append(refusals, refusal{text, "may be an operation"})
	}
	checkRefusals(t, nil, refusals)
	checkReadings(t, nil, []reading{
		{"{{1,2},{3,4}}//MatrixForm", square, ""},
		{"[1,2;3,4] % the matrix A", square, ""},
		{"[1,2;3,4] % 2 rows", square, ""},
		{"[1,2;3,4]; % 3", square, ""},
		{"% 3\n[1,2; % 1\n3,4]\n% 3", square, ""},
		{"{{1,2}, // First\n{3,4} // second\n}", square, ""},
		{"[1,2;3,4] % prime", square, `^line 1: skipped "% prime" as a comment[^\n]*$`},
	})
	checkReadings(t, named("A.m"), []reading{{"[1,2;3,4] % 3", square, ""}})
}

func TestOctave(t *testing.T) {
	const start = "# Created by Octave 9.2.0\n# name: A\n# type: "
	const twoByThree = "\n# rows: 2\n# columns: 3\n"
	checkReadings(t, nil, []reading{{"# name: A\n# type: my own\n1 2\n3 4\n", square, ""}})
	for _, name := range []string{"", "A.txt", "A.mat"} {
		checkReadings(t, named(name), []reading{
			{start + "matrix" + twoByThree + " 1 2 3\n 4 5 6\n\n\n", "[1 2 3; 4 5 6]", ""},
			{start + "matrix\n# rows: 0\n# columns: 3\n", "0x3", ""},
			{start + "scalar\n0.5\n", "[1/2]", ""},
			{start + "diagonal matrix" + twoByThree + "7\n8\n", "[7 0 0; 0 8 0]", ""},
			{start + "sparse matrix\n# nnz: 2" + twoByThree + "2 1 7\n1 3 8\n", "[0 0 8; 7 0 0]", ""},
			{start + "int32 matrix\n# ndims: 2\n 2 3\n 1\n 4\n 2\n 5\n 3\n 6\n", "[1 2 3; 4 5 6]", ""},
			{"# name: A\n# type: diagonal matrix" + twoByThree + "7\n8\n", "[7 0 0; 0 8 0]", ""},
		})
		checkRefusals(t, named(name), []refusal{
			{start + "permutation matrix\n# size: 2\n# orient: c\n2\n1\n", `"permutation matrix" is not supported`},
			{start + "double_range\n# base, limit, increment\n1 5 1\n", `"double_range" is not supported`},
			{start + "complex matrix\n# rows: 1\n# columns: 1\n (1,2)\n", "complex"},
			{start + "matrix\n# ndims: 3\n 1 1 2\n 1\n 2\n", "two dimensions"},
			{start + "scalar\n1\n\n\n# name: b\n# type: scalar\n2\n", "7.*second variable"},
			{start + "matrix" + twoByThree + " 1 2 3\n", "ends after 3"},
			{start + "sparse matrix\n# nnz: 2" + twoByThree + "2 1 7\n", "the file has 1"},
			{start + "sparse matrix\n# nnz: 2" + twoByThree + "2 1 7\n2 1 8\n", "twice"},
		})
	}
}

func TestRowsAreNotLost(t *testing.T) {
	checkRefusals(t, nil, []refusal{
		{"     [,1] [,2]\n[1,] 1 2\n[2,] 3 4\n     [,3]\n[1,] 5\n[2,] 6\n", "line 4.*second header"},
		{"   a  b  \\\nr  1  2\ns  3  4\n\n   c\nr  5\ns  6\n", "line 5.*second header"},
		{"   a  b  \\\n0  1  2\n1  3  4\n\n   c\n0  5\n1  6\n", "line"},
		{"  a\nr 1\n  b c\nr 2 3\n", "second header"},
		{",a,b,c\nr,1,2,3\n,d,e\ns,4,5\nt,6,7\n", "second header"},
		{"A title\n" + coordinate + "real general\n2 2 1\n1 2 5\n", "size line"},
		{`{"x":{"0":1,"1":3},"y":{"0":2,"1":4}}`, "columns or its rows"},
	})
	checkReadings(t, nil, []reading{
		{"\n% made by hand\n\n# twice\n" + coordinate + "real general\n2 2 1\n1 2 5\n", "[0 5; 0 0]", ""},
		{"item,a,b\n# of units,3,4\nr,1,2\n% fat,5,6\n#3,7,8\ns,3,4\n", square, "# of units.*% fat.*#3"},
		{"r 1 2\n# of units 3 4\ns 3 4\n", square, "# of units"},
		{`{"x":{"0":1},"y":{"0":2},"name":"n"}`, "[1]", `skipped "y"`},
		{`{"x": 1, "y": 2}`, "[1]", `skipped "y"`},
	})
}

func TestCommasInsideNumbers(t *testing.T) {
	var refusals []refusal
	for _, text := range []string{
		"1,000, 2,000\n3,000, 4,000", "1,5, 2,5", "1,5, 2\n3, 4,25", "a, 1,500, 7\nb, 2,500, 8", "1,234,567.5, 2",
		"[1,000, 2,000]", "[1,000; 2,000]", "[[1,5, 2,5], [3,5, 4,5]]", "{1,250, 2,500}", "array([1,000, 2])",
		strings.Repeat("1,5, ", 2000) + "1,5",
	} {
		refusals = append(refusals, refusal{text, "ambiguous: a comma"})
	}
	checkRefusals(t, nil, refusals)
	checkReadings(t, nil, []reading{
		{"1,2, 3\n4,5,6", "[1 2 3; 4 5 6]", ""},
		{"1,10, 2\n5, 3,11", "[1 10 2; 5 3 11]", ""},
		{" 1,10, 2,30", "[1 10 2 30]", ""},
		{"[1,2; 3,4]", square, ""},
		{"[1,2,\n 3,4]", "[1 2 3 4]", ""},
		{"matrix(2, 2, [1,2, 3,4])", square, ""},
		{"[1,2, 3]", "[1 2 3]", "every comma"},
		{"0,5\n-1,25\n", "[0 5; -1 25]", `"0,5" was read as two entries`},
		{"5,6,7,8\n1,000,2,050\n", "[5 6 7 8; 1 0 2 50]", `"1,000" was read as two entries`},
		{"001,002,003\n", "[1 2 3]", ""},
		{"0,5\n1,-2\n", "[0 5; 1 -2]", ""},
	})
	checkReadings(t, &matio.Options{Format: matio.CSV}, []reading{{"1,5, 2,5", "[1 5 2 5]", ""}, {"0,5", "[0 5]", ""}})
	checkReadings(t, &matio.Options{Format: matio.PARI}, []reading{{"[1,000, 2,5]", "[1 0 2 5]", ""}})
}

func TestColonsAndRepeatingDecimals(t *testing.T) {
	for _, c := range []refusal{
		{"3:4 = x", "colon"}, {"x:2 + y = 5", "colon"}, {"x : 2 = 5 - y", "colon"}, {"x:y = 2", "colon"},
		{"2x:3y = 1", "colon"}, {"x1:x2 = 2", "colon"}, {"price:2 = y", "colon"},
		{"x = 0.(3)", "repeating"}, {"0.1(6)x = 1", "repeating"}, {"x = -1.(3)", "repeating"},
	} {
		_, err := matio.ParseEquations[*big.Rat](t.Context(), []string{c.text}, nil)
		checkError(t, c, abs.ErrInvalid, err)
	}
	checkRefusals(t, nil, []refusal{{"[0.(3), 1]", "repeating"}, {"0.1(6) 1", "repeating"}})
	for _, c := range []reading{
		{"H: 2x = 1", "", ""}, {"1: 2x = 1", "", ""}, {"x: 2x = 1", "", ""}, {"0.5(4x) = 1", "", ""},
		{"eq1:2x = 1", "", "as a label"}, {"supply : 2x = 1", "", "as a label"}, {"y: 2 + 2x = 3", "", "as a label"},
	} {
		system, err := matio.ParseEquations[*big.Rat](t.Context(), []string{c.text}, nil)
		if err != nil || showSystem(system) != "[x] [2] [=] [1]" {
			t.Errorf("%q: read %v, %v, want 2x = 1", c.text, system, err)
			continue
		}
		checkNotes(t, c.text, system.Notes, c.notes)
	}
}

func TestAlgebraInCPLEX(t *testing.T) {
	checkProgramRefusals(t, nil, abs.ErrInvalid, []refusal{
		{"max x\nst\n 2(x + y) <= 5\nend", `line 3, column 3: "\(x" is not a variable`},
		{"max 2(x)\nend", "multiply them out"},
		{"max |x|\nend", "multiply them out"},
		{"min x\nst\n x,y >= 2\nend", `"x,y" is not one variable`},
		{"min x\nbounds\n x(1),x(2) >= 2\nend", "not one variable"},
		{"Maximize 2e1 + 3e2\nst\n e1 + e2 <= 4\nend", `"2e1" is ambiguous`},
		{"max 2e+3f\nst\n e + f <= 4\nend", `"2e\+3" is ambiguous`},
		{"max e1\nst\n 2e1 <= 4\nend", `"2e1" is ambiguous`},
	})
	checkPrograms(t, nil, []reading{
		{"min x(1,2) + x[1,2] + r_('a',_1)\nend", "min 1 x(1,2) 1 x[1,2] 1 r_('a',_1); x(1,2)[0,] x[1,2][0,] r_('a',_1)[0,]", ""},
		{"min 2e1 e1 + 1e-01 e\nend", "min 20 e1 1/10 e; e1[0,] e[0,]", ""},
		{"min x + 2e1\nend", "min 1 x +20; x[0,]", "with an exponent"},
		{"min e1\nst\n e1 <= 2e1\nend", "min 1 e1; c1[,20]: 1 e1; e1[0,]", "with an exponent"},
		{"min abs(x)\nend", "min 1 abs(x); abs(x)[0,]", "not as a function"},
	})
}

package matio_test

import (
	"strings"
	"testing"

	"github.com/abaffian/abaffian/matio"
)

func TestNotations(t *testing.T) {
	var cases []reading
	for _, text := range []string{
		"[1, 2; 3, 4]", "[1 2;3 4];", "A = [1 2\n     3 4];", "[\n 1, 2;\n 3, 4;\n]", "[1, 3; 2, 4]~", "[1 3; 2 4]'",
		"[1, ...\n 2; 3, 4]", "A = [1 2 % first\n 3 4] % all done", "[[1 2]; [3 4]]", "sym([1 2; 3 4])",
		"%1 = \n[1 2]\n\n[3 4]\n", "? A = [1,2;3,4] \\\\ comment", "Mat([1, 2; 3, 4])", "/* gp */ [1, 2; 3, 4]",
		"[1 2]\n[3 4]", "[1|2]\n[-+-]\n[3|4]", "sage: matrix(ZZ, [[1, 2], [3, 4]])", "matrix(QQ, 2, 2, [1, 2, 3, 4])",
		"matrix(2, [1, 2, 3, 4])", "Matrix(ZZ, [(1, 2), (3, 4)], sparse=True)", "[(1, 2), (3, 4)]", "((1, 2), (3, 4))",
		"[\n(1, 2),\n(3, 4)\n]", "matrix([1, 2], [3, 4])", "matrix([vector([1, 2]), vector([3, 4])])",
		"[[1, 2], [3, 4]]", "[[1, 2,], # first\n [3, 4],\n]", "[[1 2]\n [3 4]]", "[[1. 2.]\n [3. 4.]]", "[[1\n  2]\n [3\n  4]]",
		"array([[1., 2.],\n       [3., 4.]], dtype=float32)", ">>> np.array([[1, 3], [2, 4]]).T", "Out[3]: \narray([[1, 2],\n [3, 4]])",
		"[array([1, 2]), array([3, 4])]", "[[np.int64(1), np.float64(2.0)], [Fraction(3, 1), Fraction('4')]]",
		"Matrix([\n[1, 2],\n[3, 4]])", "sp.Matrix(2, 2, [1, 2, 3, 4])", "⎡1  2⎤\n⎢    ⎥\n⎣3  4⎦", "[1  2]\n[    ]\n[3  4]",
		"MutableDenseMatrix([[Integer(1), Integer(2)], [Integer(3), Integer(4)]])",
		"{{1, 2}, {3, 4}}", "Out[1]= {{1, 2},\n {3, 4}}", "m = {{1, 2}, (* row *) {3, 4}};", "{{1, 2}, {3, 4}} // MatrixForm",
		"[[1 2 ]\n[3 4 ]\n]", "[[1 2][3 4]]", `[["1", "2"], ['3', '4']]`, "```python\n[[1, 2], [3, 4]]\n```",
		"\\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}", "$A = \\left[\\begin{array}{r|r}1&2\\\\\\hline 3&4\\\\\\end{array}\\right]$",
	} {
		cases = append(cases, reading{text, square, ""})
	}
	checkReadings(t, nil, append(cases, []reading{
		{"[1, 2, 3]", "[1 2 3]", ""},
		{"[1, 2,\n 3, 4]", "[1 2 3 4]", ""},
		{"[1, 2, 3]~", "[1; 2; 3]", ""},
		{"[1; 2; 3]", "[1; 2; 3]", ""},
		{"[1 2 3; 4 5 6]'", "[1 4; 2 5; 3 6]", ""},
		{"(1, -2/3)", "[1 -2/3]", ""},
		{"Mat(5)", "[5]", ""},
		{"Mat([1, 2])", "[1 2]", ""},
		{"Matrix([1, 2])", "[1; 2]", "column"},
		{"Matrix(ZZ, [1, 2])", "[1 2]", ""},
		{"matrix(2, 1)", "[0; 0]", ""},
		{"[;]", "0x0", ""},
		{"[]", "0x0", ""},
		{"[[], []]", "2x0", ""},
		{"matrix(0,3)", "0x3", ""},
		{"array([], shape=(0, 3), dtype=float64)", "0x3", ""},
		{"[1 -2; 3 - 4 5]", "[1 -2; -1 5]", ""},
		{"[1 - 2, 1 / 2, - 3, -2^2, 2**-1, 2^64-1, (1+2)*3]", "[-1 1/2 -3 -4 1/2 18446744073709551615 9]", ""},
		{"[Rational(1, 3), -Rational(1,2), S(1)/4, 3/4]", "[1/3 -1/2 1/4 3/4]", ""},
		{"[1.5 E-3 2.0 E2]\n[0.E-38 1]", "[3/2000 200; 0 1]", ""},
		{"{1.5*^-3, 2.5`20, 1.`*^2, 12\\\n34}", "[3/2000 5/2 100 1234]", ""},
		{"The matrix:\n[[1, 2], [3, 4]]", square, "title"},
		{`\begin{bmatrix}-\frac{1}{2} & \frac{-3}{4} & \tfrac12 & 1.5 \times 10^{-2}\end{bmatrix}`, "[-1/2 -3/4 1/2 3/200]", ""},
	}...))
}

func TestFaultyNotations(t *testing.T) {
	checkRefusals(t, nil, []refusal{
		{"[1, 2; 3]", "line 1, column 8: row 2 has 1 entry"},
		{"[[1, 2],\n [3]]", "line 2.*row 2 has 1 entry"},
		{"[1 2]\n[3]", "row 2"},
		{"[[1, 2], [3, 4]", "not closed"},
		{"[1, 2; 3, 4", "not closed"},
		{"[[1, 2], [3, 4]]]", "end of the matrix"},
		{"[[1, 2}, [3, 4]]", `found "}`},
		{"[[1, 2], 3]", "row in brackets"},
		{"[1, [2, 3]]", "found"},
		{"[[[1, 2]], [[3, 4]]]", "two dimensions"},
		{"[[1, 2]~, [3, 4]~]", "plain list"},
		{"[25]\n[--]\n[11]", "ambiguous"},
		{"[25  2]\n[--  3]\n[11   ]", "stacked"},
		{"[1,,2]", "empty"},
		{"[1, 2 -3]", "ambiguous"},
		{"[1,000 2,000]", "ambiguous"},
		{"{{1 2}, {3 4}}", "comma is missing"},
		{"[1, 2; 3, 4]\n[5, 6; 7, 8]", "end of the matrix"},
		{"[1, 2; 3, 4]/2", "end of the matrix"},
		{"[1, 2; 3, 4]^-1", "end of the matrix"},
		{"2*[1, 2; 3, 4]", "2\\*"},
		{"1/2 *\n[1, 2; 3, 4]", "."},
		{"[[0 1 2 ... 7 8 9]\n [0 1 2 ... 7 8 9]]", "left out"},
		{"array([[0, 1],\n ...,\n [2, 3]])", "left out"},
		{"[0 1 2 ...\n 7 8 9]", "left out"},
		{"{1, <<98>>, 2}", "left out"},
		{"[1, x; 3, 4]", `"x"`},
		{"[1, 2O]", `"2O"`},
		{"[1, nan]", "finite"},
		{"[1, #N/A]", "#N/A"},
		{"[sqrt(2), 1]", `sqrt`},
		{"[Mod(1, 7), 1]", `Mod`},
		{"[1+2j, 1]", "complex"},
		{"[4/3/2]", "slash"},
		{"[1/0, 1]", "zero denominator"},
		{"[Rational(1, 0)]", "zero denominator"},
		{"[2^3^2]", "."},
		{"[2^(1/2)]", "not an integer"},
		{"[2024-01-02]", "date"},
		{"[1.5-100]", "not a number"},
		{"[1, /* 2]", "not closed"},
		{"[1:3]", `"1:3"`},
		{"[7 // 2, 1\n]", "operation"},
		{"[1//2, 1]", "slash"},
		{"matrix(GF(7), [[1, 2]])", "GF"},
		{"matrix(QQ, 2, 2, [1, 2, 3])", "size is given"},
		{"matrix(2, 2, i, j, i+j)", "found"},
		{"np.array([[1.5, 2]], dtype=int)", "not an integer"},
		{"np.array([[1, 2]], dtype=complex)", "complex"},
		{`\frac{1}{2}\begin{pmatrix}1\end{pmatrix}`, "beside"},
		{`\begin{pmatrix}1&2\end{pmatrix}^T`, "beside"},
		{`\begin{pmatrix}1&2\\3\end{pmatrix}`, "row 2"},
		{`\begin{pmatrix}1&\\3&4\end{pmatrix}`, "empty"},
		{`\begin{pmatrix}1&\cdots\end{pmatrix}`, "left out"},
		{`\begin{pmatrix}1&2`, "not closed"},
	})
}

func TestWrappedVectors(t *testing.T) {
	line := strings.Repeat("0.12345678 ", 5) + "0.12345678"
	row := strings.TrimSpace(strings.Repeat("6172839/50000000 ", 6))
	checkReadings(t, nil, []reading{{"[" + line + "\n 1.        ]", "[" + row + " 1]", "one vector"}})
	even := "[" + line + "\n " + line + "]"
	checkRefusals(t, nil, []refusal{{even, "ambiguous"}})
	checkReadings(t, &matio.Options{Format: matio.NumPy}, []reading{{even, "[" + row + " " + row + "]", ""}})
	checkReadings(t, &matio.Options{Format: matio.MATLAB}, []reading{{even, "[" + row + "; " + row + "]", ""}})
}

func TestJSON(t *testing.T) {
	const solved = `{"status": "solved", "rank": 1, "basis": [["1", "-1"]], "x": ["1\/2", "0"], "seconds": 0.1}`
	checkReadings(t, named("A.json"), []reading{
		{"[[1, 2.0], [3e0, \"4\"]]", square, ""},
		{"[0.1, 12345678901234567890123]", "[1/10 12345678901234567890123]", ""},
		{solved, "[1/2 0]", `read the key "x" and skipped "basis"`},
		{`{"h": [["1", "2"], ["3", "4"]], "u": [["1"]]}`, square, `key "h"`},
		{`{"rank": 2, "basis": []}`, "0x0", ""},
		{`{"det": "-2", "seconds": 0}`, "[-2]", ""},
		{`{"rref": [[1, 2], [3, 4]], "pivots": [1, 2]}`, square, "rref"},
		{`{"columns": ["a", "b"], "index": [0, 1], "data": [[1, 2], [3, 4]]}`, square, `key "data"`},
		{`{"name": "M", "weights": [[1, 2], [3, 4]]}`, square, ""},
		{`{"x": {"b": "1", "a": "2"}}`, "[1 2]", `"b", "a"`},
	})
	checkReadings(t, &matio.Options{Key: "basis"}, []reading{{solved, "[1 -1]", ""}})
	checkRefusals(t, &matio.Options{Key: "u"}, []refusal{{solved, `no key "u".*"basis"`}})
	checkRefusals(t, named("A.json"), []refusal{
		{`{"status": "inconsistent", "certificate": ["1", "2"]}`, "no key"},
		{`{"rows": 2, "cols": 2, "data": [1, 2, 3, 4]}`, "no key"},
		{`{"x": [1], "x": [2]}`, "duplicate"},
		{`{"x": [1, 2]`, "truncated"},
		{"{\"x\": [1,\n 2 3]}", "A.json:2:4: .*not valid JSON"},
		{`{"x": [1, NaN]}`, "finite"},
		{`{"x": [1]} {"x": [2]}`, "follows"},
		{`{"x": null}`, "null"},
		{`[[1, null]]`, "null"},
		{`[[1, true]]`, "true"},
		{`[[1, ""]]`, "empty"},
		{`[[1 2]]`, "comma"},
		{`[{"a": 1}]`, "records"},
	})
}

package fuzz

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"runtime/metrics"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

// parseLimits are small, so that the fuzzer meets them.
var parseLimits = matio.Limits{Bytes: 1 << 14, Memory: 1 << 17, Digits: 2000, Exponent: 2000, Depth: 20}

// parseBounded runs a parser, and fails if it allocates out of proportion or returns an error of no class.
func parseBounded(t *testing.T, parse func() error) error {
	const mostBytes = 64 << 20
	allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(allocated)
	before := allocated[0].Value.Uint64()
	err := parse()
	if metrics.Read(allocated); allocated[0].Value.Uint64()-before > mostBytes {
		t.Fatalf("allocated %d bytes", allocated[0].Value.Uint64()-before)
	}
	if _, placed := errors.AsType[*matio.ParseError](err); err != nil && (!placed || errors.Is(err, abs.ErrInvalid) == errors.Is(err, abs.ErrLimit)) {
		t.Fatalf("the error %q is not a ParseError of one class", err)
	}
	return err
}

// fuzzMatrixReader checks that whatever is read is complete and in lowest terms,
// is the same in every element type, and survives being written and read again.
// The choice picks the options and the format to write.
func fuzzMatrixReader(f *testing.F, formats []matio.Format, fixtures string, seeds ...string) {
	paths, _ := filepath.Glob("../matio/testdata/written/" + fixtures)
	for _, path := range paths {
		if data, err := os.ReadFile(path); err == nil {
			seeds = append(seeds, string(data))
		}
	}
	for i, seed := range seeds {
		f.Add([]byte(seed), uint16(i*len(formats)))
	}
	f.Fuzz(func(t *testing.T, data []byte, choice uint16) {
		pick := func(n int) int {
			k := int(choice) % n
			choice /= uint16(n)
			return k
		}
		opts := &matio.Options{Format: formats[pick(len(formats))], Limits: parseLimits, Threads: 1}
		output := matio.Formats()[pick(len(matio.Formats()))]
		opts.Name = []string{"", "A.csv", "A.txt", "A.mat"}[pick(4)]
		opts.Header, opts.Labels, opts.DecimalComma = matio.Choice(pick(3)), matio.Choice(pick(3)), matio.Choice(pick(3))
		var table *matio.Table[*big.Rat]
		if parseBounded(t, func() (err error) {
			table, err = matio.Read[*big.Rat](t.Context(), bytes.NewReader(data), opts)
			return err
		}) == nil {
			checkParsedTypes(t, table.Matrix, data, opts)
			checkParsedRoundTrip(t, table, output)
		}
	})
}

func checkParsedTypes(t *testing.T, a matrix.Dense[*big.Rat], data []byte, opts *matio.Options) {
	whole, finite := true, true
	nearest := matrix.Map(a, func(x *big.Rat) float64 {
		if x == nil || new(big.Rat).SetFrac(x.Num(), x.Denom()).String() != x.String() {
			t.Fatalf("the entry %v is missing or not in lowest terms", x)
		}
		rounded, _ := x.Float64()
		whole, finite = whole && x.IsInt(), finite && !math.IsInf(rounded, 0)
		return rounded + 0
	})
	ints, err := matio.Read[*big.Int](t.Context(), bytes.NewReader(data), opts)
	if err == nil && ints.Matrix.String() != a.String() || err != nil && whole && !bytes.Contains(data, []byte("oordinate")) {
		t.Fatalf("as integers: %v, %v, but exactly: %v", ints, err, a)
	}
	floats, err := matio.Read[float64](t.Context(), bytes.NewReader(data), opts)
	if err != nil {
		if finite && !bytes.Contains(data, []byte("oordinate")) { // faulty duplicates can add up to a good entry
			t.Fatalf("as floats: %v, but exactly: %v", err, a)
		}
		return
	}
	if unsigned := matrix.Map(floats.Matrix, func(x float64) float64 { return x + 0 }); unsigned.String() != nearest.String() {
		t.Fatalf("as floats: %v, but exactly: %v", floats.Matrix, a)
	}
}

func checkParsedRoundTrip(t *testing.T, table *matio.Table[*big.Rat], format matio.Format) {
	var file bytes.Buffer
	name, a := "A."+string(format), table.Matrix
	if err := matio.Write(t.Context(), &file, a, &matio.WriteOptions{Name: name, Header: table.Header, Labels: table.Labels}); err != nil {
		if format != matio.NPY && format != matio.FourTiTwo && format != matio.FPLLL {
			t.Fatalf("writing %s: %v", format, err)
		}
		return
	}
	back, err := matio.Read[*big.Rat](t.Context(), bytes.NewReader(file.Bytes()), &matio.Options{Name: name, Threads: 1})
	if err != nil || back.Matrix.Rows() != a.Rows() || back.Matrix.Cols() != a.Cols() || back.Matrix.String() != a.String() {
		t.Fatalf("%v was written as %q, and read back as %v, %v", a, &file, back, err)
	}
}

func FuzzParseTable(f *testing.F) {
	fuzzMatrixReader(f, []matio.Format{"", matio.Text, matio.CSV, matio.TSV}, "*.gz",
		"1 2/3\n-0.5 0x1p3 # note\n", "Title\n,a,\"b\nc\"\nr1,1,2\nr2,3,4\n", "sep=;\n0,5;1\n6;8\n", "\xff\xfe1\x00\t\x002\x00",
		"| a | b |\n|---|---|\n| 1 | −2 |\n", "A =\n 1.0e+03 *\n Columns 1 through 2\n 1 2\n Column 3\n 3\n",
		"   a  b\n0  1  2\n1  3  4\n", "# empty matrix: 0 x 3\n", "\"V1\" \"V2\"\n\"1\" 1 2\n")
}

func FuzzParseBrackets(f *testing.F) {
	fuzzMatrixReader(f, []matio.Format{"", matio.MATLAB, matio.NumPy, matio.Sage}, "*.txt",
		"A = [1, 2^3 - 1; ...\n (1+2)/3, 4]';", "{{1.5*^3, 2`9}, (* c *) {3, 4}}", "matrix(QQ, 2, 1, [1, 2])", "Mat(5)",
		"array([], shape=(0, 3), dtype=int8)", "[1|2]\n[-+-]\n[3|4]", "((1, Fraction('2')), (3, 4))")
}

func FuzzParseSparse(f *testing.F) {
	fuzzMatrixReader(f, []matio.Format{"", matio.MatrixMarket, matio.SMS, matio.FourTiTwo}, "*.mtx",
		"2 2 M\n1 2 5\n0 0 0\n", "2 3\n1 2 3\n4 5 6\n", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n",
		"%%MatrixMarket matrix coordinate real general\n1 1 2\n1 1 .1\n1 1 .2\n")
}

func FuzzParseJSON(f *testing.F) {
	fuzzMatrixReader(f, []matio.Format{matio.JSON}, "*.json",
		`[["1", 2.5], ["\u22123", "1\/2"]]`, `{"rank": 1, "x": ["1"], "basis": []}`, `{"x": {"a": "1"}}`, `{"matrix": [], "columns": 2}`, `{"det": "2"}`)
}

func FuzzParseNPY(f *testing.F) { fuzzMatrixReader(f, []matio.Format{matio.NPY}, "*.npy") }

func FuzzParseLaTeX(f *testing.F) {
	fuzzMatrixReader(f, []matio.Format{matio.LaTeX}, "*.tex",
		`$A=\begin{array}{l|r} & \text{a\&} \\ \hline \text{r} & 1.5 \times 10^{-3} % c`+"\n"+`\end{array}$`)
}

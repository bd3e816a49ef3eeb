package matio_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/compare"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

// roundTrip writes a in every format, and reads it back by the file's name and by its content alone.
func roundTrip[T matio.Element](ctx context.Context, t *rapid.T, a matrix.Dense[T], mayRefuse ...matio.Format) {
	for _, format := range matio.Formats() {
		name := "A." + string(format) + rapid.SampledFrom([]string{"", "", "", "", ".gz"}).Draw(t, "gzip")
		var file bytes.Buffer
		if err := matio.Write(ctx, &file, a, &matio.WriteOptions{Name: name}); err != nil {
			lacksShape := format == matio.FPLLL && a.Rows() == 0
			if !errors.Is(err, abs.ErrInvalid) || !slices.Contains(mayRefuse, format) && !lacksShape || file.Len() > 0 {
				t.Fatalf("%s: %v, after %d bytes", format, err, file.Len())
			}
			continue
		}
		for _, opts := range []*matio.Options{{Name: name}, {Format: format}, nil} {
			if opts == nil && format == matio.FourTiTwo {
				continue // it can look just like plain text
			}
			back, err := matio.Read[T](ctx, bytes.NewReader(file.Bytes()), opts)
			if err != nil {
				t.Fatalf("%s: %v\n%s", format, err, &file)
			}
			if diff := cmp.Diff(a, back.Matrix, compare.Options()); diff != "" {
				t.Fatalf("%s: %s\n%s", format, diff, &file)
			}
		}
	}
}

func drawMatrix[T any](t *rapid.T, entry func() T) matrix.Dense[T] {
	m, n := rapid.IntRange(0, 3).Draw(t, "rows"), rapid.SampledFrom([]int{0, 1, 1, 2, 2, 3, 11}).Draw(t, "cols")
	return matrix.Build(m, n, func(_, _ int) T { return entry() })
}

func TestRoundTrips(t *testing.T) {
	wholeOnly := []matio.Format{matio.FourTiTwo, matio.FPLLL}
	property.Check(t, func(rt *rapid.T) {
		rng := property.Source(rapid.Uint64().Draw(rt, "seed"))
		bits := []int{1, 2, 9, 63, 200}[rng.IntN(5)]
		switch rng.IntN(3) {
		case 0:
			var refusing []matio.Format
			if bits > 63 {
				refusing = append(refusing, matio.NPY)
			}
			roundTrip(t.Context(), rt, drawMatrix(rt, func() *big.Int { return property.Int(rng, bits) }), refusing...)
		case 1:
			roundTrip(t.Context(), rt, drawMatrix(rt, func() *big.Rat {
				return new(big.Rat).SetFrac(property.Int(rng, bits), big.NewInt([]int64{1, 3, 8, 1000, 77}[rng.IntN(5)]))
			}), append(wholeOnly, matio.NPY)...)
		default:
			roundTrip(t.Context(), rt, drawMatrix(rt, func() float64 { return rapid.Float64().Draw(rt, "x") }), wholeOnly...)
		}
	})
}

func written[T matio.Writable](t *testing.T, a matrix.Dense[T], opts *matio.WriteOptions) string {
	t.Helper()
	var out strings.Builder
	if err := matio.Write(t.Context(), &out, a, opts); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWrittenText(t *testing.T) {
	a, _ := matrix.Parse("1 -1/3", "0.5 40")
	for format, want := range map[matio.Format]string{
		matio.Text:         "  1 -1/3\n1/2   40\n",
		matio.CSV:          "1,-1/3\n0.5,40\n",
		matio.MatrixMarket: "%%MatrixMarket matrix array rational general\n2 2\n1\n0.5\n-1/3\n40\n",
		matio.SMS:          "2 2 M\n1 1 1\n1 2 -1/3\n2 1 1/2\n2 2 40\n0 0 0\n",
		matio.JSON:         "[[\"1\", \"-1/3\"],\n [\"1/2\", \"40\"]]\n",
		matio.PARI:         "[1, -1/3; 1/2, 40]\n",
		matio.Sage:         "matrix(QQ, [[1, -1/3],\n            [1/2, 40]])\n",
		matio.SymPy:        "Matrix([[1, Rational(-1, 3)],\n        [Rational(1, 2), 40]])\n",
		matio.Mathematica:  "{{1, -1/3},\n {1/2, 40}}\n",
		matio.LaTeX:        "\\begin{bmatrix}\n1 & -\\frac{1}{3} \\\\\n\\frac{1}{2} & 40\n\\end{bmatrix}\n",
	} {
		if got := written(t, a, &matio.WriteOptions{Format: format}); got != want {
			t.Errorf("%s: wrote %q, want %q", format, got, want)
		}
	}
	if got := written(t, matrix.AsRow([]string{"1.50e-9"}), &matio.WriteOptions{Name: "a.wl"}); got != "{{1.50*^-9}}\n" {
		t.Errorf("wrote %q", got)
	}
}

func TestNamesStayText(t *testing.T) {
	a, _ := matrix.Parse("1 2")
	opts := &matio.WriteOptions{Format: matio.CSV, Header: []string{"=1+1", `@a,"b"`}, Labels: []string{`-x_1 \input{y} 5%`}}
	if got, want := written(t, a, opts), `,"'=1+1","'@a,""b"""`+"\n"+`"'-x_1 \input{y} 5%",1,2`+"\n"; got != want {
		t.Errorf("wrote %q, want %q", got, want)
	}
	opts.Format = matio.LaTeX
	if got, want := written(t, a, opts), `\text{-x\_1 \textbackslash{}input\{y\} 5\%} & 1 & 2`; !strings.Contains(got, want) {
		t.Errorf("wrote %q, want %q in it", got, want)
	}
}

func TestPunctuationInAQuotedNameIsText(t *testing.T) {
	got, err := matio.Read[float64](t.Context(), strings.NewReader(`"n = 1" y`+"\n1 2\n"), nil)
	property.NoError(t, err)
	property.Equal(t, "header", got.Header, []string{"n = 1", "y"})
	got, err = matio.Read[float64](t.Context(), strings.NewReader(`"a; 1 1;",7`), named("A.csv"))
	property.NoError(t, err)
	property.Equal(t, "labels", got.Labels, []string{"a; 1 1;"})
}

func TestNamesReadBack(t *testing.T) {
	pieces := strings.Fields(`x y1 1 2.5 , ; " ' = + - @ # % \ & { } [ ] ( | $ _ é NaN M matrix sep=; // <= \\ Total`)
	name := rapid.Custom(func(t *rapid.T) string {
		return strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 3).Draw(t, "pieces"), rapid.SampledFrom([]string{"", " "}).Draw(t, "gap"))
	})
	property.Check(t, func(rt *rapid.T) {
		m, n := rapid.IntRange(1, 3).Draw(rt, "rows"), rapid.IntRange(1, 3).Draw(rt, "cols")
		want := &matio.Table[float64]{Matrix: matrix.Build(m, n, func(i, j int) float64 { return float64(7*i - j) })}
		if rapid.Bool().Draw(rt, "has header") {
			want.Header = rapid.SliceOfN(name, n, n).Draw(rt, "header")
		}
		if rapid.Bool().Draw(rt, "has labels") {
			want.Labels = rapid.SliceOfN(name, m, m).Draw(rt, "labels")
		}
		for _, file := range []string{"A.txt", "A.csv", "A.tsv", "A.tex"} {
			text := written(t, want.Matrix, &matio.WriteOptions{Name: file, Header: want.Header, Labels: want.Labels})
			got, err := matio.Read[float64](t.Context(), strings.NewReader(text), named(file))
			if err != nil {
				rt.Fatalf("%v\n%s", err, text)
			}
			got.Notes = nil
			if diff := cmp.Diff(want, got, compare.Options()); diff != "" {
				rt.Fatalf("%s: %s\n%s", file, diff, text)
			}
		}
	})
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteErrors(t *testing.T) {
	ctx, one := t.Context(), matrix.AsRow([]float64{1})
	for i, err := range []error{
		matio.Write(ctx, io.Discard, matrix.New[*big.Rat](1, 1), nil),
		matio.Write(ctx, io.Discard, matrix.New[*big.Int](1, 1), nil),
		matio.Write(ctx, io.Discard, matrix.AsRow([]float64{math.NaN()}), nil),
		matio.Write(ctx, io.Discard, matrix.AsRow([]string{"=1+1"}), nil),
		matio.Write(ctx, io.Discard, matrix.AsRow([]string{"0.1"}), &matio.WriteOptions{Format: matio.NPY}),
		matio.Write(ctx, io.Discard, one, &matio.WriteOptions{Format: "doc"}),
		matio.Write(ctx, io.Discard, one, &matio.WriteOptions{Format: matio.Equations}),
		matio.Write(ctx, io.Discard, one, &matio.WriteOptions{Header: []string{"a", "b"}}),
		matio.Write(ctx, nil, one, nil),
	} {
		if !errors.Is(err, abs.ErrInvalid) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
	for _, format := range matio.Formats() {
		for _, name := range []string{"", "A.gz"} {
			if err := matio.Write(ctx, fullDisk{}, one, &matio.WriteOptions{Name: name, Format: format}); !errors.Is(err, io.ErrShortWrite) {
				t.Errorf("%s: a failed write gave %v", format, err)
			}
		}
	}
}

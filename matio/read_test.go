package matio_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/compare"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

func packed(text string) string {
	var out strings.Builder
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func encoded(e encoding.Encoding, text string) string {
	data, _ := e.NewEncoder().String(text)
	return data
}

func TestEveryFormatInEveryEncoding(t *testing.T) {
	a, _ := matrix.Parse("1 2 3", "4 5 6")
	for _, format := range matio.Formats() {
		if format == matio.NPY {
			continue
		}
		text := written(t, a, &matio.WriteOptions{Format: format})
		var cases []reading
		for _, variant := range []string{
			"\ufeff" + text, strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"),
			strings.TrimSpace(text), strings.ReplaceAll(text, "\n", "  \n\n"), strings.ReplaceAll(text, " ", "\u00a0"),
			text + "\x1a", packed(text), packed(text[:3]) + packed(text[3:]),
			encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text),
			encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), text),
			encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), text),
			encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text),
			packed(encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), text)),
		} {
			cases = append(cases, reading{variant, a.String(), ""})
		}
		checkReadings(t, named("A."+string(format)), cases)
	}
}

func TestCodePages(t *testing.T) {
	checkReadings(t, nil, []reading{{encoded(charmap.Windows1252, "é,ü\n–1,2\n"), "[-1 2]", `Windows-1252.*"é", "ü"`}})
	checkReadings(t, &matio.Options{Encoding: "windows-1251"}, []reading{{encoded(charmap.Windows1251, "ж,я\n1,2\n"), "[1 2]", `"ж", "я"`}})
	checkRefusals(t, &matio.Options{Encoding: "klingon"}, []refusal{{"1", "unknown encoding"}})
	checkRefusals(t, nil, []refusal{
		{"PK\x03\x04rest", "xlsx"},
		{"MATLAB 5.0 MAT-file, Platform", "binary MATLAB"},
		{"1 2\n3\x00 4\n", "line 2 has a NUL"},
		{packed("1 2\n3 4\n")[:20], "gzip"},
	})
}

func TestElementTypes(t *testing.T) {
	ints, err := matio.Read[*big.Int](t.Context(), strings.NewReader("6/3 1.5e1 -2.0"), nil)
	if err != nil || show(ints.Matrix) != "[2 15 -2]" {
		t.Errorf("got %v, %v", ints, err)
	}
	for _, c := range []refusal{{"1 2\n3 4/3", `line 2, column 3: "4/3" is not an integer`}, {"[2^-1]", `"1/2" is not an integer`}} {
		_, err = matio.Read[*big.Int](t.Context(), strings.NewReader(c.text), nil)
		checkError(t, c, abs.ErrInvalid, err)
	}
	floats, err := matio.Read[float64](t.Context(), strings.NewReader("0.1 1/3 0D-400 0x1p-1074"), nil)
	if err != nil || !cmp.Equal(floats.Matrix.Row(0), []float64{0.1, 1.0 / 3, 0, 5e-324}) {
		t.Errorf("got %v, %v", floats, err)
	}
	for _, text := range []string{"1e-400", "-0.1D-399", "0x1p-1075", "1/1e400", "[10^-400]"} {
		_, err = matio.Read[float64](t.Context(), strings.NewReader(text), nil)
		checkError(t, refusal{text, "too small for float64"}, abs.ErrInvalid, err)
	}
	for _, text := range []string{"1e309", "[10^309]"} {
		_, err = matio.Read[float64](t.Context(), strings.NewReader(text), nil)
		checkError(t, refusal{text, "too large for float64"}, abs.ErrInvalid, err)
	}
}

func allocatedBy(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestLimitsRefuseBeforeAllocating(t *testing.T) {
	hostile := []refusal{
		{"1e9999999999", "exponent"},
		{"1e-99999999999999999999999", "exponent"},
		{"0x1p9999999999", "exponent"},
		{"[9^9999999999]", "exponent"},
		{coordinate + "real general\n900000000 900000000 1\n1 1 1\n", "too large"},
		{coordinate + "real general\n5000 5000 1\n1 1 1\n", "memory limit"},
		{array + "real general\n99999999999999999999 1\n", "too large"},
		{"900000000 0 M\n0 0 0\n", "too large"},
		{"matrix(4294967296, 4294967296)", "too large"},
		{"# empty matrix: 0 x 900000000\n", "too large"},
		{npy("'<f8'", "(900000, 900000)", ""), "too large"},
		{strings.Repeat("[", 1e5), "depth"},
		{"[" + strings.Repeat("(", 1e4) + "1" + strings.Repeat(")", 1e4) + "]", "depth"},
		{`{"x": ` + strings.Repeat("[", 1e5), "depth"},
	}
	const modest = 32 << 20
	if bytes := allocatedBy(func() {
		checkFailures(t, nil, abs.ErrLimit, hostile[:5])
		checkFailures(t, nil, abs.ErrLimit, hostile[6:])
		_, err := matio.Read[*big.Rat](t.Context(), strings.NewReader(hostile[5].text), nil)
		checkError(t, hostile[5], abs.ErrLimit, err)
		checkRefusals(t, nil, []refusal{
			{array + "real general\n3000 3000\n1\n", "ends after 1"},
			{strings.Repeat("1 ", 3000) + strings.Repeat("\n1", 3000), "1 entry"},
		})
	}); bytes > modest {
		t.Errorf("the refusals allocated %d bytes", bytes)
	}
}

func TestLimitsCanBeSet(t *testing.T) {
	for limits, c := range map[matio.Limits]refusal{
		{Bytes: 100}:    {packed(strings.Repeat("1 ", 51)), "100 bytes"},
		{Bytes: 3}:      {"1 2\n", "3 bytes"},
		{Memory: 300}:   {"1 2\n3 4\n", "2 x 2"},
		{Memory: 1e4}:   {strings.Repeat("1e1000 ", 50), "memory limit"},
		{Memory: 80}:    {strings.Repeat("1\n", 1<<20+9), "allows 1 entry"},
		{Digits: 3}:     {"1.234", "4 digits"},
		{Exponent: 5}:   {"1e6", "exponent"},
		{Exponent: 2e3}: {strings.Repeat("1e2000 ", 33), "add up"},
		{Depth: 1}:      {"[[1]]", "depth"},
	} {
		checkFailures(t, &matio.Options{Limits: limits}, abs.ErrLimit, []refusal{c})
		if _, err := matio.Read[*big.Rat](t.Context(), strings.NewReader(c.text), nil); err != nil {
			t.Errorf("%+v: with the default limits: %v", limits, err)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	want := matrix.Build(3000, 20, func(i, j int) float64 { return float64(i*j%1009) / 8 })
	text := written(t, want, nil)
	lines := strings.SplitAfter(text, "\n")
	lines[1500], lines[2900] = "bad\n", "worse\n"
	for threads := 1; threads <= 3; threads++ {
		opts := &matio.Options{Threads: threads}
		got, err := matio.Read[float64](t.Context(), iotest.HalfReader(strings.NewReader(text)), opts)
		if err != nil || got.Matrix.String() != want.String() {
			t.Errorf("%d threads: the matrix differs, or %v", threads, err)
		}
		_, err = matio.Read[float64](t.Context(), strings.NewReader(strings.Join(lines, "")), opts)
		checkError(t, refusal{"", "line 1501,"}, abs.ErrInvalid, err)
	}
}

func TestEntriesAreIndependent(t *testing.T) {
	for _, text := range []string{"0 3 0\n3 0 1/2\n0 1/2 0", coordinate + "real symmetric\n3 3 2\n2 1 3\n3 2 .5\n"} {
		table, err := matio.Read[*big.Rat](t.Context(), strings.NewReader(text), nil)
		if err != nil {
			t.Fatal(err)
		}
		want, _ := matrix.Parse("0 3 0", "3 0 1/2", "0 1/2 0")
		for k := range 9 {
			step := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(int64(k+1)), 70))
			x := table.Matrix.At(k/3, k%3)
			x.Add(x, step)
			want.Set(k/3, k%3, step.Add(step, want.At(k/3, k%3)))
		}
		if diff := cmp.Diff(want, table.Matrix, compare.Options()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestSmallIntegersCostLittle(t *testing.T) {
	const n, bytesPerEntry = 400, 88
	text := written(t, matrix.Build(n, n, func(i, j int) float64 { return float64(int8(i*31 + j*17)) }), &matio.WriteOptions{Format: matio.CSV})
	read := func() {
		if _, err := matio.Read[*big.Rat](t.Context(), strings.NewReader(text), nil); err != nil {
			t.Fatal(err)
		}
	}
	if count := testing.AllocsPerRun(1, read); count > n*n/100 {
		t.Errorf("%v allocations", count)
	}
	if bytes := allocatedBy(read); bytes > bytesPerEntry*n*n+1<<20 {
		t.Errorf("%d bytes an entry", bytes/(n*n))
	}
}

// cancelAtEOF cancels once the whole input has been handed over, so that parsing must notice.
type cancelAtEOF struct {
	io.Reader
	cancel func()
}

func (r cancelAtEOF) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != nil {
		r.cancel()
	}
	return n, err
}

func TestCancellation(t *testing.T) {
	a := matrix.Build(40, 40, func(i, j int) float64 { return float64(i + j) })
	texts := []string{strings.Repeat("x + y = 1\n", 500)}
	for _, format := range matio.Formats() {
		texts = append(texts, written(t, a, &matio.WriteOptions{Format: format}))
	}
	for _, text := range texts {
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := matio.ReadSystem[*big.Rat](ctx, cancelAtEOF{strings.NewReader(text), cancel}, nil); !errors.Is(err, context.Canceled) || errors.Is(err, abs.ErrInvalid) {
			t.Errorf("%.30q: got %v", text, err)
		}
		if err := matio.Write(ctx, io.Discard, a, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("writing: got %v", err)
		}
	}
}

func TestBadArguments(t *testing.T) {
	for _, opts := range []*matio.Options{{Format: "doc"}, {Limits: matio.Limits{Depth: -1}}, {Header: 7}} {
		if _, err := matio.Read[float64](t.Context(), strings.NewReader("1"), opts); !errors.Is(err, abs.ErrInvalid) {
			t.Errorf("%+v: got %v", opts, err)
		}
	}
	if _, err := matio.Read[float64](t.Context(), nil, nil); !errors.Is(err, abs.ErrInvalid) {
		t.Errorf("a nil reader gave %v", err)
	}
	if _, err := matio.Read[float64](t.Context(), iotest.ErrReader(bytes.ErrTooLarge), nil); !errors.Is(err, bytes.ErrTooLarge) {
		t.Errorf("a failing reader gave %v", err)
	}
	if _, err := matio.ReadFile[float64](t.Context(), "testdata/absent", nil); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
}

func TestFormatNames(t *testing.T) {
	got := fmt.Sprint([]matio.Format{matio.FormatOf("a/B.MTX.gz"), matio.FormatOf("b.lat"), matio.FormatOf("csv"), matio.FormatOf("c.m")})
	if got != "[mtx 4ti2  matlab]" {
		t.Error(got)
	}
	if format, err := matio.ParseFormat("MatrixMarket"); format != matio.MatrixMarket || err != nil {
		t.Error(format, err)
	}
}

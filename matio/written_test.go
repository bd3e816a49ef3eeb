package matio_test

import (
	"encoding/binary"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

// TestFilesOfOtherPrograms reads what testdata/generate.py had NumPy, SciPy, SymPy and gp write.
func TestFilesOfOtherPrograms(t *testing.T) {
	want := map[string]string{
		"bits":    "[1 0 1]",
		"counts":  "[1 2 3; 4 5 200]",
		"signed":  "[1 -2 3; -128 0 127]",
		"halves":  "[1/2 -2 1024; 0 1/64 -13/4]",
		"skew":    "[0 -2 0; 2 0 3/2; 0 -3/2 0]",
		"thirds":  "[1/3 -2/3; 10/3 100]",
		"stacked": "[25/11 3; -75/11 2/11]",
		"tiny":    "[3/2" + strings.Repeat("0", 30) + " 2]",
		"wide":    matrix.Build(2, 30, func(i, j int) int { return 30*i + j }).String(),
	}
	files, err := os.ReadDir("testdata/written")
	if err != nil || len(files) < len(want) {
		t.Fatal(len(files), err)
	}
	for _, file := range files {
		path := filepath.Join("testdata/written", file.Name())
		exact, err := matio.ReadFile[*big.Rat](t.Context(), path, nil)
		if err != nil {
			t.Error(err)
			continue
		}
		if kind, _, _ := strings.Cut(file.Name(), "."); show(exact.Matrix) != want[kind] {
			t.Errorf("%s: read %v, want %s", path, exact.Matrix, want[kind])
		}
		rounded, err := matio.ReadFile[float64](t.Context(), path, nil)
		nearest := matrix.Map(exact.Matrix, func(x *big.Rat) float64 { f, _ := x.Float64(); return f })
		if err != nil || rounded.Matrix.String() != nearest.String() {
			t.Errorf("%s: read %v, %v, want %v", path, rounded, err, nearest)
		}
	}
}

func npy(dtype, shape, data string) string {
	header := "{'descr': " + dtype + ", 'fortran_order': False, 'shape': " + shape + ", }\n"
	return "\x93NUMPY\x01\x00" + string(binary.LittleEndian.AppendUint16(nil, uint16(len(header)))) + header + data
}

func TestNPY(t *testing.T) {
	checkReadings(t, nil, []reading{
		{npy("'|i1'", "()", "\xff"), "[-1]", ""},
		{npy("'<u8'", "(1,)", strings.Repeat("\xff", 8)), "[18446744073709551615]", ""},
		{npy("'<f2'", "(1,)", "\x01\x00"), "[1/16777216]", ""},
		{npy("'<f4'", "(1,)", "\xcd\xcc\xcc\x3d"), "[13421773/134217728]", ""},
		{npy("'<f8'", "(0, 3)", ""), "0x3", ""},
	})
	quadrupleOne := strings.Repeat("\x00", 14) + "\xff\x3f"
	checkRefusals(t, named("A.npy"), []refusal{
		{"1 2\n3 4\n", "not a .npy file"},
		{"\x93NUMPY\x09\x00\x00\x00\x00\x00", "version 9"},
		{"\x93NUMPY\x02\x00\xff\xff\xff\xff", "truncated"},
		{npy("'<c16'", "(1,)", ""), "complex"},
		{npy("'|O'", "(1,)", ""), "pickled"},
		{npy("'<M8[s]'", "(1,)", "12345678"), "real number"},
		{npy("[('a', '<i4')]", "(1,)", "1234"), "plain numbers"},
		{npy("'|i1'", "(1, 1, 1)", "1"), "3 dimensions"},
		{npy("'|i1'", "(2, 2)", "123"), "truncated"},
		{npy("'|i1'", "(1,)", "12"), "follow"},
		{npy("'<f4'", "(1, 2)", "\x00\x00\x00\x00\x00\x00\xc0\x7f"), "row 1, column 2: .*NaN"},
		{npy("'<f16'", "(1,)", quadrupleOne), "long double"},
	})
}

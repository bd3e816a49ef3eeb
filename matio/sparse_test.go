package matio_test

import (
	"strings"
	"testing"

	"github.com/abaffian/abaffian/matio"
)

const (
	array      = "%%MatrixMarket matrix array "
	coordinate = "%%MatrixMarket matrix coordinate "
)

func TestMatrixMarket(t *testing.T) {
	checkReadings(t, nil, []reading{
		{array + "real general\n% comment\n\n2 3\n1\n4\n2\n5\n.3\n6e0\n", "[1 2 3/10; 4 5 6]", ""},
		{array + "integer symmetric\n2 2\n1\n2\n3\n", "[1 2; 2 3]", ""},
		{array + "real skew-symmetric\n3 3\n1\n2\n3\n", "[0 -1 -2; 1 0 -3; 2 3 0]", ""},
		{array + "real skew-symmetric\n1 1\n", "[0]", ""},
		{array + "real general\n0 3\n", "0x3", ""},
		{"%%MATRIXMARKET Matrix Array Real Hermitian\n1 1\n5\n", "[5]", ""},
		{coordinate + "real general\n2 2 2\n1 2 0.5\n2 1 -3\n", "[0 1/2; -3 0]", ""},
		{coordinate + "pattern symmetric\n2 2 2\n2 1\n2 2\n", "[0 1; 1 1]", ""},
		{coordinate + "integer skew-symmetric\n2 2 1\n2 1 7\n", "[0 -7; 7 0]", ""},
		{coordinate + "integer symmetric\n2 2 1\n1 2 7\n", "[0 7; 7 0]", ""},
		{coordinate + "real general\n1 2 3\n1 1 1\n1 2 5\n1 1 2\n", "[3 5]", "added up"},
	})
	checkRefusals(t, named("A.mtx"), []refusal{
		{"2 2 1\n1 1 1\n", "banner"},
		{array + "complex general\n1 1\n1 2\n", "complex"},
		{array + "pattern general\n1 1\n", "coordinate form"},
		{array + "real upper\n1 1\n1\n", `"upper"`},
		{array + "real general\n", "size line"},
		{array + "real general\n-1 1\n", `"-1" is not a number of rows`},
		{array + "real general\n2 2\n1\n2\n3\n", "4 entries, but the file ends after 3"},
		{array + "real general\n1 1\n1\n2\n", "A.mtx:4:1: .*more entries"},
		{array + "real symmetric\n2 3\n1\n", "square"},
		{array + "integer general\n1 1\n1.5\n", "not an integer"},
		{coordinate + "real general\n2 2 2\n1 1 1\n", "ends after 1"},
		{coordinate + "real general\n2 2 1\n1 1 1\n2 2 2\n", "more entries"},
		{coordinate + "real general\n2 2 1\n0 1 1\n", "row index"},
		{coordinate + "real general\n2 2 1\n1 3 1\n", "column index"},
		{coordinate + "real general\n2 2 1\n1 1\n", "a value"},
		{coordinate + "real general\n2 2 1\n1 1 1 2\n", "a value"},
		{coordinate + "real general\n2 2 1\n1 1 nan\n", "finite"},
		{coordinate + "real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "twice"},
		{coordinate + "real skew-symmetric\n2 2 1\n1 1 1\n", "diagonal"},
	})
}

func TestDuplicatesAreRoundedOnce(t *testing.T) {
	table, err := matio.Read[float64](t.Context(), strings.NewReader(coordinate+"real general\n1 1 2\n1 1 0.1\n1 1 0.2\n"), nil)
	if err != nil || table.Matrix.At(0, 0) != 0.3 {
		t.Errorf("got %v, %v, want 0.3", table, err)
	}
}

func TestSMS(t *testing.T) {
	checkReadings(t, nil, []reading{
		{"2 2 M\n1 2 5\n2 1 -1/2\n0 0 0\n", "[0 5; -1/2 0]", ""},
		{"0 0 M\n0 0 0", "0x0", ""},
		{"1 2 R\n0 0 0\n", "[0 0]", ""},
	})
	checkRefusals(t, named("A.sms"), []refusal{
		{"2 2\n0 0 0\n", "letter M"},
		{"2 2 M\n1 1 1\n", "truncated"},
		{"2 2 M\n3 1 1\n0 0 0\n", "row index"},
		{"2 2 M\n1 1 1\n1 1 2\n0 0 0\n", "twice"},
		{"2 2 M\n1 1\n0 0 0\n", "a value"},
		{"2 2 M\n0 0 0\n1 1 1\n", "follows"},
	})
}

func Test4ti2(t *testing.T) {
	checkReadings(t, named("A.mat"), []reading{
		{"2 2\n1 2\n3 4\n", square, ""},
		{"2 2\n1 2 3\n4\n", square, ""},
		{"0 5\n", "0x5", ""},
		{"1.0 2.0\n3.0 4.0\n", square, ""},
		{"# Created by Octave\n 1 2\n 3 4\n", square, ""},
	})
	checkRefusals(t, named("A.lat"), []refusal{{"2 2\n1 2\n3\n", "ends after 3"}, {"1 2\n1 2\n3 4\n", "more entries"}})
	checkRefusals(t, named("A.txt"), []refusal{{"2 3\n4 5 6\n7 8 9\n", "ambiguous.*4ti2"}})
	checkReadings(t, nil, []reading{
		{"2 2\n1 2\n3 4\n", "[2 2; 1 2; 3 4]", "read as a row"},
		{"2 3\n1 2 3\n4 5 6\n", "[1 2 3; 4 5 6]", "size of the matrix"},
	})
	checkRefusals(t, &matio.Options{Format: matio.Text}, []refusal{{"2 3\n1 2 3\n4 5 6\n", "entries"}})
}

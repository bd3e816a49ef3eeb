package matrix_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

// places returns a matrix whose entries name their own row and column.
func places(rows, cols int) matrix.Dense[[2]int] {
	return matrix.Build(rows, cols, func(i, j int) [2]int { return [2]int{i, j} })
}

func checkEntries(t rapid.TB, what string, a matrix.Dense[[2]int], rows, cols int, want func(i, j int) [2]int) {
	if a.Rows() != rows || a.Cols() != cols {
		t.Fatalf("%s is %d x %d, want %d x %d", what, a.Rows(), a.Cols(), rows, cols)
	}
	data, stride := a.Raw()
	for i := range rows {
		if row := a.Row(i); len(row) != cols || cap(row) != cols {
			t.Fatalf("%s: row %d has length %d and capacity %d", what, i, len(row), cap(row))
		}
		for j := range cols {
			if a.At(i, j) != want(i, j) || data[i*stride+j] != want(i, j) || a.Col(j)[i] != want(i, j) {
				t.Fatalf("%s: entry (%d, %d) is %v, want %v", what, i, j, a.At(i, j), want(i, j))
			}
		}
	}
}

func TestOperationsOnViews(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		between := func(lo, hi int) int { return rapid.IntRange(lo, hi).Draw(t, "index") }
		rows, cols := between(0, 40), between(0, 20)
		i0, j0 := between(0, rows), between(0, cols)
		m, n := between(0, rows-i0), between(0, cols-j0)
		view := places(rows, cols).View(i0, i0+m, j0, j0+n)
		want := func(i, j int) [2]int { return [2]int{i0 + i, j0 + j} }
		checkEntries(t, "View", view, m, n, want)
		checkEntries(t, "Clone", view.Clone(), m, n, want)
		checkEntries(t, "Pick of all", view.Pick(nil, nil), m, n, want)
		checkEntries(t, "Pick of none", view.Pick([]int{}, nil), 0, n, want)
		checkEntries(t, "Map", matrix.Map(view, func(x [2]int) [2]int { return x }), m, n, want)
		checkEntries(t, "Transpose", view.Transpose(), n, m, func(i, j int) [2]int { return want(j, i) })
		if m > 0 && n > 0 {
			is, js := []int{between(0, m-1), between(0, m-1)}, []int{between(0, n-1), between(0, n-1), 0}
			checkEntries(t, "Pick", view.Pick(is, js), 2, 3, func(i, j int) [2]int { return want(is[i], js[j]) })
		}
	})
}

func TestViewsShareAndCopiesDoNot(t *testing.T) {
	data := []int{1, 2, 0, 3, 4}
	a, err := matrix.Wrap(2, 2, 3, data)
	if err != nil {
		t.Fatal(err)
	}
	a.View(1, 2, 1, 2).Set(0, 0, 40)
	matrix.AsRow(data).Set(0, 0, 10)
	matrix.AsColumn(data).Set(1, 0, 20)
	for _, copied := range []matrix.Dense[int]{a.Clone(), a.Transpose(), a.Pick(nil, nil), matrix.AsRow(a.Col(0))} {
		copied.Set(0, 0, -1)
	}
	if diff := cmp.Diff([]int{10, 20, 0, 3, 40}, data); diff != "" {
		t.Error(diff)
	}
}

func TestOutOfRangePanics(t *testing.T) {
	view := places(4, 4).View(1, 3, 1, 3)
	for name, f := range map[string]func(){
		"column past a view": func() { view.At(0, 2) },
		"row past a view":    func() { view.Row(2) },
		"negative row":       func() { view.Row(-1) },
		"wider view":         func() { view.View(0, 2, 0, 3) },
		"reversed view":      func() { view.View(1, 0, 0, 0) },
		"negative size":      func() { matrix.New[int](-1, 0) },
		"overflowing size":   func() { matrix.New[struct{}](math.MaxInt/2, 4) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			f()
		})
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestConstructorsRefuse(t *testing.T) {
	for want, err := range map[string]error{
		"row 2 has 1 entries, but row 1 has 2":                   errorOf(matrix.Ints([][]int64{{1, 2}, {3}})),
		"row 2 has 2 entries, but row 1 has 1":                   errorOf(matrix.Rats([][]int64{{1}, {2, 3}})),
		"row 2 has 0 entries, but row 1 has 1":                   errorOf(matrix.Parse("1", "")),
		`row 1, column 2: "x" is not a number`:                   errorOf(matrix.Parse("1 x")),
		`row 2, column 1: "1/0" has a zero denominator`:          errorOf(matrix.Parse("1", "1/0")),
		"no matrix is 2 x 3 with stride 2":                       errorOf(matrix.Wrap(2, 3, 2, make([]int, 9))),
		"4 entries are too few for a 2 x 2 matrix with stride 3": errorOf(matrix.Wrap(2, 2, 3, make([]int, 4))),
		"entry 2 of row 1 is NaN":                                errorOf(matrix.Exact(matrix.AsRow([]float64{1, math.NaN()}))),
	} {
		if !errors.Is(err, abs.ErrInvalid) || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for _, row := range []string{"1,234", "1 2\n3 4", "1 2; 3 4", "1 , 2", "1e9999999999"} {
		if a, err := matrix.Parse(row); !errors.Is(err, abs.ErrInvalid) {
			t.Errorf("%q: got %v, %v", row, a, err)
		}
	}
}

func TestConstructorsAgree(t *testing.T) {
	rows := [][]int64{{1, -2}, {0, math.MinInt64}}
	ints, _ := matrix.Ints(rows)
	rats, _ := matrix.Rats(rows)
	plain, _ := matrix.FromRows(rows)
	parsed, _ := matrix.Parse("01, −2", " 0/3\t-0x1p63\n")
	exact, _ := matrix.Exact(matrix.Map(plain, func(x int64) float64 { return float64(x) }))
	rows[0][0] = 7
	for _, got := range []string{ints.String(), rats.String(), plain.String(), parsed.String(), exact.String()} {
		if want := "[1 -2; 0 -9223372036854775808]"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := matrix.AsRow(matrix.IntVector(1, -2)).String() + matrix.AsColumn(matrix.RatVector(3, 4)).String(); got != "[1 -2][3; 4]" {
		t.Error(got)
	}
	if empty, err := matrix.Parse(); err != nil || empty.Rows() != 0 || (matrix.Dense[*big.Rat]{}).String() != "[]" {
		t.Error(empty, err)
	}
}

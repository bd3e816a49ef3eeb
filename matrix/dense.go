// Package matrix holds the dense matrix type that all of Abaffian takes and returns.
package matrix

import (
	"fmt"
	"strings"

	"github.com/abaffian/abaffian/internal/check"
)

// Dense is a row-major matrix. Like a slice it is a small value that refers to
// its entries: copies and views share them, and an index out of range panics.
// Either dimension may be zero, and the zero value is the 0 x 0 matrix.
type Dense[T any] struct {
	data               []T
	rows, cols, stride int
}

// New returns a matrix of T's zero values. For a pointer type those are nil,
// and each must be set before the matrix is used; [Build] does both at once.
// Like make, New panics on a negative size.
func New[T any](rows, cols int) Dense[T] {
	if rows < 0 || cols < 0 || (cols > 0 && rows*cols/cols != rows) {
		panic(fmt.Sprintf("matrix: size %d x %d out of range", rows, cols))
	}
	return Dense[T]{make([]T, rows*cols), rows, cols, cols}
}

// Build returns the matrix whose entry (i, j) is entry(i, j), called row by row.
func Build[T any](rows, cols int, entry func(i, j int) T) Dense[T] {
	a := New[T](rows, cols)
	for i := range rows {
		for j := range cols {
			a.data[i*cols+j] = entry(i, j)
		}
	}
	return a
}

// Wrap views data as a matrix whose row i starts at data[i*stride]. Nothing is copied.
func Wrap[T any](rows, cols, stride int, data []T) (Dense[T], error) {
	if rows < 0 || cols < 0 || stride < cols {
		return Dense[T]{}, check.Invalidf("no matrix is %d x %d with stride %d", rows, cols, stride)
	}
	if rows == 0 || cols == 0 {
		return Dense[T]{rows: rows, cols: cols}, nil
	}
	if len(data) < cols || (len(data)-cols)/stride < rows-1 {
		return Dense[T]{}, check.Invalidf("%d entries are too few for a %d x %d matrix with stride %d",
			len(data), rows, cols, stride)
	}
	return Dense[T]{data[:(rows-1)*stride+cols], rows, cols, stride}, nil
}

// AsRow views v as a matrix of one row.
func AsRow[T any](v []T) Dense[T] { return Dense[T]{v, 1, len(v), len(v)} }

// AsColumn views v as a matrix of one column.
func AsColumn[T any](v []T) Dense[T] { return Dense[T]{v, len(v), 1, 1} }

// Rows returns the number of rows.
func (a Dense[T]) Rows() int { return a.rows }

// Cols returns the number of columns.
func (a Dense[T]) Cols() int { return a.cols }

// At returns entry (i, j), counted from 0.
func (a Dense[T]) At(i, j int) T { return a.Row(i)[j] }

// Set replaces entry (i, j).
func (a Dense[T]) Set(i, j int, x T) { a.Row(i)[j] = x }

// Row returns row i itself: writing to it changes the matrix.
func (a Dense[T]) Row(i int) []T {
	if uint(i) >= uint(a.rows) {
		panic("matrix: row index out of range")
	}
	start := i * a.stride
	return a.data[start : start+a.cols : start+a.cols]
}

// Col returns the entries of column j in a new slice.
func (a Dense[T]) Col(j int) []T {
	column := make([]T, a.rows)
	for i := range column {
		column[i] = a.At(i, j)
	}
	return column
}

// Raw returns the storage, in which entry (i, j) is data[i*stride+j].
func (a Dense[T]) Raw() (data []T, stride int) { return a.data, a.stride }

// View returns rows [i0, i1) and columns [j0, j1), sharing their storage.
func (a Dense[T]) View(i0, i1, j0, j1 int) Dense[T] {
	if i0 < 0 || i1 < i0 || i1 > a.rows || j0 < 0 || j1 < j0 || j1 > a.cols {
		panic("matrix: view out of range")
	}
	if i0 == i1 || j0 == j1 {
		return Dense[T]{rows: i1 - i0, cols: j1 - j0}
	}
	return Dense[T]{a.data[i0*a.stride+j0 : (i1-1)*a.stride+j1], i1 - i0, j1 - j0, a.stride}
}

// Clone returns a matrix with storage of its own. As with slices.Clone,
// pointer entries still point to the same numbers.
func (a Dense[T]) Clone() Dense[T] {
	c := New[T](a.rows, a.cols)
	for i := range a.rows {
		copy(c.Row(i), a.Row(i))
	}
	return c
}

// Transpose returns the transpose, in storage of its own.
func (a Dense[T]) Transpose() Dense[T] {
	const band = 16 // rows read together, so that each cache line written is filled at once
	t := New[T](a.cols, a.rows)
	for i0 := 0; i0 < a.rows; i0 += band {
		i1 := min(i0+band, a.rows)
		for j := range a.cols {
			out := t.data[j*a.rows+i0 : j*a.rows+i1]
			for k := range out {
				out[k] = a.data[(i0+k)*a.stride+j]
			}
		}
	}
	return t
}

// Pick returns the given rows and columns in the given order, in storage of
// its own. A nil list stands for all of them; an empty one for none.
func (a Dense[T]) Pick(rows, cols []int) Dense[T] {
	m, n := a.rows, a.cols
	if rows != nil {
		m = len(rows)
	}
	if cols != nil {
		n = len(cols)
	}
	picked := New[T](m, n)
	for i := range m {
		source := i
		if rows != nil {
			source = rows[i]
		}
		from, to := a.Row(source), picked.Row(i)
		if cols == nil {
			copy(to, from)
		}
		for k, j := range cols {
			to[k] = from[j]
		}
	}
	return picked
}

// String prints the matrix as [1 2; 3/4 5].
func (a Dense[T]) String() string {
	rows := make([]string, a.rows)
	for i := range rows {
		words := make([]string, a.cols)
		for j, x := range a.Row(i) {
			words[j] = format(x)
		}
		rows[i] = strings.Join(words, " ")
	}
	return "[" + strings.Join(rows, "; ") + "]"
}

package report

import (
	"cmp"
	"context"
	"io"
	"math/big"

	"github.com/cockroachdb/apd/v3"

	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

// Scalar is a type of number. A string is one that is already spelled.
type Scalar interface {
	*big.Rat | *big.Int | float64 | *big.Float | *apd.Decimal | string
}

// Grid is a number, a vector or a matrix of any [Scalar] type.
type Grid struct {
	shape      shape
	rows, cols int
	at         func(i, j int) any
	entries    any // the matrix.Dense
	exact      bool
	brief      int
	header     []string
	labels     []string
}

type shape int

const (
	single shape = iota
	column
	keyed // a column that JSON holds as an object
	table
)

// Number returns x as a value.
func Number[T Scalar](x T) Grid { return newGrid(single, matrix.AsColumn([]T{x})) }

// Vector returns v as a value. In a matrix file it is a column.
func Vector[T Scalar](v []T) Grid { return newGrid(column, matrix.AsColumn(v)) }

// Named returns a vector that JSON holds as an object, with a name for each entry.
func Named[T Scalar](names []string, v []T) Grid {
	return newGrid(keyed, matrix.AsColumn(v)).Titled(nil, names)
}

// Matrix returns a as a value.
func Matrix[T Scalar](a matrix.Dense[T]) Grid { return newGrid(table, a) }

func newGrid[T Scalar](s shape, a matrix.Dense[T]) Grid {
	return Grid{shape: s, rows: a.Rows(), cols: a.Cols(), entries: a, at: func(i, j int) any { return a.At(i, j) }}
}

// Exact returns g exempt from rounding, as a certificate must be to prove anything.
func (g Grid) Exact() Grid {
	g.exact = true
	return g
}

// Brief returns g rounded to a few digits, unless the style asks for a number of its own.
func (g Grid) Brief(digits int) Grid {
	g.brief = digits
	return g
}

// Titled returns g with names for its columns and for its rows. Either may be nil.
func (g Grid) Titled(header, labels []string) Grid {
	g.header, g.labels = header, labels
	return g
}

// Titles returns the names of the columns and of the rows.
func (g Grid) Titles() (header, labels []string) { return g.header, g.labels }

// IsEmpty reports whether g has no entries.
func (g Grid) IsEmpty() bool { return g.rows == 0 || g.cols == 0 }

func (g Grid) digits(style Style) int {
	if g.exact {
		return 0
	}
	return cmp.Or(style.Digits, g.brief)
}

// Export writes g in a matrix format.
func (g Grid) Export(ctx context.Context, w io.Writer, style Style, opts matio.WriteOptions) error {
	opts.Header, opts.Labels = g.header, g.labels
	s := speller{digits: g.digits(style)}
	if s.digits == 0 {
		switch a := g.entries.(type) {
		case matrix.Dense[*big.Rat]:
			return matio.Write(ctx, w, a, &opts)
		case matrix.Dense[*big.Int]:
			return matio.Write(ctx, w, a, &opts)
		case matrix.Dense[float64]:
			return matio.Write(ctx, w, a, &opts)
		}
	}
	return matio.Write(ctx, w, matrix.Build(g.rows, g.cols, func(i, j int) string { return s.spell(g.at(i, j)) }), &opts)
}

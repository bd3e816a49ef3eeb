// Package compare teaches go-cmp about exact numbers and matrices. It is apart
// from abaffiantest so that the tests of the packages below that one can use it.
package compare

import (
	"math/big"

	"github.com/google/go-cmp/cmp"

	"github.com/abaffian/abaffian/matrix"
)

// Options is abaffiantest.Comparers.
func Options() cmp.Options {
	return cmp.Options{
		byValue[big.Int](), byValue[big.Rat](), byValue[big.Float](),
		byEntries[*big.Int](), byEntries[*big.Rat](), byEntries[*big.Float](), byEntries[float64](),
	}
}

func byValue[T any, P interface {
	*T
	Cmp(*T) int
}]() cmp.Option {
	return cmp.Comparer(func(x, y P) bool {
		if x == nil || y == nil {
			return x == y
		}
		return x.Cmp(y) == 0
	})
}

type entries[T any] struct {
	Cols int
	Rows [][]T
}

func byEntries[T any]() cmp.Option {
	return cmp.Transformer("Entries", func(a matrix.Dense[T]) entries[T] {
		rows := make([][]T, a.Rows())
		for i := range rows {
			rows[i] = append(rows[i], a.Row(i)...)
		}
		return entries[T]{a.Cols(), rows}
	})
}

// Package abaffiantest helps Go tests compare exact numbers and matrices.
package abaffiantest

import (
	"math/big"

	"github.com/google/go-cmp/cmp"

	"github.com/abaffian/abaffian/matrix"
)

// Comparers returns the options with which go-cmp compares *big.Int, *big.Rat
// and *big.Float by value, and matrices of those or of float64 by shape and entries.
func Comparers() cmp.Options {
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

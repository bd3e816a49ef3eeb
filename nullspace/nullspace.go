// Package nullspace finds bases of the solutions of A x = 0, over the rationals
// and over the integers.
//
// The two differ: a rational basis with its denominators cleared usually misses
// integer solutions. [Integer] gives a basis of all of them, [Saturate] completes
// vectors that miss some, and [Check] tells whether they do. Vectors are rows,
// and every result is proved.
package nullspace

import (
	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Options adjusts a computation. nil means the defaults.
type Options struct {
	// Left asks for the y with y A = 0, in place of the x with A x = 0.
	Left bool
	// NoReduce makes Integer and Saturate skip LLL. Their entries can then be
	// as long as a determinant.
	NoReduce bool
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

// Space is a null space.
type Space[T any] struct {
	// Basis has the basis vectors as its rows.
	Basis matrix.Dense[T]
	// Rank is the rank of A.
	Rank int
}

// equations checks A, and returns the matrix whose right null space is wanted.
func equations[T any](a matrix.Dense[*T], o Options) (matrix.Dense[*T], error) {
	err := check.Matrix[T]("A", a)
	if o.Left {
		a = a.Transpose()
	}
	return a, err
}

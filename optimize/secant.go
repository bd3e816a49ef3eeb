package optimize

import (
	"cmp"
	"context"
	"errors"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// SecantOptions adjusts SecantUpdate. nil means the defaults.
type SecantOptions struct {
	// Pattern is symmetric, and true where an entry may be other than zero. The
	// default is the diagonal and the entries of B that are not zero.
	Pattern matrix.Dense[bool]
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called after each equation.
	Progress func(abs.Progress)
}

// Update is the answer of SecantUpdate.
type Update[T Number] struct {
	// B is the updated matrix.
	B matrix.Dense[T]
}

// SecantUpdate returns the matrix nearest to the symmetric B, in the Frobenius
// norm, among those that are symmetric, keep to the pattern, and map s to y. If
// there is none, the error is an *abs.NoSolutionError[T] for abs.ErrInconsistent,
// with a weight for each entry of y.
//
// The unknowns are the k entries of the pattern's upper triangle, and formula
// (10) gives all solutions of the n secant equations. Huang's method, started
// from B and weighted as the norm is, picks the nearest in O(n^2 k) operations.
func SecantUpdate[T Number](ctx context.Context, b matrix.Dense[T], s, y []T, opts *SecantOptions) (*Update[T], error) {
	options := check.OrDefault(opts)
	o := newSpace[T](len(s), options.Threads)
	b, err := o.symmetric("B", b)
	if err = cmp.Or(err, check.Length("y", len(y), o.n), o.Check("s", s), o.Check("y", y)); err != nil {
		return nil, err
	}
	cells, err := upperCells(o, b, options.Pattern)
	if err != nil {
		return nil, err
	}
	old := make([]T, len(cells))
	for k, c := range cells {
		old[k] = b.At(c.i, c.j)
	}
	solver, err := abs.New[T](o.Scalars, len(cells), &abs.Options[T]{
		X1: old, Threads: options.Threads,
		W: func(_ int, a, _ []T) []T {
			for k, c := range cells {
				if c.i == c.j { // the norm counts the others twice
					a[k] = o.Add(a[k], a[k])
				}
			}
			return a
		},
	})
	if err != nil {
		return nil, err
	}
	for row := range o.n {
		a := o.Vector(len(cells))
		for k, c := range cells {
			if c.i == row || c.j == row {
				a[k] = s[c.i+c.j-row]
			}
		}
		if _, err := solver.Add(ctx, a, y[row]); err != nil {
			if refusal, ok := errors.AsType[*abs.NoSolutionError[T]](err); ok {
				refusal.Certificate = append(refusal.Certificate, o.Detach(o.Vector(o.n-row-1))...)
			}
			return nil, err
		}
		if options.Progress != nil {
			options.Progress(abs.Progress{Stage: "equations", Done: row + 1, Total: o.n})
		}
	}
	updated, entries := o.Zeros(o.n, o.n), solver.X()
	if o.IndexInvalid(entries) >= 0 {
		return nil, errOverflow
	}
	for k, c := range cells {
		updated.Set(c.i, c.j, entries[k])
		updated.Set(c.j, c.i, entries[k])
	}
	return &Update[T]{o.DetachMatrix(updated)}, nil
}

type cell struct{ i, j int }

func upperCells[T any](o *space[T], b matrix.Dense[T], pattern matrix.Dense[bool]) ([]cell, error) {
	if !isSet(pattern) {
		pattern = matrix.Build(o.n, o.n, func(i, j int) bool { return i == j || o.Sign(b.At(i, j)) != 0 })
	}
	if pattern.Rows() != o.n || pattern.Cols() != o.n {
		return nil, check.Invalidf("the pattern is %d x %d, but B is %d x %[3]d", pattern.Rows(), pattern.Cols(), o.n)
	}
	var cells []cell
	for i := range o.n {
		for j := i; j < o.n; j++ {
			switch {
			case pattern.At(i, j) != pattern.At(j, i):
				return nil, check.Invalidf("the pattern is not symmetric in row %d, column %d", i+1, j+1)
			case pattern.At(i, j):
				cells = append(cells, cell{i, j})
			case o.Sign(b.At(i, j)) != 0:
				return nil, check.Invalidf("B has an entry outside the pattern in row %d, column %d", i+1, j+1)
			}
		}
	}
	return cells, nil
}

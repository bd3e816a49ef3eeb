package abs

import (
	"context"

	"github.com/abaffian/abaffian/matrix"
)

// Factorization is the implicit factorization V^T A P = L. The matrices have a
// column for each independent step, in order.
type Factorization[T any] struct {
	// V holds the scaling vectors: unit vectors in the basic class.
	V matrix.Dense[T]
	// W holds the parameters w, and P the search vectors.
	W, P matrix.Dense[T]
	// L is lower triangular and nonsingular.
	L matrix.Dense[T]
	// Inverse is P L^-1 V^T, formula (9): the inverse of a nonsingular A, and
	// otherwise a matrix X with A X A = A. It is left empty over the integers.
	Inverse matrix.Dense[T]
}

// Factor runs the iteration on A, step by step, and returns its factorization.
func Factor[T any](ctx context.Context, arithmetic Arithmetic[T], a matrix.Dense[T], opts *Options[T]) (*Factorization[T], error) {
	var watched Options[T]
	if opts != nil {
		watched = *opts
	}
	var steps []Step[T]
	observer := watched.Observer
	watched.LowMemory, watched.Observer = true, func(step Step[T]) {
		if step.Outcome == Independent {
			steps = append(steps, step)
		}
		if observer != nil {
			observer(step)
		}
	}
	s, err := New(arithmetic, a.Cols(), &watched)
	if err != nil {
		return nil, err
	}
	if err := s.AddAll(ctx, a, s.ops.Vector(a.Rows())); err != nil {
		return nil, err
	}

	o, rank := s.ops.Until(ctx), len(steps)
	v, w, p := o.Zeros(rank, a.Rows()), o.Zeros(rank, s.n), o.Zeros(rank, s.n)
	l := o.Zeros(rank, rank)
	for i, step := range steps {
		if copy(v.Row(i), step.V); step.V == nil {
			v.Set(i, step.Index, o.One)
		}
		copy(w.Row(i), step.W)
		copy(p.Row(i), step.P)
		copy(l.Row(i), o.MulVec(s.team, p.View(0, i+1, 0, s.n), step.A))
	}
	f := &Factorization[T]{V: v.Transpose(), W: w.Transpose(), P: p.Transpose(), L: l}
	if o.IsField() {
		// Forward substitution turns V^T into L^-1 V^T.
		for i := 0; i < rank && ctx.Err() == nil; i++ {
			o.SubProduct(s.team, matrix.AsRow(v.Row(i)), l.View(i, i+1, 0, i), v.View(0, i, 0, v.Cols()))
			o.Divide(v.Row(i), l.At(i, i))
		}
		f.Inverse = o.Product(s.team, f.P, v)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for _, m := range []matrix.Dense[T]{f.V, f.W, f.P, f.L, f.Inverse} {
		o.DetachMatrix(m)
	}
	return f, nil
}

package abs

import (
	"math/rand/v2"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// Operator is a matrix known only by its products with vectors. Its functions
// get a y that is zero, and may neither change x nor keep x or y.
type Operator[T any] struct {
	Rows, Cols int
	// Apply sets y = A x.
	Apply func(y, x []T)
	// ApplyTranspose sets y = A^T x. Only Craig's method needs it.
	ApplyTranspose func(y, x []T)
}

// system is the A of an Iterate: a matrix, or else an operator.
type system[T any] struct {
	Operator[T]
	entries matrix.Dense[T]
	dense   bool

	ops  algebra.Ops[T]
	team *parallel.Team
	// norm is the largest absolute row sum in a rounded arithmetic, estimated for an operator.
	norm T
}

// times sets y = A x.
func (a *system[T]) times(y, x []T) error {
	if !a.dense {
		return a.call(a.Apply, y, x)
	}
	copy(y, a.ops.MulVec(a.team, a.entries, x))
	return nil
}

// transposeTimes sets y = A^T x.
func (a *system[T]) transposeTimes(y, x []T) error {
	if !a.dense {
		return a.call(a.ApplyTranspose, y, x)
	}
	copy(y, a.ops.VecMul(a.team, x, a.entries))
	return nil
}

func (a *system[T]) hasTranspose() bool { return a.dense || a.ApplyTranspose != nil }

// call runs a caller's function, which may change big numbers in place.
func (a *system[T]) call(apply func(y, x []T), y, x []T) error {
	o := &a.ops
	if !o.Tuned {
		x = o.Copy(x)
	}
	o.Clear(y)
	apply(o.Detach(y), x)
	if err := o.Check("the operator's product", y); err != nil {
		if o.IndexInvalid(x) >= 0 {
			return errOverflow
		}
		return err
	}
	o.Detach(y)
	return nil
}

// inspect refuses an A that does not suit the method, and measures it.
// Definiteness is left to the steps.
func (a *system[T]) inspect(method Method, r recipe) error {
	if r.demand >= squareMatrix && a.Rows != a.Cols {
		return check.Invalidf("%s needs a square matrix, but A is %d x %d", method, a.Rows, a.Cols)
	}
	a.norm = a.ops.Zero
	if a.dense {
		return a.inspectEntries(method, r)
	}
	switch {
	case a.Apply == nil:
		return check.Invalidf("the operator has no Apply")
	case r.source == unitVectors:
		return check.Invalidf("%s needs the entries of A, not an operator", method)
	case r.subclass == optimallyStable && a.ApplyTranspose == nil:
		return check.Invalidf("%s needs the operator's ApplyTranspose", method)
	}
	return a.inspectProducts(method, r)
}

func (a *system[T]) inspectEntries(method Method, r recipe) error {
	o, at := &a.ops, a.entries.At
	slack := epsilons(o, 2*(a.Cols+8))
	for i := range a.Rows {
		if o.Rounds {
			a.norm = larger(o, a.norm, o.SumAbs(a.entries.Row(i)))
		}
		if method == GaussSeidel && o.Sign(at(i, i)) == 0 {
			return check.Invalidf("%s needs a diagonal without zeros, but row %d has one", method, i+1)
		}
		for j := 0; j < i && r.demand >= symmetricMatrix; j++ {
			gap := o.Sub(at(i, j), at(j, i))
			if o.Sign(gap) != 0 && o.CmpAbs(gap, o.Mul(slack, o.MaxAbs([]T{at(i, j), at(i, i), at(j, j)}))) > 0 {
				return check.Invalidf("%s needs a symmetric matrix, but row %d, column %d of A is %v and row %d, column %d is %v",
					method, i+1, j+1, at(i, j), j+1, i+1, at(j, i))
			}
		}
	}
	if !o.Valid(a.norm) {
		return errOverflow
	}
	return nil
}

// inspectProducts tries an operator on pseudo-random u and x. If u (A x) is not
// x (B u), then B is not the transpose of A.
func (a *system[T]) inspectProducts(method Method, r recipe) error {
	const spread = 1024
	o, rng := &a.ops, rand.New(rand.NewPCG(1, 1))
	random := func(n int) []T {
		return matrix.Build(1, n, func(_, _ int) T {
			return o.Div(o.FromInt((spread+rng.Int64N(spread))*(1-2*rng.Int64N(2))), o.FromInt(2*spread))
		}).Row(0)
	}
	x, ax := random(a.Cols), make([]T, a.Rows)
	if err := a.times(ax, x); err != nil {
		return err
	}
	a.norm = o.MaxAbs(ax)

	transpose, complaint := a.times, "%s needs a symmetric matrix, and the operator is not symmetric"
	if r.subclass == optimallyStable {
		transpose, complaint = a.transposeTimes, "%s needs the transpose, and ApplyTranspose is not that of Apply"
	} else if r.demand < symmetricMatrix {
		return nil
	}
	u, bu := random(a.Rows), make([]T, a.Cols)
	if err := transpose(bu, u); err != nil {
		return err
	}
	gap := o.Sub(o.Dot(u, ax), o.Dot(x, bu))
	if !withinHalfTheDigits(o, gap, o.Add(o.SumAbs(ax), o.SumAbs(bu))) {
		return check.Invalidf(complaint, method)
	}
	return nil
}

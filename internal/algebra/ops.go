// Package algebra turns an arithmetic on scalars into operations on rows and
// blocks. Go does not inline a type parameter's methods, so an arithmetic that
// wants speed supplies Kernels; any other gets plain loops.
package algebra

import (
	"context"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// Scalars has the methods of abs.Arithmetic, which documents them.
type Scalars[T any] interface {
	FromInt(n int64) T
	Clone(x T) T
	Valid(x T) bool
	Add(x, y T) T
	Sub(x, y T) T
	Mul(x, y T) T
	Quo(x, y T) (T, bool)
	Sign(x T) int
	CmpAbs(x, y T) int
	Epsilon() T
}

// Kernels is the optional fast form of an arithmetic whose T holds no pointers.
type Kernels[T any] interface {
	// SubProduct sets C -= A B.
	SubProduct(team *parallel.Team, c, a, b matrix.Dense[T])
	// SubProductT sets C -= A B^T.
	SubProductT(team *parallel.Team, c, a, b matrix.Dense[T])
	// SubTProduct sets C -= A^T B.
	SubTProduct(team *parallel.Team, c, a, b matrix.Dense[T])
	// Dot returns the inner product.
	Dot(x, y []T) T
	// AddScaled sets y += alpha x.
	AddScaled(y []T, alpha T, x []T)
	// Divide sets x /= d and reports true, or leaves x alone if d does not divide it.
	Divide(x []T, d T) bool
	// IndexMaxAbs returns the first largest entry's index, or -1 if there is none.
	IndexMaxAbs(x []T) int
	// IndexInvalid returns the index of the first entry that is not Valid, or -1.
	IndexInvalid(x []T) int
}

// Ops is an arithmetic with all its operations. Entries are replaced, never
// changed in place, so vectors may share them.
type Ops[T any] struct {
	Scalars[T]
	Kernels[T]
	Zero, One T
	// Rounds is set when the arithmetic is not exact.
	Rounds bool
	// Tuned is set when the arithmetic brought its own kernels.
	Tuned bool
}

// New completes an arithmetic.
func New[T any](scalars Scalars[T]) Ops[T] {
	o := Ops[T]{Scalars: scalars, Zero: scalars.FromInt(0), One: scalars.FromInt(1)}
	o.Rounds = scalars.Sign(scalars.Epsilon()) != 0
	if o.Kernels, o.Tuned = scalars.(Kernels[T]); !o.Tuned {
		o.Kernels = loops[T]{scalars, context.Background()}
	}
	return o
}

// Until returns operations whose slow products stop short once ctx is done.
// The caller must check ctx before it trusts their results.
func (o Ops[T]) Until(ctx context.Context) Ops[T] {
	if !o.Tuned {
		o.Kernels = loops[T]{o.Scalars, ctx}
	}
	return o
}

// IsField reports whether every division is possible, as it is not in the integers.
func (o *Ops[T]) IsField() bool {
	_, divides := o.Quo(o.One, o.FromInt(2))
	return divides
}

// Check refuses a vector that holds anything but numbers.
func (o *Ops[T]) Check(name string, x []T) error {
	if j := o.IndexInvalid(x); j >= 0 {
		return check.Invalidf("entry %d of %s is %v, not a finite number", j+1, name, x[j])
	}
	return nil
}

// CheckMatrix refuses a matrix that holds anything but numbers.
func (o *Ops[T]) CheckMatrix(name string, a matrix.Dense[T]) error {
	for i := range a.Rows() {
		if j := o.IndexInvalid(a.Row(i)); j >= 0 {
			return check.Invalidf("row %d, column %d of %s is %v, not a finite number", i+1, j+1, name, a.At(i, j))
		}
	}
	return nil
}

// Neg returns -x.
func (o *Ops[T]) Neg(x T) T { return o.Sub(o.Zero, x) }

// Abs returns |x|, which may be x itself.
func (o *Ops[T]) Abs(x T) T {
	if o.Sign(x) < 0 {
		return o.Neg(x)
	}
	return x
}

// Div returns x / y in a field.
func (o *Ops[T]) Div(x, y T) T {
	q, _ := o.Quo(x, y)
	return q
}

// MaxAbs returns the largest absolute value in x, or zero.
func (o *Ops[T]) MaxAbs(x []T) T {
	if len(x) == 0 {
		return o.Zero
	}
	return o.Abs(x[o.IndexMaxAbs(x)])
}

// SumAbs returns the sum of the absolute values in x.
func (o *Ops[T]) SumAbs(x []T) T {
	sum := o.Zero
	for _, v := range x {
		sum = o.Add(sum, o.Abs(v))
	}
	return sum
}

// Clear sets every entry to zero.
func (o *Ops[T]) Clear(x []T) {
	if o.Tuned {
		clear(x)
		return
	}
	for i := range x {
		x[i] = o.Zero
	}
}

// Negate sets x = -x.
func (o *Ops[T]) Negate(x []T) {
	for i, v := range x {
		x[i] = o.Neg(v)
	}
}

// Detach gives each entry memory of its own and returns x. Whatever crosses
// between a caller and a solver goes through it.
func (o *Ops[T]) Detach(x []T) []T {
	if !o.Tuned {
		for i, v := range x {
			x[i] = o.Clone(v)
		}
	}
	return x
}

// DetachMatrix is Detach for a matrix.
func (o *Ops[T]) DetachMatrix(a matrix.Dense[T]) matrix.Dense[T] {
	for i := range a.Rows() {
		o.Detach(a.Row(i))
	}
	return a
}

// Copy returns a detached copy of x.
func (o *Ops[T]) Copy(x []T) []T { return o.Detach(append(make([]T, 0, len(x)), x...)) }

// Zeros returns a zero matrix.
func (o *Ops[T]) Zeros(rows, cols int) matrix.Dense[T] {
	a := matrix.New[T](rows, cols)
	if data, _ := a.Raw(); !o.Tuned {
		o.Clear(data)
	}
	return a
}

// Vector returns a zero vector.
func (o *Ops[T]) Vector(n int) []T { return o.Zeros(1, n).Row(0) }

// Unit returns the k-th unit vector.
func (o *Ops[T]) Unit(n, k int) []T {
	e := o.Vector(n)
	e[k] = o.One
	return e
}

// Identity returns the identity matrix.
func (o *Ops[T]) Identity(n int) matrix.Dense[T] {
	a := o.Zeros(n, n)
	for i := range n {
		a.Set(i, i, o.One)
	}
	return a
}

// Product returns A B.
func (o *Ops[T]) Product(team *parallel.Team, a, b matrix.Dense[T]) matrix.Dense[T] {
	c := o.Zeros(a.Rows(), b.Cols())
	o.SubProduct(team, c, a, b)
	return o.negated(c)
}

// ProductT returns A B^T.
func (o *Ops[T]) ProductT(team *parallel.Team, a, b matrix.Dense[T]) matrix.Dense[T] {
	c := o.Zeros(a.Rows(), b.Rows())
	o.SubProductT(team, c, a, b)
	return o.negated(c)
}

// TProduct returns A^T B.
func (o *Ops[T]) TProduct(team *parallel.Team, a, b matrix.Dense[T]) matrix.Dense[T] {
	c := o.Zeros(a.Cols(), b.Cols())
	o.SubTProduct(team, c, a, b)
	return o.negated(c)
}

// MulVec returns A x.
func (o *Ops[T]) MulVec(team *parallel.Team, a matrix.Dense[T], x []T) []T {
	return o.ProductT(team, matrix.AsRow(x), a).Row(0)
}

// VecMul returns y^T A.
func (o *Ops[T]) VecMul(team *parallel.Team, y []T, a matrix.Dense[T]) []T {
	return o.Product(team, matrix.AsRow(y), a).Row(0)
}

func (o *Ops[T]) negated(c matrix.Dense[T]) matrix.Dense[T] {
	data, _ := c.Raw()
	if floats, ok := any(data).([]float64); ok {
		for i, v := range floats {
			floats[i] = 0 - v // not -v, which turns 0 into -0
		}
	} else {
		o.Negate(data)
	}
	return c
}

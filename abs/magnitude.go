package abs

import "github.com/abaffian/abaffian/internal/algebra"

// epsilons returns count times Epsilon, which is zero in an exact arithmetic.
func epsilons[T any](o *algebra.Ops[T], count int) T {
	return o.Mul(o.FromInt(int64(count)), o.Epsilon())
}

// larger returns the one of x and y that is larger in size.
func larger[T any](o *algebra.Ops[T], x, y T) T {
	if o.CmpAbs(x, y) < 0 {
		return y
	}
	return x
}

// withinHalfTheDigits reports whether |x| <= sqrt(Epsilon) |size|.
func withinHalfTheDigits[T any](o *algebra.Ops[T], x, size T) bool {
	if o.Sign(x) == 0 || o.Sign(size) == 0 {
		return o.Sign(x) == 0
	}
	ratio := o.Div(x, size)
	return o.Valid(ratio) && o.CmpAbs(o.Mul(ratio, ratio), o.Epsilon()) <= 0
}

// Package optimize minimizes a function under linear constraints, by the
// feasible direction methods of section 6 of the review.
//
// With H the Abaffian of the constraints that are held as equations, every
// step is formulas (18) and (19),
//
//	x = x - alpha H^T Q H grad f,
//
// and a [Method] is a choice of H_1, W and Q. A constraint that stops a step
// joins H, and one whose multiplier has the wrong sign leaves it, each in
// O(n^2) operations.
//
// [Minimize] takes a smooth function, and [Quadratic] a convex quadratic one,
// in float64 or exactly. [SecantUpdate] is the quasi-Newton update of a sparse
// symmetric matrix.
//
// Unless the input is invalid, an error comes with a [Result] that holds the
// best point so far. It matches one of these under errors.Is:
//
//	abs.ErrInfeasible     with Farkas's certificate in an *abs.NoSolutionError[T]
//	abs.ErrUnbounded      with a feasible ray in an *abs.NoSolutionError[T]
//	abs.ErrNotFinite      a callback gave a NaN or an infinity
//	abs.ErrNoConvergence  the steps were used up, or no step lowers f
//	abs.ErrBreakdown      a number overflowed
//
// or it is the error of the context or of the problem's Status.
package optimize

// Package floating does linear algebra in rounded arithmetic, for matrices of
// any shape and rank: in float64 on all cores, and in *big.Float or
// *apd.Decimal at any precision. The type of the matrix chooses among them.
//
// The rank is decided on a copy of A whose rows and columns are balanced, so
// it does not depend on their units. "Least squares", "least norm" and
// "nearest" always mean the Euclidean norm in the caller's units. Each solution
// comes with its residual and a condition estimate, and where the precision
// cannot decide, the error says so and matches abs.ErrLimit.
package floating

// Package egervary tests Egervary's claim about integer null spaces.
//
// His algorithm is the Diophantine ABS iteration on A x = 0 from H = I. The n
// rows of its last Abaffian H generate all integer null vectors, and he claimed
// that any n - rank independent rows are a basis. That is false, and so is the
// weaker claim that some are.
//
// The integer relations among the rows of H are the combinations of the
// parameters w. So with those as the rows of W, deleting the rows J of H leaves
// a sublattice of index |det W[:, J]|, and a basis exactly when that is 1.
//
// [Run] gives H and W, from which [Index], [Subsets] and [Decide] answer for one
// matrix. [Search] finds counterexamples, [Shrink] makes one small, and [Verify] checks one.
package egervary

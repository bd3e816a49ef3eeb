// Package integer solves linear Diophantine systems, A x = b in whole numbers,
// and congruences modulo any number.
//
// [Solve] gives every solution: a small one, and an LLL-reduced basis of all
// integer null vectors. It takes any shape and rank, and hundreds of equations.
// [SolveModulo] gives every solution of a system of congruences, and [GCD] the
// greatest common divisor of many numbers with small multipliers.
//
// Every result is proved. A "no" is an *abs.NoSolutionError[*big.Rat] with its certificate.
package integer

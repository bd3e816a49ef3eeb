// Package abs is the scaled ABS algorithm, written once for every arithmetic.
//
// An ABS method takes the equations a_i x = b_i one at a time. It keeps a
// solution x of those taken so far and a matrix H, the Abaffian, whose rows
// span what is still free:
//
//	s = H a_i                       zero: the equation is redundant or incompatible
//	p = H^T z                       (3)
//	x = x - p (a_i x - b_i)/(z s)   (5)
//	H = H - s w^T H/(w s)           (6)
//
// The numbers are those of the review by Spedicato, Bodon, Del Popolo and
// Mahdavi-Amiri, "ABS Methods and ABSPACK for Linear Systems and Optimization".
// A [Method] is a choice of z and w, and [Options] lets the caller choose them
// all: x_1, H_1, the scaling vectors v, z and w.
//
// [New] and [Solve] take the equations one at a time. [Iterate] runs the methods
// whose scaling vectors depend on the whole system, such as conjugate gradients
// and GMRES, and [IterateOperator] runs those that need only products with A.
// [SolveBanded] and [SolveKKT] use the iteration on systems with a structure.
//
// Packages rational, integer and floating supply the arithmetics, and solvers
// that choose well for you. Use this package to follow the steps, to add
// equations as they come, or to try a method of your own.
package abs

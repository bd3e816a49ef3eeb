package abs

import (
	"github.com/abaffian/abaffian/matrix"
)

// Options chooses the parameters of the iteration. The zero value, like nil,
// is implicit LX from x_1 = 0 and H_1 = I on all cores. Iterate's default is GMRES.
type Options[T any] struct {
	// Method chooses z and w, unless Z or W is set.
	Method Method
	// X1 is the starting point.
	X1 []T
	// H1 is the first Abaffian. If it is singular, x moves only along its rows.
	// Over the integers it must be unimodular for all solutions to be found.
	H1 matrix.Dense[T]
	// V returns the scaling vector of step i of an AddAll or Solve, which then
	// takes the equation (v A) x = v b in place of equation i. Returning nil
	// ends the call. The system is solved if the v span its left-hand space.
	// V may read the solver, and must not add to it.
	V func(i int, solver *Solver[T]) []T
	// Z and W return z and w for step i, given its equation a and s = H a != 0.
	// If one of them is nil, z = w. Over the integers both need z s = gcd(s).
	Z, W func(i int, a, s []T) []T

	// Explicit keeps H as an n x n matrix. Otherwise implicit LU and LX keep
	// only its block K (12), and the other methods store vectors.
	Explicit bool
	// LowMemory keeps no record of the multipliers, so that implicit LU and LX
	// need only n^2/4 entries and one block of equations. Resolve and
	// RightInverse are then refused, and only Solve gives certificates.
	LowMemory bool
	// Block is how many equations AddAll takes together, so that the work is
	// matrix products. The steps are the same for any value; 0 picks the
	// fastest. It is 1 with an Observer, Explicit, V, Z or W.
	Block int
	// Tolerance is, in a rounded arithmetic, the relative size at which H a
	// counts as zero. The default is 2 (n + 8) Epsilon.
	//
	// For the methods that converge (the Krylov methods, Kaczmarz and
	// Gauss-Seidel) it is the max|b - A x| / max|b| at which to stop, in an exact
	// arithmetic too. By default they go on until only rounding error is left.
	Tolerance T
	// MaxSteps limits the steps of a method that converges. 0 means 1000 + 50 n,
	// and for Kaczmarz and Gauss-Seidel 10000 sweeps, or n + 1 to an exact solution.
	MaxSteps int
	// Window is how many steps Orthomin and Orthodir remember. 0 means 30, and
	// in an exact arithmetic all of them.
	Window int
	// Restart makes a Krylov method start again from H = I after that many steps. 0 means never.
	Restart int
	// LeastSquares makes ImplicitQR return an x that minimizes |b - A x|, where
	// it would have found the system inconsistent.
	LeastSquares bool
	// Threads limits the cores in use; 0 means all.
	Threads int

	// Observer is called after each step.
	Observer func(Step[T])
	// Progress is called after each block of an AddAll or Solve, and each step of an Iterate.
	Progress func(Progress)
}

// choosesParameters reports whether the options set what only New and Solve leave open.
func (o *Options[T]) choosesParameters() bool {
	return o.H1.Rows() > 0 || o.V != nil || o.Z != nil || o.W != nil || o.Explicit
}

package abs

import (
	"github.com/abaffian/abaffian/matrix"
)

// Method names a choice of the parameters. Its value is the command's name for it.
type Method string

// The methods of the basic class, which take the equations as they are.
const (
	// Huang takes z = w = a_i. From x_1 = 0 it finds the solution of least norm.
	Huang Method = "huang"
	// ModifiedHuang takes z = w = H (H a_i): Huang's iterates, with less rounding error.
	ModifiedHuang Method = "modified-huang"
	// ImplicitLU takes z = w = e_k for the first k at which H a_i is not zero.
	// In a rounded arithmetic it passes over entries below 1/1024 of the largest.
	ImplicitLU Method = "implicit-lu"
	// ImplicitLX takes z = w = e_k for the k at which H a_i is largest.
	ImplicitLX Method = "implicit-lx"
	// Diophantine takes an integer z = w with w H a_i = gcd(H a_i), by Rosser's algorithm.
	Diophantine Method = "diophantine"
)

// Options chooses the parameters of the iteration. The zero value, like nil,
// is implicit LX from x_1 = 0 and H_1 = I on all cores.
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
	Tolerance T
	// Threads limits the cores in use; 0 means all.
	Threads int

	// Observer is called after each step.
	Observer func(Step[T])
	// Progress is called after each block of an AddAll or Solve.
	Progress func(Progress)
}

package abs

import "slices"

// Method names a choice of the parameters. Its value is the command's name for it.
type Method string

// The methods of the basic class, which take the equations as they are.
// [New] and [Solve] run them.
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

// The conjugate direction subclass, v = p, for a symmetric A. If A is positive
// definite, each step lowers the error in the energy norm. [Iterate] runs it.
const (
	// Cholesky takes z = e_i. A must be positive definite or semidefinite.
	Cholesky Method = "cholesky"
	// CG is the method of Hestenes and Stiefel: z is the residual. A must be
	// positive definite or semidefinite.
	CG Method = "cg"
	// Lanczos takes z = A p of the step before. It has CG's iterates, and also
	// takes an indefinite A, on which it can break down.
	Lanczos Method = "lanczos"
)

// The orthogonally scaled subclass, v = A p, in which no step raises the
// residual's Euclidean norm. [Iterate] runs it.
const (
	// ImplicitQR takes z = e_i, for any shape and rank. It finds a basic solution.
	ImplicitQR Method = "implicit-qr"
	// GMRES takes Arnoldi's vectors for z. A must be square.
	GMRES Method = "gmres"
	// ConjugateResidual takes the residual for z. A must be symmetric.
	ConjugateResidual Method = "conjugate-residual"
	// Orthomin takes the residual for z, and keeps a window of steps. A must be square.
	Orthomin Method = "orthomin"
	// Orthodir takes z = A p of the step before, and keeps a window of steps. A must be square.
	Orthodir Method = "orthodir"
)

// The optimally stable subclass, A^T v = p, for any shape and rank. Each step
// lowers the error's Euclidean norm, and from x_1 = 0 the solution found is
// that of least norm. [Iterate] runs it.
const (
	// GramSchmidt takes z = a_i.
	GramSchmidt Method = "gram-schmidt"
	// Craig takes z = A^T r, where r is the residual.
	Craig Method = "craig"
)

// The methods that restart from H = I after every step, and sweep through the
// equations again and again. [Iterate] runs them.
const (
	// Kaczmarz takes z = a_i, for any shape and rank.
	Kaczmarz Method = "kaczmarz"
	// GaussSeidel takes z = e_i. A must be square, with no zero on its diagonal.
	GaussSeidel Method = "gauss-seidel"
)

// Methods lists every method. Diophantine is the one for the integers; the others need a field.
func Methods() []Method {
	return []Method{
		Huang, ModifiedHuang, ImplicitLU, ImplicitLX, ImplicitQR, Cholesky, CG, Lanczos, GMRES,
		ConjugateResidual, GramSchmidt, Craig, Kaczmarz, GaussSeidel, Orthomin, Orthodir, Diophantine,
	}
}

// NeedsIterate reports whether the method works on a whole system at once, so
// that [Iterate] runs it, and not [New] or [Solve].
func (m Method) NeedsIterate() bool {
	_, found := m.recipe()
	return found
}

func (m Method) known() bool { return slices.Contains(Methods(), m) }

package cli

import (
	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
)

// library gives packages rational and floating one shape.
type library[T report.Scalar] interface {
	arithmetic() abs.Arithmetic[T]
	solve(problem[T]) (*solution[T], error)
	det(a matrix.Dense[T]) (T, error)
	rank(a matrix.Dense[T]) (int, error)
	inverse(a matrix.Dense[T]) (matrix.Dense[T], error)
	pseudoinverse(a matrix.Dense[T]) (matrix.Dense[T], error)
	nullspace(a matrix.Dense[T]) (basis matrix.Dense[T], rank int, err error)
	// weigh returns y A.
	weigh(y []T, a matrix.Dense[T]) []T
	// hints says what to try when a system has no solution.
	hints(a, b matrix.Dense[T]) []string
}

// problem is a system with what solve is asked to do about it.
type problem[T any] struct {
	*solveFlags
	a, b matrix.Dense[T]
	// point, unless nil, is where the solution is to be nearest to. Then b has one column.
	point    []T
	observer func(abs.Step[T])
}

// solution is x, with a column for each right-hand side, plus any combination of the rows of basis.
type solution[T report.Scalar] struct {
	x, basis matrix.Dense[T]
	// rank is negative if the method did not find it.
	rank int
	// measures say how good x is.
	measures []measure
}

// measure is a figure that JSON holds in full, and that a person is told briefly.
type measure struct {
	key   string
	value report.Grid
	brief report.Grid
}

// perColumn returns a number for a single right-hand side, and otherwise a vector.
func perColumn[T report.Scalar](values []T) report.Grid {
	if len(values) == 1 {
		return report.Number(values[0])
	}
	return report.Vector(values)
}

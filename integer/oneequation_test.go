package integer_test

import (
	"math/big"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

func TestOneEquationMovesOnlyInItsLastStep(t *testing.T) {
	const m, n = 4, 7
	rng := property.Source(6)
	a := property.Dense(rng, m, n, 5)
	b := property.Product(a, property.Dense(rng, n, 1, 3))
	var steps []abs.Step[*big.Int]
	var abaffians []ints
	requireAnswer(t.Context(), t, a, b, integer.Options{Method: integer.OneEquation, Observer: func(step abs.Step[*big.Int]) {
		steps, abaffians = append(steps, step), append(abaffians, step.H())
	}})
	property.Equal(t, "steps", len(steps), m)
	for i, step := range steps {
		property.Equal(t, "index", step.Index, i)
		property.Equal(t, "v A", property.Product(matrix.AsRow(step.V), a).Row(0), step.A)
		property.Equal(t, "v b", property.Dot(step.V, b.Col(0)), step.B)
		property.Equal(t, "x is still 0", property.IsZero(matrix.AsRow(step.X)), i < m-1)
		property.Equal(t, "H a = 0 afterwards", property.IsZero(property.Product(abaffians[i], matrix.AsColumn(step.A))), true)
		if 0 < i && i < m-1 {
			property.Equal(t, "s", property.Product(abaffians[i-1], matrix.AsColumn(step.A)).Col(0), step.S)
			property.Equal(t, "w is a unit vector", property.Dot(step.W, step.W), big.NewInt(1))
		}
	}
}

// After 2x + y + z = 0, the scalar multiple of H has only even y, yet y = 1 has solutions.
func TestOneEquationCompletesAScalarMultipleThatFallsShort(t *testing.T) {
	a, _ := matrix.Ints([][]int64{{2, 1, 1}, {0, 1, 0}})
	var abaffians []string
	s := requireAnswer(t.Context(), t, a, matrix.AsColumn(matrix.IntVector(0, 1)), integer.Options{
		Method: integer.OneEquation, Particular: true,
		Observer: func(step abs.Step[*big.Int]) { abaffians = append(abaffians, step.H().String()) },
	})
	property.Equal(t, "solved", s != nil, true)
	property.Equal(t, "steps", len(abaffians), 2)
	property.Equal(t, "the scalar multiple", abaffians[0], "[0 0 0; -1 2 0; -1 0 2]")
}

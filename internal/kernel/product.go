// Package kernel holds the floating-point loops in which the solvers spend their time.
package kernel

import (
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// SubProduct subtracts A B from C.
func SubProduct(_ *parallel.Team, c, a, b matrix.Dense[float64]) {
	for i := range c.Rows() {
		for l, x := range a.Row(i) {
			AddScaled(c.Row(i), -x, b.Row(l))
		}
	}
}

// SubProductT subtracts A Bᵀ from C.
func SubProductT(_ *parallel.Team, c, a, b matrix.Dense[float64]) {
	for i := range c.Rows() {
		for j := range c.Cols() {
			c.Row(i)[j] -= Dot(a.Row(i), b.Row(j))
		}
	}
}

// SubTProduct subtracts Aᵀ B from C.
func SubTProduct(_ *parallel.Team, c, a, b matrix.Dense[float64]) {
	for l := range a.Rows() {
		for i, x := range a.Row(l) {
			AddScaled(c.Row(i), -x, b.Row(l))
		}
	}
}

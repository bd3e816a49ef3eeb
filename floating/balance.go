package floating

// Scaling by the largest entries depends on the units that A came in: one huge
// column with a zero in it makes whole rows look negligible. The scaling of
// Curtis and Reid does not. It minimizes the sum of (log|a_ij| + r_i + c_j)^2
// over the entries that are not zero, and a change of units only moves r and c.
// But it costs more, and gives a stray tiny entry as much say as any other.
// So it is used where the first is in doubt, and each is the other's second opinion.

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/abaffian/abaffian/matrix"
)

// isLopsided reports whether a scaling has left tiny entries, which it may have made itself.
func (j *job[T]) isLopsided(s *scaling[T]) bool {
	if max(j.spreadBits(s.rows), j.spreadBits(s.cols)) <= faintBits {
		return false
	}
	limit := j.power(-2 * faintBits)
	isTiny := func(x T) bool { return j.num.CmpAbs(x, limit) < 0 && j.num.Sign(x) != 0 }
	mayHaveUnderflowed := j.spreadBits(s.rows)+j.spreadBits(s.cols) > rangeBits
	return mayHaveUnderflowed || slices.ContainsFunc(entries(s.s), isTiny)
}

// isFaint reports whether so many entries are small or zero that another scaling could show more.
func (j *job[T]) isFaint(a matrix.Dense[T]) bool {
	faint := 0
	for i := range a.Rows() {
		limit := j.num.Shift(j.ops.MaxAbs(a.Row(i)), -int(faintBits/j.digitBits))
		for _, x := range a.Row(i) {
			if j.num.CmpAbs(x, limit) < 0 {
				faint++
			}
		}
	}
	return faint > 0 && faint*faintShare >= a.Rows()*a.Cols()
}

// balance returns the scaling of Curtis and Reid, levelled.
func (j *job[T]) balance(a matrix.Dense[T]) scaling[T] {
	m := a.Rows()
	g := graph{neighbours: make([][]int32, m), degrees: make([]float64, m+a.Cols())}
	pulls := make([]float64, m+a.Cols())
	for i := 0; i < m && !j.failed(); i++ {
		for k, x := range a.Row(i) {
			if j.num.Sign(x) != 0 {
				size := j.num.Log2(x) / j.digitBits
				pulls[i], pulls[m+k] = pulls[i]-size, pulls[m+k]-size
				g.degrees[i]++
				g.degrees[m+k]++
				g.neighbours[i] = append(g.neighbours[i], int32(m+k))
			}
		}
	}
	rows := make(shifts, m)
	for i, r := range g.settle(pulls, j.failed)[:m] {
		rows[i] = int(math.Round(r))
	}
	return j.level(a, rows)
}

// graph joins each row to the columns in which it is not zero. The rows are numbered first.
type graph struct {
	neighbours [][]int32
	degrees    []float64
}

// settle finds the exponents at which the pulls cancel, by conjugate gradients. It uses up the pulls.
func (g graph) settle(pulls []float64, stop func() bool) []float64 {
	const settled = 1e-12 // for the squared pulls: along a chain of rows, small ones add up
	n := len(pulls)
	x, direction, image, step := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for round, before := 0, math.Inf(1); round < 2*n && !stop(); round++ {
		for i, degree := range g.degrees {
			step[i] = pulls[i] / max(degree, 1)
		}
		size := floats.Dot(step, pulls)
		floats.AddScaledTo(direction, step, size/before, direction)
		floats.MulTo(image, g.degrees, direction)
		for i, columns := range g.neighbours {
			sum, own := 0.0, direction[i]
			for _, k := range columns {
				sum += direction[k]
				image[k] += own
			}
			image[i] += sum
		}
		curvature := floats.Dot(direction, image)
		if size <= settled || curvature <= settled*floats.Dot(direction, direction) {
			break
		}
		floats.AddScaled(x, size/curvature, direction)
		floats.AddScaled(pulls, -size/curvature, image)
		before = size
	}
	return x
}

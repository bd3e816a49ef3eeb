package floating

import (
	"math"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

// part is equations that share no unknown with the others, and its pivots'
// places in the frame. No scaling relates its right-hand sides to theirs.
type part struct{ rows, pivots []int }

// consistentFit solves for the pivot columns, and refuses sides that they do not reach.
func (j *job[T]) consistentFit(an *analysis[T], b matrix.Dense[T]) matrix.Dense[T] {
	y := j.fit(an.frame, b)
	if an.rank == b.Rows() {
		return y
	}
	r, parts := j.subtractImage(b.Clone(), an.frame, true, y), j.parts(an)
	allowed := max(j.num.Log2(j.tolerance)+1, j.roundingBits(0))
	for k := range b.Cols() {
		of := func(a matrix.Dense[T], rows []int) []T { return entries(a.Pick(rows, []int{k})) }
		for _, p := range parts {
			if j.failed() {
				return y
			}
			if j.backwardError(&an.scaling, of(r, p.rows), of(y, p.pivots), of(b, p.rows)) > allowed {
				side := j.ops.Vector(b.Rows())
				for _, i := range p.rows {
					side[i] = b.At(i, k)
				}
				j.refuse(an, abs.ErrInconsistent, side, k)
			}
		}
	}
	return y
}

// parts splits the system. It reads all of S only if the pivot columns do not join all rows.
func (j *job[T]) parts(an *analysis[T]) []part {
	m, isZero := an.s.Rows(), func(x T) bool { return j.num.Sign(x) == 0 }
	leaders, apart := count(m), m
	leader := func(i int) int {
		for ; leaders[i] != i; i = leaders[i] {
			leaders[i] = leaders[leaders[i]]
		}
		return i
	}
	firstRows := make([]int, an.s.Cols()) // counted from 1
	for _, columns := range [][]int{an.pivots, count(an.s.Cols())} {
		for i := 0; i < m && apart > 1; i++ {
			row := an.s.Row(i)
			for _, k := range columns {
				if isZero(row[k]) {
					continue
				}
				if firstRows[k] == 0 {
					firstRows[k] = i + 1
				}
				if own, other := leader(i), leader(firstRows[k]-1); own != other {
					leaders[own], apart = other, apart-1
				}
			}
		}
	}
	parts, places := make([]part, 0, apart), make([]int, m) // counted from 1
	for i := range m {
		place := &places[leader(i)]
		if *place == 0 {
			parts = append(parts, part{pivots: []int{}})
			*place = len(parts)
		}
		parts[*place-1].rows = append(parts[*place-1].rows, i)
	}
	for at, k := range an.pivots {
		p := &parts[places[leader(max(firstRows[k]-1, 0))]-1]
		p.pivots = append(p.pivots, at)
	}
	return parts
}

// leftOver returns the part of b that the columns of S cannot reach: a y with y S = 0.
// It also reports whether S is singular beyond doubt, and not merely ill-conditioned.
func (j *job[T]) leftOver(an *analysis[T], b []T) (y []T, isClear bool) {
	y = b
	for range 2 { // the second pass makes y accurate beside itself, and not only beside b
		_, y = j.refineFit(an.frame, y, entries(j.inverseT(an.frame, matrix.AsColumn(y))))
	}
	image := j.size(j.residual(nil, nil, an.s, true, y))
	if j.chosen || math.IsInf(image, -1) {
		return y, true
	}
	// Rounding the entries of a singular matrix moves y S by up to epsilon |y| |S|.
	reach := j.ops.Vector(an.s.Cols())
	for i, weight := range y {
		for k, x := range an.s.Row(i) {
			reach[k] = j.num.Add(reach[k], j.ops.Abs(j.num.Mul(weight, x)))
		}
	}
	separate := an.rank == an.s.Cols() || an.condition+gapBits < -j.num.Log2(j.tolerance)
	return y, separate && image <= max(j.size(reach)+1, j.size(y)+an.norm-goodShare*j.bits)-j.bits
}

// refuse fails with a certificate that b is out of reach, if the precision can decide that.
func (j *job[T]) refuse(an *analysis[T], reason error, b []T, side int) {
	y, isClear := j.leftOver(an, b)
	if !isClear || math.IsInf(j.size(y), 0) {
		j.fail(errUnclear)
		return
	}
	certificate := j.centred(sides[T]{Dense: matrix.AsColumn(y)}, an.rows)
	j.fail(&abs.NoSolutionError[T]{Reason: reason, Certificate: entries(certificate.Dense), Column: side})
}

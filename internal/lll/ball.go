package lll

// The cheapest proof: Cholesky's recurrence on balls, which are doubles with a
// radius that covers every rounding error. The radii grow exponentially with
// the dimension, so it decides only for few rows.

import (
	"math"

	"github.com/abaffian/abaffian/internal/intmat"
)

const (
	// ulp is twice the relative error of one rounding.
	ulp = 0x1p-52
	// inflate covers the roundings in the computation of a radius, and tiny its underflow.
	inflate, tiny = 1 + 0x1p-40, 0x1p-900
)

// ball is the interval of the numbers within radius of mid.
type ball struct{ mid, radius float64 }

// minusProduct returns a ball that holds x - y z.
func (x ball) minusProduct(y, z ball) ball {
	product := float64(y.mid * z.mid)
	mid := x.mid - product
	spread := float64(math.Abs(y.mid)*z.radius) + float64((math.Abs(z.mid)+z.radius)*y.radius)
	rounding := float64(ulp * (math.Abs(product) + math.Abs(mid)))
	return ball{mid, float64((x.radius+spread+rounding)*inflate) + tiny}
}

// quo returns a ball that holds x / y, where y is positive.
func (x ball) quo(y ball) ball {
	mid := x.mid / y.mid
	spread := (x.radius + float64(math.Abs(mid)*y.radius)) / (y.mid - y.radius)
	return ball{mid, float64((spread+float64(ulp*math.Abs(mid)))*inflate) + tiny}
}

// reducedByBalls reports whether balls prove b reduced. If they do not, it may still be.
func reducedByBalls(b Ints, delta float64) bool {
	d, n, length := b.Rows(), b.Cols(), intmat.BitLen(b)
	if d > ballRows {
		return false
	}
	rows, norms := floatRows(d, n), make([]float64, d)
	for i, row := range rows {
		for c, x := range b.Row(i) {
			row[c] = wideOf(x).float(-length)
		}
		if norms[i] = math.Sqrt(dot(row, row)); norms[i] < 0x1p-200 {
			return false // underflow would spoil the bound below
		}
	}
	// The entries, their products and the sums are all rounded.
	gramError := float64(n+16) * ulp
	balls := make([]ball, (d+2)*d)
	squares, scaled, mu := balls[:d], balls[d:2*d], balls[2*d:] // scaled[k] is mu_ik |b*_k|²
	for i, row := range rows {
		var last ball
		for k := range i + 1 {
			x := ball{dot(row, rows[k]), gramError * norms[i] * norms[k]}
			for l, y := range mu[k*d:][:k] {
				x = x.minusProduct(y, scaled[l])
			}
			if scaled[k] = x; k < i {
				last = x.quo(squares[k])
				if mu[i*d+k] = last; below(math.Abs(last.mid), last.radius+roundingSlack, Eta) != proved {
					return false
				}
			}
		}
		if squares[i] = scaled[i]; !(squares[i].radius < squares[i].mid/2) {
			return false
		}
		if i > 0 {
			sum := squares[i].quo(squares[i-1]).minusProduct(last, ball{-last.mid, last.radius})
			if below(delta, sum.radius+roundingSlack, sum.mid) != proved {
				return false
			}
		}
	}
	return true
}

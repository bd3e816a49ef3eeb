package lll

// Nearest plane works like long division. The exact products of a vector with a
// frame are the running remainder; their top bits give some 30 bits of every
// coefficient; and taking those off touches no long number but to subtract.
// Whatever the frame cannot decide, ties above all, is settled in integers.

import (
	"math"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/intmat"
)

// quotientBits is the size to which a pass scales the largest coordinate.
const quotientBits = 38

// Nearest returns R and C with V = C B + R, where each Gram-Schmidt coordinate
// of R lies in [-1/2, 1/2). Only the first n columns count; the others are carried along.
func (j *Job) Nearest(b, v Ints, n int) (remainders, coefficients Ints, err error) {
	d, basis := b.Rows(), intmat.Columns(b, 0, n)
	coefficients = intmat.WithRoom(v.Rows(), d, 64)
	doubtful := slices.Repeat([]int{d}, v.Rows())
	var f *frame
	if !exactIsQuick(basis) {
		// The inverse of mu, which grows with d, magnifies the frame's error.
		f = j.newFrame(basis, ldexp(proofSlack, -min(d/16, 20)))
	}
	g := j.newIntegral(b, n)
	if f == nil {
		if err := g.extend(d); err != nil {
			return Ints{}, Ints{}, err
		}
	} else if s, ok := f.steering(); ok {
		products := j.Product(j.Product(intmat.Columns(v, 0, n), basis.Transpose()), f.x.Transpose())
		j.divide(f, s, products, coefficients)
		for i := range doubtful {
			doubtful[i] = f.doubtful(products.Row(i))
		}
	}
	remainders = j.Product(coefficients, b)
	for i, count := range doubtful {
		for c, x := range remainders.Row(i) {
			x.Sub(v.At(i, c), x)
		}
		if err := g.settle(remainders.Row(i), coefficients.Row(i)[:count]); err != nil {
			return Ints{}, Ints{}, err
		}
	}
	return remainders, coefficients, j.ctx.Err()
}

// settle reduces v against as many first rows as it has coefficients, and adds to those.
func (g *integral) settle(v, coefficients []*big.Int) error {
	if err := g.extend(len(coefficients)); err != nil {
		return err
	}
	lambda, err := g.coordinates(v, len(coefficients))
	for k := len(coefficients) - 1; k >= 0 && err == nil; k-- {
		coefficients[k].Add(coefficients[k], g.subtractNearest(v, lambda, k))
		err = g.job.ctx.Err()
	}
	return err
}

// doubtful returns a count of first coordinates, beyond which all are proved to be inside (-1/2, 1/2).
func (f *frame) doubtful(products []*big.Int) int {
	count := 0
	for k, x := range products {
		switch a := math.Abs(f.coordinate(x, k).float(0)); {
		case a > 1:
			return len(products)
		case a+f.slack >= 0.5:
			count = k + 1
		}
	}
	return count
}

// division is the state of one vector.
type division struct {
	products, coefficients []*big.Int
	quotient               []float64 // of this pass, to be taken times 2^shift
	shift                  int
	size                   int // exponent of the largest coordinate
	stalls                 int
}

// divide takes lattice vectors off the products, and adds them to the
// coefficients, until that shortens nothing more.
func (j *Job) divide(f *frame, s *steering, products, coefficients Ints) {
	const batch = 256 // vectors at a time, which bounds the storage
	d, count := products.Cols(), products.Rows()
	w, step, multiplier := j.digitsOf(f.w.View(0, d, 0, d)), &digits{}, multiplier{job: j}
	quotients := floatRows(min(batch, count), d)
	for lo := 0; lo < count; lo += batch {
		j.report("nearest plane", lo, count)
		active := make([]*division, min(batch, count-lo))
		for i := range active {
			active[i] = &division{products: products.Row(lo + i), coefficients: coefficients.Row(lo + i), quotient: quotients[i], size: -zeroExp}
		}
		for !j.cancelled() {
			if active = slices.DeleteFunc(active, func(v *division) bool { return !v.guess(f, s) }); len(active) == 0 {
				break
			}
			multiplier.multiply(step, len(active), planesOf(len(active), d, func(i int) []float64 { return active[i].quotient }), w)
			taken := j.intsOf(step)
			j.eachRow(len(active), 16*d, func(i int) { active[i].take(taken.Row(i)) })
		}
	}
}

// guess sets the next quotient, and reports whether it is worth taking.
func (v *division) guess(f *frame, s *steering) bool {
	const maxStalls = 4
	coordinates, size := make([]wide, len(v.products)), zeroExp
	for k, x := range v.products {
		coordinates[k] = f.coordinate(x, k)
		size = max(size, coordinates[k].exp)
	}
	if size >= v.size {
		v.stalls++
	}
	v.size, v.shift = min(size, v.size), max(0, size-quotientBits)
	q, largest := v.quotient, 0.0
	for k, a := range coordinates {
		q[k] = a.float(-v.shift)
	}
	rest := slices.Clone(q)
	for k := len(coordinates) - 1; k >= 0; k-- {
		if q[k] = 0; math.Abs(rest[k]) > 0.5+f.slack {
			q[k] = math.RoundToEven(rest[k])
			subtractScaled(rest, q[k], s.mu(k)[:padded(k+1)])
			largest = max(largest, math.Abs(q[k]))
		}
	}
	if !(0 < largest && largest <= math.MaxFloat64) || v.stalls > maxStalls {
		return false
	}
	if excess := exponent(largest / exactLimit); excess > 0 {
		v.shift += excess
		for k, x := range q {
			q[k] = math.RoundToEven(ldexp(x, -excess))
		}
	}
	return true
}

// take subtracts the quotient's lattice vector, whose products are given before the shift.
func (v *division) take(products []*big.Int) {
	var term big.Int
	for k, x := range v.products {
		x.Sub(x, term.Lsh(products[k], uint(v.shift)))
		v.coefficients[k].Add(v.coefficients[k], setRounded(&term, v.quotient[k], v.shift))
	}
}

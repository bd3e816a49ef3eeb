package polyhedra

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// Vector is a row of integers.
type Vector []Int

// FromBigs returns v as a Vector.
func FromBigs(v []*big.Int) Vector { return matrix.Map(matrix.AsRow(v), FromBig).Row(0) }

// Cleared returns the least positive whole multiple of v that is a Vector, and the multiplier.
func Cleared(v []*big.Rat) (Vector, *big.Int) {
	whole := make([]*big.Int, len(v))
	multiplier := modular.Clear(whole, v)
	return FromBigs(whole), multiplier
}

// Bigs returns v in memory of its own, in three allocations if its entries are words.
func (v Vector) Bigs() []*big.Int {
	const limbsEach = 64 / bits.UintSize
	out, values, limbs := make([]*big.Int, len(v)), make([]big.Int, len(v)), make([]big.Word, limbsEach*len(v))
	for i, x := range v {
		out[i] = values[i].SetBits(limbs[i*limbsEach : i*limbsEach : (i+1)*limbsEach])
		if x.large != nil {
			out[i].Set(x.large)
		} else {
			out[i].SetInt64(x.word)
		}
	}
	return out
}

// Rats returns the matrix with the given rows, each of that many columns.
func Rats(rows []Vector, cols int) matrix.Dense[*big.Rat] {
	return matrix.Build(len(rows), cols, func(i, j int) *big.Rat { return rows[i][j].Over(one) })
}

// Negated returns -v.
func (v Vector) Negated() Vector { return matrix.Map(matrix.AsRow(v), Int.neg).Row(0) }

// Compare orders vectors lexicographically.
func Compare(v, w Vector) int { return slices.CompareFunc(v, w, Int.cmp) }

// SortPoints sorts vectors (d, x) with d > 0 by the points x / d, lexicographically.
// Once the job is cancelled all count as equal, which ends the sort at once.
func (j *Job) SortPoints(points []Vector) {
	slices.SortFunc(points, func(v, w Vector) int {
		if j.ctx.Err() != nil {
			return 0
		}
		for i := range v {
			if order := j.cmpProducts(v[i], w[0], w[i], v[0]); order != 0 {
				return order
			}
		}
		return 0
	})
}

func unit(n, k int) Vector {
	v := make(Vector, n)
	v[k] = one
	return v
}

func identity(n int) []Vector {
	rows := make([]Vector, n)
	for i := range rows {
		rows[i] = unit(n, i)
	}
	return rows
}

// Dot returns the inner product of v and w.
func (j *Job) Dot(v, w Vector) Int { return j.dot(v, w) }

func (c *calculator) dot(v, w Vector) Int {
	var sum double
	for i, x := range v {
		if x.word == 0 {
			continue
		}
		// A product adds less than 2^60 to the high word.
		if x.large != nil || w[i].large != nil || max(sum.high, -sum.high) > 1<<wordBits {
			return c.largeDot(v, w)
		}
		sum = sum.plusProduct(x.word, w[i].word)
	}
	if x, fits := sum.over(1); fits {
		return x
	}
	return c.largeDot(v, w)
}

func (c *calculator) largeDot(v, w Vector) Int {
	c.sum.SetInt64(0)
	for i, x := range v {
		c.sum.Add(&c.sum, c.term.Mul(x.view(&c.x), w[i].view(&c.y)))
	}
	return FromBig(&c.sum)
}

// times returns the product of each row with v.
func (c *calculator) times(rows []Vector, v Vector) Vector {
	product := make(Vector, len(rows))
	for i, row := range rows {
		product[i] = c.dot(row, v)
	}
	return product
}

// setSum sets dst to v + factor w.
func (c *calculator) setSum(dst, v Vector, factor Int, w Vector) {
	for i := range dst {
		dst[i] = c.plusProduct(v[i], factor, w[i])
	}
}

// makePrimitive divides v by the gcd of its entries, and returns that. It is 0 for a zero vector.
func (c *calculator) makePrimitive(v Vector) Int {
	var divisor Int
	for i := 0; i < len(v) && divisor != one; i++ {
		divisor = c.gcd(divisor, v[i])
	}
	if divisor != one && divisor.word != 0 {
		for i, x := range v {
			v[i] = c.floor(x, divisor)
		}
	}
	return divisor
}

// primitiveSum returns a v + b w, which must not be zero, divided by the gcd of its entries.
func (c *calculator) primitiveSum(a Int, v Vector, b Int, w Vector) Vector {
	sum := make(Vector, len(v))
	if a.large == nil && b.large == nil {
		for i := range sum {
			sum[i] = c.cross(a, v[i], b, w[i], one)
		}
		c.makePrimitive(sum)
		return sum
	}
	// The gcd of a long sum is long too. That of the first entries is nearly always
	// all of it, so the others are divided on trial, in scratch space.
	const firstEntries = 3
	for len(c.row) < 2*len(v) {
		c.row = append(c.row, big.Int{})
	}
	entries, quotients, divisor := c.row[:len(v)], c.row[len(v):], c.sum.SetInt64(0)
	for i := range entries {
		entries[i].Mul(a.view(&c.x), v[i].view(&c.y))
		entries[i].Add(&entries[i], c.term.Mul(b.view(&c.x), w[i].view(&c.y)))
		if i < firstEntries || divisor.Sign() == 0 {
			divisor.GCD(nil, nil, divisor, &entries[i])
		}
	}
	for i := 0; i < len(entries); i++ {
		if quotients[i].QuoRem(&entries[i], divisor, &c.term); c.term.Sign() != 0 {
			divisor.GCD(nil, nil, divisor, &c.term)
			i = -1
		}
	}
	for i := range sum {
		sum[i] = FromBig(&quotients[i])
	}
	return sum
}

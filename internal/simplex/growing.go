package simplex

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// growing is a rational vector over one denominator that gains factors as the
// entries are found. An entry catches up with it only when it is next read.
type growing struct {
	nums   []*big.Int // replaced, never changed
	levels []int      // entry i is nums[i] / dens[levels[i]]
	dens   []*big.Int // each divides the next
	gaps   []*big.Int // the last denominator over each, where that is known
	term   big.Int
}

func newGrowing(x []*big.Rat) *growing {
	g := &growing{nums: make([]*big.Int, len(x)), levels: make([]int, len(x)), gaps: []*big.Int{nil}}
	g.dens = []*big.Int{modular.Clear(g.nums, x)}
	return g
}

func (g *growing) den() *big.Int { return g.dens[len(g.dens)-1] }

// grow multiplies the denominator by a positive factor.
func (g *growing) grow(factor *big.Int) {
	if factor.BitLen() > 1 {
		g.dens = append(g.dens, new(big.Int).Mul(g.den(), factor))
		clear(g.gaps)
		g.gaps = append(g.gaps, nil)
	}
}

// at returns entry i times the denominator.
func (g *growing) at(i int) *big.Int {
	if level := g.levels[i]; level < len(g.dens)-1 && g.nums[i].Sign() != 0 {
		if g.gaps[level] == nil {
			g.gaps[level] = new(big.Int).Quo(g.den(), g.dens[level])
		}
		g.set(i, new(big.Int).Mul(g.nums[i], g.gaps[level]))
	}
	return g.nums[i]
}

func (g *growing) set(i int, num *big.Int) { g.nums[i], g.levels[i] = num, len(g.dens)-1 }

// sum returns the numerator of a line's value, with its constant if there is one.
func (g *growing) sum(line *Sparse[*big.Int], number int, constant func(int) int) *big.Int {
	sum := new(big.Int)
	if constant != nil {
		sum.Set(g.at(constant(number)))
	}
	for at, i := range line.Index {
		if g.nums[i].Sign() != 0 {
			sum.Add(sum, g.term.Mul(line.Value[at], g.at(i)))
		}
	}
	return sum
}

// setQuotient sets entry i to -num / divisor, over the denominator. It uses num up.
func (g *growing) setQuotient(i int, num, divisor *big.Int) {
	if num.Sign() == 0 {
		return
	}
	if g.term.Rem(num, divisor).Sign() != 0 {
		missing := new(big.Int).GCD(nil, nil, &g.term, divisor)
		g.grow(missing.Abs(missing.Quo(divisor, missing)))
		num.Mul(num, missing)
	}
	g.set(i, num.Neg(num.Quo(num, divisor)))
}

// fractions returns the entries [lo, hi) as one row that owns its numbers.
func (g *growing) fractions(lo, hi int) modular.Fractions {
	nums, values := make([]*big.Int, hi-lo), make([]big.Int, hi-lo)
	for at := range nums {
		nums[at] = values[at].Set(g.at(lo + at))
	}
	return modular.Fractions{Num: matrix.AsRow(nums), Den: g.den()}
}

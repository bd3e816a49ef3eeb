package number

import (
	"fmt"
	"math/big"
	"math/bits"
)

// Parser converts numbers for one goroutine. It cuts small results from slabs,
// so that a million entries cost a few hundred allocations; each has limbs of
// its own, with no spare capacity, and can be changed like any other number.
type Parser struct {
	budget *Budget
	unpaid int64 // bytes used but not yet taken from the budget
	rats   slab[big.Rat]
	ints   slab[big.Int]
	limbs  slab[big.Word]
	fives  powerCache
}

// NewParser returns a parser that draws on the budget, which parsers may share.
func NewParser(budget *Budget) *Parser { return &Parser{budget: budget} }

// Rat returns the exact value of s.
func (p *Parser) Rat(s string) (*big.Rat, error) {
	var q quotient
	if err := p.scan(&q, s); err != nil {
		return nil, err
	}
	negative, num, den, ok := q.small()
	if !ok {
		x, err := p.exact(&q, s)
		if err != nil {
			return nil, err
		}
		return x, p.Keep(x)
	}
	x := p.ZeroRat()
	p.setSmall(x.Num(), negative, num)
	if den == 1 {
		return x, nil
	}
	x.Set(x).Denom().SetUint64(den) // Set gives x a denominator that Denom can refer to
	return x, p.spend(8)
}

// Int returns the value of s, which must be a whole number, as 6/3 and 1.5e1 are.
func (p *Parser) Int(s string) (*big.Int, error) {
	var q quotient
	if err := p.scan(&q, s); err != nil {
		return nil, err
	}
	if negative, num, den, ok := q.small(); ok && den == 1 {
		x := p.ZeroInt()
		p.setSmall(x, negative, num)
		return x, nil
	}
	x, err := p.exact(&q, s)
	if err != nil {
		return nil, err
	}
	if !x.IsInt() {
		return nil, fmt.Errorf("%s is not an integer", Quote(s))
	}
	return x.Num(), p.Keep(x)
}

// SetInt64 sets a new zero to x.
func (p *Parser) SetInt64(zero *big.Int, x int64) {
	p.setSmall(zero, x < 0, uint64(max(x, -x)))
}

// ZeroRat returns a new zero.
func (p *Parser) ZeroRat() *big.Rat { return &p.rats.take(1)[0] }

// ZeroInt returns a new zero.
func (p *Parser) ZeroInt() *big.Int { return &p.ints.take(1)[0] }

func (p *Parser) scan(q *quotient, s string) error {
	if !q.scan(s) {
		return Explain(s)
	}
	if err := p.budget.admit(&q.top, s); err != nil || !q.divided {
		return err
	}
	return p.budget.admit(&q.bottom, s)
}

func (p *Parser) setSmall(x *big.Int, negative bool, size uint64) {
	if size == 0 {
		return
	}
	limbs := p.limbs.take(64 / bits.UintSize)
	for i := range limbs {
		limbs[i] = big.Word(size >> (i * bits.UintSize))
	}
	if x.SetBits(limbs); negative {
		x.Neg(x)
	}
}

// slab hands out pieces of blocks that double in size up to a bound.
type slab[T any] struct {
	free []T
	size int
}

func (s *slab[T]) take(n int) []T {
	const smallest, largest = 4, 1 << 12
	if len(s.free) < n {
		s.size = min(max(2*s.size, smallest), largest)
		s.free = make([]T, s.size)
	}
	piece := s.free[:n:n]
	s.free = s.free[n:]
	return piece
}

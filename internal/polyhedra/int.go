package polyhedra

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Int is an immutable integer. The zero value is 0.
type Int struct {
	// word is the value, or ±MaxInt64 beside a large one, so that it always gives the sign.
	word  int64
	large *big.Int
}

// A word holds values of up to wordBits bits, so that the sum of two cannot overflow.
const wordBits = 62

var one = Int{word: 1}

// FromBig returns x in memory of its own.
func FromBig(x *big.Int) Int {
	if x.BitLen() <= wordBits {
		return Int{word: x.Int64()}
	}
	return Int{int64(x.Sign()) * math.MaxInt64, new(big.Int).Set(x)}
}

// fromWord takes any int64.
func fromWord(x int64) Int {
	if -1<<wordBits < x && x < 1<<wordBits {
		return Int{word: x}
	}
	return FromBig(big.NewInt(x))
}

// Big returns x in memory of its own.
func (x Int) Big() *big.Int {
	if x.large != nil {
		return new(big.Int).Set(x.large)
	}
	return big.NewInt(x.word)
}

// Over returns x / d, for d > 0.
func (x Int) Over(d Int) *big.Rat {
	switch {
	case x.large == nil && (d == one || x.word == 0):
		return new(big.Rat).SetInt64(x.word)
	case x.large == nil && d.large == nil:
		return big.NewRat(x.word, d.word)
	}
	return new(big.Rat).SetFrac(x.Big(), d.Big())
}

// Sign returns -1, 0 or 1.
func (x Int) Sign() int { return cmp.Compare(x.word, 0) }

func (x Int) cmp(y Int) int {
	if x.large != nil && y.large != nil {
		return x.large.Cmp(y.large)
	}
	return cmp.Compare(x.word, y.word)
}

func (x Int) neg() Int {
	if x.large != nil {
		return Int{-x.word, new(big.Int).Neg(x.large)}
	}
	return Int{word: -x.word}
}

// signed returns x for a positive sign, and -x for a negative one.
func (x Int) signed(sign int) Int {
	if sign < 0 {
		return x.neg()
	}
	return x
}

func (x Int) abs() Int { return x.signed(x.Sign()) }

// isShort reports whether x has at most 30 bits, so that sums of two products fit a word.
func (x Int) isShort() bool { return uint64(x.word+1<<30) < 1<<31 }

func (x Int) view(scratch *big.Int) *big.Int {
	if x.large != nil {
		return x.large
	}
	return scratch.SetInt64(x.word)
}

// double is a signed number of two words.
type double struct {
	high int64
	low  uint64
}

// plusProduct returns d + x y.
func (d double) plusProduct(x, y int64) double {
	high, low := bits.Mul64(uint64(x), uint64(y))
	low, carry := bits.Add64(low, d.low, 0)
	return double{d.high + int64(high+carry) - x>>63&y - y>>63&x, low}
}

// over returns d / e for a divisor e > 0, and whether that fits a word.
func (d double) over(e int64) (Int, bool) {
	high, low := uint64(d.high), d.low
	if d.high < 0 {
		var borrow uint64
		low, borrow = bits.Sub64(0, low, 0)
		high = -high - borrow
	}
	if high >= uint64(e) {
		return Int{}, false
	}
	if e != 1 {
		low, _ = bits.Div64(high, low, uint64(e))
	}
	return Int{word: int64(low) * (d.high>>63 | 1)}, low < 1<<wordBits
}

// calculator holds the scratch space for one goroutine's arithmetic.
type calculator struct {
	x, y, term, sum big.Int
	row             []big.Int
}

// cross returns (a b + x y) / divisor, for a positive divisor that leaves no remainder.
func (c *calculator) cross(a, b, x, y, divisor Int) Int {
	if a.isShort() && b.isShort() && x.isShort() && y.isShort() && divisor.word == 1 {
		return Int{word: a.word*b.word + x.word*y.word}
	}
	if a.large == nil && b.large == nil && x.large == nil && y.large == nil && divisor.large == nil {
		if q, fits := (double{}).plusProduct(a.word, b.word).plusProduct(x.word, y.word).over(divisor.word); fits {
			return q
		}
	}
	c.sum.Mul(a.view(&c.x), b.view(&c.y))
	c.sum.Add(&c.sum, c.term.Mul(x.view(&c.x), y.view(&c.y)))
	if divisor == one {
		return FromBig(&c.sum)
	}
	c.term.QuoRem(&c.sum, divisor.view(&c.x), &c.y)
	return FromBig(&c.term)
}

// plusProduct returns a + x y.
func (c *calculator) plusProduct(a, x, y Int) Int {
	if a.large == nil && x.isShort() && y.isShort() {
		return fromWord(a.word + x.word*y.word)
	}
	return c.cross(a, one, x, y, one)
}

func (c *calculator) add(x, y Int) Int { return c.plusProduct(x, y, one) }

func (c *calculator) sub(x, y Int) Int { return c.plusProduct(x, y, Int{word: -1}) }

func (c *calculator) mul(x, y Int) Int { return c.plusProduct(Int{}, x, y) }

// cmpProducts compares a b with x y.
func (c *calculator) cmpProducts(a, b, x, y Int) int {
	if a.large == nil && b.large == nil && x.large == nil && y.large == nil {
		d := double{}.plusProduct(a.word, b.word).plusProduct(-x.word, y.word)
		return cmp.Or(cmp.Compare(d.high, 0), cmp.Compare(d.low, 0))
	}
	c.sum.Mul(a.view(&c.x), b.view(&c.y))
	return c.sum.Cmp(c.term.Mul(x.view(&c.x), y.view(&c.y)))
}

// floor returns the largest integer that is at most x / d, for d > 0.
func (c *calculator) floor(x, d Int) Int {
	if x.large == nil && d.large == nil {
		return Int{word: x.word/d.word + x.word%d.word>>63}
	}
	c.sum.DivMod(x.view(&c.x), d.view(&c.y), &c.term)
	return FromBig(&c.sum)
}

func (c *calculator) gcd(x, y Int) Int {
	if x.large != nil || y.large != nil {
		return FromBig(c.sum.GCD(nil, nil, x.view(&c.x), y.view(&c.y)))
	}
	a, b := max(x.word, -x.word), max(y.word, -y.word)
	for a != 0 {
		a, b = b%a, a
	}
	return Int{word: b}
}

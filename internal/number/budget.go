package number

import (
	"fmt"
	"math/big"
	"math/bits"
	"sync/atomic"
)

// The default limits on one number, and on the memory of all that are read together.
const (
	DefaultDigits   = 2_000_000
	DefaultExponent = 1_000_000
	DefaultMemory   = 1 << 30
)

const (
	// freeGrowth is an exponent that is never rationed. It covers every double.
	freeGrowth = 1100
	// largestExponents is how many exponents at the limit one input may hold.
	// Without it a short file could ask for minutes of arithmetic.
	largestExponents = 32
)

// LimitError says that a number is well formed but past a limit.
type LimitError string

func (e LimitError) Error() string { return string(e) }

// Limitf formats a LimitError.
func Limitf(format string, args ...any) error { return LimitError(fmt.Sprintf(format, args...)) }

// Budget holds the limits for one input, and what has been used of them.
// It is safe for concurrent use.
type Budget struct {
	digits           int
	exponent, memory int64
	grown, spent     atomic.Int64
}

// NewBudget limits the digits and the exponent of each number, and the bytes of them all.
func NewBudget(digits, exponent int, memory int64) *Budget {
	return &Budget{digits: digits, exponent: min(int64(exponent), hugeExponent-1), memory: memory}
}

func (b *Budget) admit(l *literal, s string) error {
	if digits := len(l.whole) + len(l.fraction); digits > b.digits {
		return Limitf("%s has %d digits, over the limit of %d digits", Quote(s), digits, b.digits)
	}
	if max(l.exponent, -l.exponent) > b.exponent {
		return Limitf("the exponent of %s is too large: the exponent limit is %d", Quote(s), b.exponent)
	}
	return nil
}

// Grow accounts for digits that an exponent or a power is about to create.
func (b *Budget) Grow(digits int64) error {
	if digits > b.exponent {
		return Limitf("a power of about %d digits is too large: the exponent limit is %d", digits, b.exponent)
	}
	if digits > freeGrowth && b.grown.Add(digits) > largestExponents*b.exponent {
		return Limitf("the large exponents add up to more than %d times the exponent limit of %d", largestExponents, b.exponent)
	}
	return nil
}

// Reserve takes count times size bytes from the budget, and reports whether it had them.
func (b *Budget) Reserve(count, size int64) bool {
	high, bytes := bits.Mul64(uint64(count), uint64(size))
	return high == 0 && bytes <= uint64(b.memory) && uint64(b.spent.Add(int64(bytes))) <= uint64(b.memory)
}

// Keep accounts for the limbs of x.
func (p *Parser) Keep(x *big.Rat) error {
	limbs := cap(x.Num().Bits())
	if !x.IsInt() {
		limbs += cap(x.Denom().Bits())
	}
	return p.spend(int64(limbs) * bits.UintSize / 8)
}

func (p *Parser) spend(bytes int64) error {
	const batch = 1 << 12 // keeps threads off the shared counter
	if p.unpaid += bytes; p.unpaid < batch {
		return nil
	}
	due := p.unpaid
	if p.unpaid = 0; !p.budget.Reserve(1, due) {
		return Limitf("the numbers are too large for the memory limit of %d bytes", p.budget.memory)
	}
	return nil
}

package modular

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// radix converts between integers and their centred digits in base p, lowest first.
type radix struct {
	p       int64
	log2    float64
	perWord int  // digits that fit a machine word
	word    uint // p^perWord
}

func newRadix(p uint64) radix {
	r := radix{p: int64(p), log2: math.Log2(float64(p)), perWord: 1, word: uint(p)}
	for r.word <= math.MaxUint/uint(p) {
		r.perWord, r.word = r.perWord+1, r.word*uint(p)
	}
	return r
}

// digitsFor returns how many digits hold any number of the given size, of either sign.
func (r radix) digitsFor(bits int) int { return int(float64(bits+2)/r.log2) + 1 }

func (r radix) power(k int) *big.Int {
	return new(big.Int).Exp(big.NewInt(r.p), big.NewInt(int64(k)), nil)
}

// split writes the digits of x to dst, which must be long enough, and returns
// scratch for the next call.
func (r radix) split(dst []int32, x *big.Int, scratch []big.Word) []big.Word {
	scratch = append(scratch[:0], x.Bits()...)
	words := scratch
	sign, carry, group := int64(x.Sign()), int64(0), uint(0)
	for k := range dst {
		if k%r.perWord == 0 {
			group = 0
			for i := len(words) - 1; i >= 0; i-- {
				var q uint
				q, group = bits.Div(group, uint(words[i]), r.word)
				words[i] = big.Word(q)
			}
			if top := len(words) - 1; top >= 0 && words[top] == 0 {
				words = words[:top]
			}
		}
		digit := int64(group%uint(r.p)) + carry
		group, carry = group/uint(r.p), 0
		if 2*digit > r.p {
			digit, carry = digit-r.p, 1
		}
		dst[k] = int32(sign * digit)
	}
	return scratch
}

// joiner turns lists of up to some number of digits into integers. It is safe for concurrent use.
type joiner struct {
	radix
	powers []*big.Int // p^(hornerDigits 2^i)
}

func (r radix) joiner(digits int) joiner {
	j := joiner{radix: r}
	for length := hornerDigits; length < digits; length *= 2 {
		j.powers = append(j.powers, r.power(length))
	}
	return j
}

// join sets z to the sum of digits[k] p^k. Each digit is below p in size; they are overwritten.
func (j joiner) join(z *big.Int, digits []int64) *big.Int {
	if len(digits) > hornerDigits {
		level := bits.Len(uint((len(digits)-1)/hornerDigits)) - 1
		high := j.join(new(big.Int), digits[hornerDigits<<level:])
		return z.Add(j.join(z, digits[:hornerDigits<<level]), high.Mul(high, j.powers[level]))
	}
	for len(digits) > 0 && digits[len(digits)-1] == 0 {
		digits = digits[:len(digits)-1]
	}
	if len(digits) == 0 {
		return z.SetInt64(0)
	}
	// The top digit decides the sign. Borrowing makes all digits of |z| nonnegative.
	sign, borrow := digits[len(digits)-1]>>63|1, int64(0)
	for k, digit := range digits {
		digit = sign*digit + borrow
		borrow = digit >> 63
		digits[k] = digit + j.p&borrow
	}
	words := slices.Grow(z.Bits()[:0], int(float64(len(digits))*j.log2)/bits.UintSize+2)
	for lo := (len(digits) - 1) / j.perWord * j.perWord; lo >= 0; lo -= j.perWord {
		var group uint
		for k := min(lo+j.perWord, len(digits)) - 1; k >= lo; k-- {
			group = group*uint(j.p) + uint(digits[k])
		}
		if carry := mulAdd(words, j.word, group); carry != 0 {
			words = append(words, big.Word(carry))
		}
	}
	if z.SetBits(words); sign < 0 {
		z.Neg(z)
	}
	return z
}

// mulAdd sets words = words factor + carry, and returns what overflows.
func mulAdd(words []big.Word, factor, carry uint) uint {
	for i, w := range words {
		high, low := bits.Mul(uint(w), factor)
		low, overflow := bits.Add(low, carry, 0)
		words[i] = big.Word(low)
		carry, _ = bits.Add(high, 0, overflow)
	}
	return carry
}

// planes returns the digits of a's entries: rows [k m, (k+1) m) hold digit k.
func planes[T int8 | int16 | int32 | float64](team *parallel.Team, a Matrix, r radix) matrix.Dense[T] {
	m, n, count := a.Rows(), a.Cols(), r.digitsFor(a.bits)
	stack := matrix.New[T](count*m, n)
	team.Ranges(m, rowsWorthAThread(count*count*n), func(lo, hi int) {
		if a.isSmall() {
			smallPlanes(stack, a.small, lo, hi, float64(r.p))
			return
		}
		digits, data := make([]int32, count), rawOf(stack)
		var scratch []big.Word
		for i := lo; i < hi; i++ {
			for j, x := range a.large.Row(i) {
				scratch = r.split(digits, x, scratch)
				for k, digit := range digits {
					data[(k*m+i)*n+j] = T(digit)
				}
			}
		}
	})
	return stack
}

func smallPlanes[T int8 | int16 | int32 | float64](stack matrix.Dense[T], a matrix.Dense[float64], lo, hi int, p float64) {
	m := a.Rows()
	if stack.Rows() == m {
		for i := lo; i < hi; i++ {
			convert(stack.Row(i), a.Row(i))
		}
		return
	}
	digit, next := make([]float64, a.Cols()), make([]float64, a.Cols())
	for i := lo; i < hi; i++ {
		copy(digit, a.Row(i))
		for at := i; at < stack.Rows(); at += m {
			clear(next)
			kernel.Carry(digit, next, p)
			convert(stack.Row(at), digit)
			digit, next = next, digit
		}
	}
}

func convert[T, U int8 | int16 | int32 | float64](dst []T, x []U) {
	dst = dst[:len(x)]
	for j, v := range x {
		dst[j] = T(v)
	}
}

func rawOf[T any](a matrix.Dense[T]) []T {
	data, _ := a.Raw()
	return data
}

package number

import (
	"fmt"
	"math/big"
	"strings"
)

// exact converts a token of any size.
func (p *Parser) exact(q *quotient, s string) (*big.Rat, error) {
	x, err := p.exactLiteral(&q.top)
	if err != nil || !q.divided {
		return x, err
	}
	divisor, err := p.exactLiteral(&q.bottom)
	if err != nil {
		return nil, err
	}
	if divisor.Sign() == 0 {
		return nil, fmt.Errorf("%s has a zero denominator", Quote(s))
	}
	return x.Quo(x, divisor), nil
}

// exactLiteral builds digits * 2^twos * 5^fives in lowest terms. Cancelling the
// two primes apart avoids the quadratic gcd that big.Rat would run.
func (p *Parser) exactLiteral(l *literal) (*big.Rat, error) {
	x := new(big.Rat)
	all := l.whole + l.fraction
	if strings.Trim(all, "0") == "" {
		return x, nil
	}
	if err := p.budget.Grow(max(l.exponent, -l.exponent)); err != nil {
		return nil, err
	}
	num := x.Num()
	var twos, fives int64
	if l.hex {
		num.SetString(all, 16)
		twos = l.exponent - 4*int64(len(l.fraction))
	} else {
		digits := all
		if l.fraction != "" || l.exponent < 0 {
			digits = strings.TrimRight(all, "0")
		}
		setDecimal(num, digits)
		twos = l.exponent - int64(len(l.fraction)) + int64(len(all)-len(digits))
		fives = twos
	}
	if twos < 0 {
		shared := min(int64(num.TrailingZeroBits()), -twos)
		num.Rsh(num, uint(shared))
		twos += shared
	}
	if fives < 0 && strings.HasSuffix(strings.TrimRight(all, "0"), "5") {
		fives += removeFives(num, -fives)
	}
	if fives > 0 {
		num.Mul(num, p.fives.power(fives))
	}
	if twos > 0 {
		num.Lsh(num, uint(twos))
	}
	if l.negative {
		num.Neg(num)
	}
	if twos < 0 || fives < 0 {
		x.Set(x).Denom().Lsh(p.fives.power(max(-fives, 0)), uint(max(-twos, 0)))
	}
	return x, nil
}

// removeFives divides x by 5 as often as it can, up to most times, and says how often.
func removeFives(x *big.Int, most int64) (removed int64) {
	var quo, rem big.Int
	for step := int64(1); step > 0 && removed < most; {
		step = min(step, most-removed)
		if quo.QuoRem(x, power(5, step), &rem); rem.Sign() != 0 {
			step /= 2
			continue
		}
		x.Set(&quo)
		removed += step
		step *= 2
	}
	return removed
}

// setDecimal reads digits by halves, since big.Int's own conversion is quadratic.
func setDecimal(x *big.Int, digits string) {
	const direct = 1200
	if len(digits) <= direct {
		x.SetString(digits, 10)
		return
	}
	tens := []*big.Int{power(10, direct)} // tens[k] is 10^(direct << k)
	for direct<<len(tens) < len(digits) {
		last := tens[len(tens)-1]
		tens = append(tens, new(big.Int).Mul(last, last))
	}
	var convert func(digits string, k int) *big.Int
	convert = func(digits string, k int) *big.Int {
		if k < 0 {
			part, _ := new(big.Int).SetString(digits, 10)
			return part
		}
		split := len(digits) - direct<<k
		if split <= 0 {
			return convert(digits, k-1)
		}
		high := convert(digits[:split], k-1)
		return high.Add(high.Mul(high, tens[k]), convert(digits[split:], k-1))
	}
	x.Set(convert(digits, len(tens)-1))
}

func power(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}

// powerCache keeps the powers of five that the decimals of doubles need.
type powerCache map[int64]*big.Int

func (c *powerCache) power(exponent int64) *big.Int {
	if exponent > freeGrowth {
		return power(5, exponent)
	}
	if *c == nil {
		*c = powerCache{}
	}
	if (*c)[exponent] == nil {
		(*c)[exponent] = power(5, exponent)
	}
	return (*c)[exponent]
}

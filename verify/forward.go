package verify

import (
	"context"
	"math"
	"math/big"

	"github.com/ALTree/bigfloat"

	"github.com/abaffian/abaffian/internal/modular"
)

// The shape of a float64.
const (
	mantissaBits   = 53
	leastUlpBinade = -1074
)

// compare fills in the forward errors. It works on integers over one
// denominator, since a gcd for each difference would cost more than the solve.
func (r *Report) compare(ctx context.Context, x, exact []*big.Rat, tolerance float64) error {
	given, truth := make([]*big.Int, len(x)), make([]*big.Int, len(x))
	givenDen, truthDen := modular.Clear(given, x), modular.Clear(truth, exact)
	den := new(big.Int).Mul(givenDen, truthDen)

	worst, largest := new(big.Int), new(big.Int)
	r.MaxUlps, r.Components = new(big.Float), make([]Component, len(x))
	for j := range x {
		if err := ctx.Err(); err != nil {
			return err
		}
		size, miss := new(big.Int).Mul(truth[j], givenDen), new(big.Int).Mul(given[j], truthDen)
		miss.Abs(miss.Sub(miss, size))
		size.Abs(size)

		ulps := quotient(miss, den)
		c := Component{Exact: exact[j], Digits: digits(quotient(miss, size)), Ulps: ulps.SetMantExp(ulps, -ulpExponent(size, den))}
		c.Rounded, _ = exact[j].Float64()
		r.Components[j] = c
		if c.Ulps.Cmp(r.MaxUlps) > 0 {
			r.MaxUlps.Copy(c.Ulps)
		}
		if miss.Cmp(worst) > 0 {
			worst = miss
		}
		if size.Cmp(largest) > 0 {
			largest = size
		}
	}
	r.ForwardError = quotient(worst, largest)
	r.Digits = digits(r.ForwardError)
	limit := new(big.Rat).SetFloat64(tolerance)
	r.Accurate = worst.Mul(worst, limit.Denom()).Cmp(largest.Mul(largest, limit.Num())) <= 0
	return nil
}

// quotient returns num / den correctly rounded, with 0 / 0 = 0.
func quotient(num, den *big.Int) *big.Float {
	q := new(big.Float).SetPrec(mantissaBits)
	if num.Sign() == 0 {
		return q
	}
	return q.Quo(new(big.Float).SetInt(num), new(big.Float).SetInt(den))
}

// ulpExponent returns the e for which doubles near num / den lie 2^e apart.
func ulpExponent(num, den *big.Int) int {
	if num.Sign() == 0 {
		return leastUlpBinade
	}
	below := new(big.Float).SetPrec(1).SetMode(big.ToZero).Quo(new(big.Float).SetInt(num), new(big.Float).SetInt(den))
	return max(below.MantExp(nil)-mantissaBits, leastUlpBinade)
}

func digits(relativeError *big.Float) float64 {
	if relativeError.Sign() == 0 {
		return math.Inf(1)
	}
	if relativeError.Cmp(big.NewFloat(1)) >= 0 {
		return 0
	}
	logarithm, _ := bigfloat.Log(relativeError).Float64()
	return -logarithm / math.Ln10
}

package polyhedra

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/internal/property"
)

// nearABoundary draws numbers around the sizes at which the arithmetic changes its path.
func nearABoundary(t *rapid.T) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(rapid.Int64Range(-2, 2).Draw(t, "multiple")), rapid.SampledFrom([]uint{0, 29, 30, 31, 60, 61, 62, 63, 130}).Draw(t, "bits"))
	return x.Add(x, big.NewInt(rapid.Int64Range(-1, 1).Draw(t, "offset")))
}

func TestArithmeticAgreesWithBig(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		var c calculator
		same := func(what string, got Int, want *big.Int) {
			if canonical := FromBig(want); got.word != canonical.word || got.Big().Cmp(want) != 0 {
				t.Fatalf("%s is %v, not %v", what, got.Big(), want)
			}
		}
		for range 20 {
			w := rapid.SliceOfN(rapid.Custom(nearABoundary), 4, 4).Draw(t, "numbers")
			v := FromBigs(w)
			left, right := new(big.Int).Mul(w[0], w[1]), new(big.Int).Mul(w[2], w[3])
			sum := new(big.Int).Add(left, right)
			same("cross", c.cross(v[0], v[1], v[2], v[3], one), sum)
			same("plusProduct", c.plusProduct(v[0], v[2], v[3]), new(big.Int).Add(w[0], right))
			same("gcd", c.gcd(v[0], v[1]), new(big.Int).GCD(nil, nil, w[0], w[1]))
			same("dot", c.dot(Vector{v[0], v[2]}, Vector{v[1], v[3]}), sum)
			property.Equal(t, "cmp", v[0].cmp(v[1]), w[0].Cmp(w[1]))
			property.Equal(t, "cmpProducts", c.cmpProducts(v[0], v[1], v[2], v[3]), left.Cmp(right))
			property.Equal(t, "Bigs", v.Bigs(), w)
			if sum.Sign() != 0 {
				want := FromBigs([]*big.Int{new(big.Int).Lsh(sum, 2), new(big.Int), sum, w[0], w[2]})
				c.makePrimitive(want)
				four := Int{word: 4}
				got := c.primitiveSum(v[0], Vector{c.mul(four, v[1]), {}, v[1], one, {}}, v[2], Vector{c.mul(four, v[3]), {}, v[3], {}, one})
				property.Equal(t, "primitiveSum", got.Bigs(), want.Bigs())
			}
			if d := new(big.Int).Abs(w[1]); d.Sign() > 0 {
				same("floor", c.floor(v[0], v[1].abs()), new(big.Int).Div(w[0], d))
				same("a quotient", c.cross(v[0], v[1].abs(), v[1].abs(), v[3], v[1].abs()), new(big.Int).Add(w[0], w[3]))
			}
		}
	})
}

func TestLongDotDoesNotOverflow(t *testing.T) {
	v := make(Vector, 16) // the sum is 2^126 or so, and wraps for more
	for range 4 {
		for i := range v {
			v[i] = Int{word: 1<<wordBits - 1}
		}
		property.Equal(t, "dot", new(calculator).dot(v, v).Big(), property.Dot(v.Bigs(), v.Bigs()))
		v = append(v, v...)
	}
}

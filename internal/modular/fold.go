package modular

import (
	"math/big"
	"math/bits"
)

// folder keeps a running product short modulo a big number, mostly without
// dividing: the words from a cut on are replaced by their product with the
// residue of that power of two. Each fold halves the excess over the modulus.
type folder struct {
	modulus         *big.Int
	folds           []fold
	longest         int // in words; a product that is still longer is divided
	product, top, t big.Int
}

type fold struct {
	cut     int
	residue *big.Int
}

// newFolder prepares for the given number of factors.
func newFolder(modulus *big.Int, factors int) *folder {
	const folds = 3
	words := len(modulus.Bits())
	f := &folder{modulus: modulus, longest: words}
	if words < foldedWords || factors < foldedFactors {
		return f
	}
	excess := (words + 4) << folds / (1<<folds - 1) // a factor's length, and what the last fold leaves
	for range folds {
		excess = (excess + 1) / 2
		power := new(big.Int).Lsh(big.NewInt(1), uint((words+excess)*bits.UintSize))
		f.folds = append(f.folds, fold{words + excess, power.Mod(power, modulus)})
	}
	f.longest += 2 * excess
	return f
}

// scale sets x to a short number that is congruent to |x factor|.
func (f *folder) scale(x, factor *big.Int) {
	f.product.Abs(f.product.Mul(x, factor))
	for _, at := range f.folds {
		if words := f.product.Bits(); len(words) > at.cut {
			f.t.Mul(f.top.SetBits(words[at.cut:]), at.residue)
			f.product.Add(f.product.SetBits(words[:at.cut]), &f.t)
		}
	}
	if len(f.product.Bits()) > f.longest {
		f.t.QuoRem(&f.product, f.modulus, x)
	} else {
		x.Set(&f.product)
	}
}

package hnf

// The Hermite form of a nonsingular A. H is the Hermite form of a lattice that
// contains A's, so A H^-1 is whole, and its entries are small. Every round finds
// a lattice that contains that quotient's, and multiplies H by it. Once H has
// the determinant of A the lattices are equal: that is the proof, and luck only saves rounds.
//
// A lattice vector y has y A^-1 b whole for every integer b. So the relations of
// one solution give such an H, and for most matrices take nearly all of the
// determinant (Pauderis and Storjohann). Many small invariant factors go in one
// elimination modulo a word, and a few large ones with as many solutions.

import (
	"math/big"
	"math/rand/v2"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// square returns the Hermite form of a nonsingular matrix, and a multiple of
// its largest invariant factor. det is the size of its determinant, or nil if unknown.
func (j *Job) square(a Ints, det *big.Int) (b Basis, exponent *big.Int, err error) {
	n := a.Rows()
	block, x, err := j.sample(a, 1)
	if err != nil {
		return Basis{}, nil, err
	}
	// A short inverse needs no determinant: its denominator is the exponent, and its relations are the lattice.
	whole := det == nil && inverseCost*(max(intmat.BitLen(x.Num), x.Den.BitLen())+wordBits) < n*intmat.BitLen(a)
	if whole {
		if x, err = block.Solve(j.ctx, j.lifted(intmat.Identity(n))); err != nil {
			return Basis{}, nil, err
		}
	}
	modulus := x.Den
	if b, err = j.enclosing(a, x); whole || err != nil {
		return b, modulus, err
	}
	if det == nil {
		if det, err = modular.DetGiven(j.ctx, j.Run, j.lifted(a), b.Det()); err != nil {
			return Basis{}, nil, err
		}
	}
	rest := new(big.Int).Quo(det, b.Det())
	rest.Abs(rest)
	exponent = modulus
	for last := b; !intmat.IsOne(rest); {
		quotient := j.over(a, b)
		if j.cancelled() {
			break
		}
		if modulus = gcd(rest, modulus); intmat.IsOne(modulus) || rest.BitLen() <= wordBits {
			modulus = rest
		}
		// At least this many invariant factors are left.
		count := rest.BitLen() / modulus.BitLen()
		if modulus.BitLen() > wordBits && count <= n/sampleShare && len(last.Columns) > 0 {
			if _, x, err = j.sample(quotient, count+2); err == nil {
				modulus = x.Den
				last, err = j.enclosing(quotient, x)
			}
		} else {
			last, err = j.Modulo(quotient, modulus)
		}
		if err != nil {
			return Basis{}, nil, err
		}
		b, exponent, rest = j.compose(last, b), product(exponent, modulus), new(big.Int).Quo(rest, last.Det())
	}
	return b, exponent, j.ctx.Err()
}

// sample solves for some pseudo-random right-hand sides.
func (j *Job) sample(a Ints, count int) (*modular.Block, modular.Fractions, error) {
	const sideLimit = 256
	block, err := modular.Nonsingular(j.ctx, j.Run, j.lifted(a))
	if err != nil {
		return nil, modular.Fractions{}, err
	}
	rng := rand.New(rand.NewPCG(uint64(count), 0))
	sides := matrix.Build(count, a.Rows(), func(_, _ int) *big.Int { return big.NewInt(rng.Int64N(sideLimit)) })
	x, err := block.Solve(j.ctx, j.lifted(sides))
	return block, x, err
}

// enclosing takes some solutions. It returns a lattice that contains A's and
// x.Den Z^n, and lies within their relations.
func (j *Job) enclosing(a Ints, x modular.Fractions) (Basis, error) {
	if x.Den.BitLen() <= wordBits {
		return j.Modulo(a, x.Den)
	}
	return j.Relations(modular.Fractions{Num: x.Num.Transpose(), Den: x.Den})
}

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

	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// square returns the Hermite form of a nonsingular matrix, and a multiple of
// its largest invariant factor. det is the size of its determinant, or nil if unknown.
func (j *Job) square(a Ints, det *big.Int) (b Basis, exponent *big.Int, err error) {
	b, modulus, err := j.sample(a, 1)
	if err != nil {
		return Basis{}, nil, err
	}
	if det == nil {
		if det, err = modular.DetGiven(j.ctx, j.Run, j.lifted(a), b.Det()); err != nil {
			return Basis{}, nil, err
		}
	}
	rest := new(big.Int).Quo(det, b.Det())
	rest.Abs(rest)
	exponent = modulus
	for last := b; !isOne(rest); {
		quotient := j.over(a, b)
		if j.cancelled() {
			break
		}
		if modulus = gcd(rest, modulus); isOne(modulus) || rest.BitLen() <= wordBits {
			modulus = rest
		}
		// At least this many invariant factors are left.
		count := rest.BitLen() / modulus.BitLen()
		if modulus.BitLen() > wordBits && count <= a.Rows()/sampleShare && len(last.Columns) > 0 {
			last, modulus, err = j.sample(quotient, count+2)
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

// sample solves for some pseudo-random right-hand sides. It returns their
// denominator d, and a lattice that contains both A's and d Z^n.
func (j *Job) sample(a Ints, count int) (Basis, *big.Int, error) {
	const sideLimit = 256
	block, err := modular.Nonsingular(j.ctx, j.Run, j.lifted(a))
	if err != nil {
		return Basis{}, nil, err
	}
	rng := rand.New(rand.NewPCG(uint64(count), 0))
	sides := matrix.Build(count, a.Rows(), func(_, _ int) *big.Int { return big.NewInt(rng.Int64N(sideLimit)) })
	x, err := block.Solve(j.ctx, j.lifted(sides))
	if err != nil {
		return Basis{}, nil, err
	}
	var b Basis
	if x.Den.BitLen() <= wordBits {
		b, err = j.Modulo(a, x.Den)
	} else {
		b, err = j.Relations(modular.Fractions{Num: x.Num.Transpose(), Den: x.Den})
	}
	return b, x.Den, err
}

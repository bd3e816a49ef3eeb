package modular

import (
	"math/bits"

	"github.com/abaffian/abaffian/internal/kernel"
	"github.com/abaffian/abaffian/matrix"
)

const (
	limbBits = 16
	// mostLimbs keeps a sum of limbs times residues below 2^52.
	mostLimbs = 1 << 10
)

// reducer returns a function that gives a's residues modulo each of some
// primes. Long entries are cut into limbs once, so that all the divisions of a
// call become one matrix product with the powers of 2^limbBits.
func (a Matrix) reducer() func(run *Run, fields []field) []Matrix {
	m, n, count := a.Rows(), a.Cols(), (a.bits+limbBits-1)/limbBits
	used := 0
	for i := range a.large.Rows() {
		for _, x := range a.large.Row(i) {
			used += x.BitLen()/limbBits + 1
		}
	}
	if count > mostLimbs || sparseCost*used < count*m*n || a.isSmall() {
		return func(_ *Run, fields []field) []Matrix {
			unreduced := make([]Matrix, len(fields))
			for i := range unreduced {
				unreduced[i] = a
			}
			return unreduced
		}
	}
	const perWord = bits.UintSize / limbBits
	limbs := matrix.New[float64](count, m*n)
	for at := range m * n {
		x := a.large.At(at/n, at%n)
		for k := range (x.BitLen() + limbBits - 1) / limbBits {
			limbs.Set(k, at, float64(x.Sign()*int(uint16(x.Bits()[k/perWord]>>(k%perWord*limbBits)))))
		}
	}
	var residues matrix.Dense[float64]
	return func(run *Run, fields []field) []Matrix {
		powers := matrix.New[float64](len(fields), count)
		for i, f := range fields {
			power := -1.0 // the kernel subtracts
			for k := range count {
				powers.Set(i, k, power)
				power = f.Mul(power, 1<<limbBits)
			}
		}
		if residues.Rows() != len(fields) {
			residues = matrix.New[float64](len(fields), m*n)
		}
		clear(rawOf(residues))
		kernel.SubProduct(run.Team, residues, powers, limbs)
		images := make([]Matrix, len(fields))
		for i, f := range fields {
			kernel.Reduce(residues.Row(i), f.p)
			images[i].small, _ = matrix.Wrap(m, n, n, residues.Row(i)) // the size is right
			images[i].bits = bits.Len64(uint64(f.p))
		}
		return images
	}
}

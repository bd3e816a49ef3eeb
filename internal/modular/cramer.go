package modular

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/matrix"
)

// wordPrimeBits is a whole number of bits that each of wordFields carries, nearly 62.
const wordPrimeBits = 61

// wordFields are for the four largest primes below 2^62.
var wordFields = [...]wordField{{1<<62 - 57}, {1<<62 - 87}, {1<<62 - 117}, {1<<62 - 143}}

// cramer solves a tiny square system, for which lifting is mostly set-up. By
// Cramer's rule det A and (det A) x are minors of (A, B), so they are known
// once the iteration has run modulo primes whose product passes Hadamard's
// bound. The denominator that it returns is the determinant, of either sign.
// It declines larger systems, and those that are singular modulo a prime.
func cramer(ctx context.Context, a, sides Matrix) (x Fractions, ok bool) {
	n, k := a.Rows(), sides.Rows()
	if n != a.Cols() || n == 0 || n > cramerOrder || k > cramerOrder {
		return Fractions{}, false
	}
	// Each column is shorter than sqrt(n) 2^bits, and one more bit is the sign's.
	needed := (n-1)*a.bits + max(a.bits, sides.bits) + (n*bits.Len(uint(n-1))+1)/2 + 1
	primes := (needed + wordPrimeBits - 1) / wordPrimeBits
	if primes > len(wordFields) {
		return Fractions{}, false
	}

	numbers := newInts(k*n+1, primes*64)
	residues := make([]uint64, len(numbers))
	var modulus, term big.Int
	for i := range primes {
		f := &wordFields[i]
		if !f.minors(ctx, residues, a, sides) {
			return Fractions{}, false
		}
		if i == 0 {
			for j, r := range residues {
				numbers[j].SetInt64(f.centred(r))
			}
			modulus.SetUint64(f.p)
			continue
		}
		inverse := f.inverse(f.fromBig(&modulus))
		for j, r := range residues {
			digit := f.centred(f.Mul(f.Sub(r, f.fromBig(numbers[j])), inverse))
			numbers[j].Add(numbers[j], term.Mul(&modulus, big.NewInt(digit)))
		}
		modulus.Mul(&modulus, term.SetUint64(f.p))
	}
	x.Num, _ = matrix.Wrap(k, n, n, numbers) // it has one entry more
	x.Den = numbers[k*n]
	return x, true
}

// minors sets dst to (det A) x for each side, then det A, unless that is zero.
func (f *wordField) minors(ctx context.Context, dst []uint64, a, sides Matrix) bool {
	n, k := a.Rows(), sides.Rows()
	storage := make([]uint64, n*(n+k+1))
	system, _ := matrix.Wrap(n, n+k, n+k, storage[n:]) // after the zero right-hand side
	for i := range n {
		row := system.Row(i)
		for j := range n {
			row[j] = f.entry(a, i, j)
		}
		for j := range k {
			row[n+j] = f.Sub(0, f.entry(sides, j, i))
		}
	}
	// With -B as further unknowns' columns, the null vectors are (x, e_j).
	solver, err := abs.Solve[uint64](ctx, f, system, storage[:n], &abs.Options[uint64]{Method: abs.ImplicitLU, LowMemory: true, Threads: 1})
	if err != nil || solver.Rank() < n {
		return false
	}
	det := signedProduct[uint64](f, solver)
	if dst[k*n] = det; det == 0 || k == 0 {
		return det != 0
	}
	basis, err := solver.Basis(ctx)
	for j := range basis.Rows() {
		for i, x := range basis.Row(j)[:n] {
			dst[j*n+i] = f.Mul(det, x)
		}
	}
	return err == nil
}

func (f *wordField) entry(a Matrix, i, j int) uint64 {
	if a.isSmall() {
		return f.FromInt(int64(a.small.At(i, j)))
	}
	return f.fromBig(a.large.At(i, j))
}

// signedProduct returns the determinant of the first rank columns of the
// independent equations: the pivots' product, signed by their order.
func signedProduct[T any](f abs.Arithmetic[T], solver *abs.Solver[T]) T {
	det, order := f.FromInt(1), solver.Pivots()
	for i, pivot := range solver.Diagonal() {
		det = f.Mul(det, pivot)
		for j := order[i]; j != i; j = order[i] {
			if j >= len(order) {
				return f.FromInt(0)
			}
			order[i], order[j], det = order[j], j, f.Sub(f.FromInt(0), det)
		}
	}
	return det
}

// newInts returns zeros with room for numbers of the given size, in three allocations.
func newInts(count, size int) []*big.Int {
	room := size/bits.UintSize + 2
	pointers, values, words := make([]*big.Int, count), make([]big.Int, count), make([]big.Word, count*room)
	for i := range pointers {
		pointers[i] = values[i].SetBits(words[i*room : i*room : (i+1)*room])
	}
	return pointers
}

// leastTerms turns cramer's answer into a proper Fractions.
func (x Fractions) leastTerms() Fractions {
	if x.Den.Sign() < 0 {
		x.Den.Neg(x.Den)
		for _, v := range rawOf(x.Num) {
			v.Neg(v)
		}
	}
	x.cancelCommonFactor()
	return x
}

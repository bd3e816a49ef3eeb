package modular

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/matrix"
)

// wordPrimeBits is a whole number of bits that each of wordFields carries, nearly 62.
const wordPrimeBits = 61

// wordFields are for the four largest primes below 2^62.
var wordFields = [...]wordField{{1<<62 - 57}, {1<<62 - 87}, {1<<62 - 117}, {1<<62 - 143}}

// cramer solves a tiny square system, for which lifting is mostly set-up, or
// takes too many digits. By Cramer's rule det A and (det A) x are minors of
// (A, B). The denominator that it returns is that determinant, of either sign.
// It declines other systems, and those that seem singular.
func cramer(ctx context.Context, a, sides Matrix) (x Fractions, ok bool) {
	n, k := a.Rows(), sides.Rows()
	if n != a.Cols() || n == 0 || n > cramerOrder || k > cramerOrder {
		return Fractions{}, false
	}
	// Each column is shorter than sqrt(n) 2^bits, and one more bit is the sign's.
	needed := (n-1)*a.bits + max(a.bits, sides.bits) + (n*bits.Len(uint(n-1))+1)/2 + 1
	var numbers []*big.Int
	if primes := (needed + wordPrimeBits - 1) / wordPrimeBits; primes <= len(wordFields) {
		numbers = minorsByPrimes(ctx, a, sides, primes)
	} else if n <= fractionOrder {
		numbers = minorsByFractions(ctx, a, sides)
	}
	if numbers == nil {
		return Fractions{}, false
	}
	x.Num, _ = matrix.Wrap(k, n, n, numbers) // it has one entry more
	x.Den = numbers[k*n]
	return x, true
}

// minorsByPrimes needs primes whose product passes twice Hadamard's bound.
func minorsByPrimes(ctx context.Context, a, sides Matrix, primes int) []*big.Int {
	numbers := intmat.WithRoom(1, sides.Rows()*a.Rows()+1, (primes+2)*64).Row(0)
	var modulus, term big.Int
	for i := range primes {
		f := &wordFields[i]
		residues := minors(ctx, f, f.entry, a, sides)
		if residues == nil {
			return nil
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
	return numbers
}

func minorsByFractions(ctx context.Context, a, sides Matrix) (numbers []*big.Int) {
	entry := func(a Matrix, i, j int) *big.Rat { return new(big.Rat).SetInt(a.at(i, j, new(big.Int))) }
	for _, whole := range minors(ctx, arith.Rat{}, entry, a, sides) {
		numbers = append(numbers, whole.Num())
	}
	return numbers
}

// minors returns (det A) x for each side, then det A, or nil if that is zero in the field.
func minors[T any](ctx context.Context, f abs.Arithmetic[T], entry func(a Matrix, i, j int) T, a, sides Matrix) []T {
	n, k, zero := a.Rows(), sides.Rows(), f.FromInt(0)
	storage := make([]T, n*(n+k+1))
	system, _ := matrix.Wrap(n, n+k, n+k, storage[n:]) // after the zero right-hand side
	for i := range n {
		storage[i] = zero
		row := system.Row(i)
		for j := range n {
			row[j] = entry(a, i, j)
		}
		for j := range k {
			row[n+j] = f.Sub(zero, entry(sides, j, i))
		}
	}
	// With -B as further unknowns' columns, the null vectors are (x, e_j).
	solver, err := abs.Solve(ctx, f, system, storage[:n], &abs.Options[T]{Method: abs.ImplicitLU, LowMemory: true, Threads: 1})
	if err != nil || solver.Rank() < n {
		return nil
	}
	det, result := signedProduct(f, solver), storage[:0]
	if f.Sign(det) == 0 {
		return nil
	}
	if k > 0 {
		basis, err := solver.Basis(ctx)
		if err != nil {
			return nil
		}
		for j := range k {
			for _, x := range basis.Row(j)[:n] {
				result = append(result, f.Mul(det, x))
			}
		}
	}
	return append(result, det)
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

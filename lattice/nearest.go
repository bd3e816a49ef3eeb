package lattice

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// Division is the result of [Nearest]: vectors = Coefficients basis + Remainders.
type Division struct {
	// Coefficients has a row for each vector and a column for each row of the basis.
	Coefficients matrix.Dense[*big.Int]
	// Remainders has the shape of the vectors.
	Remainders matrix.Dense[*big.Int]
}

// Nearest subtracts a nearby lattice vector from each row of vectors, by Babai's
// nearest-plane method. For a single vector v, pass matrix.AsRow(v).
//
// Every Gram-Schmidt coordinate of a remainder lies in [-1/2, 1/2), exactly. So
// two vectors have the same remainder if and only if they differ by a lattice
// vector, and lattice vectors have the remainder zero.
//
// The rows of basis must be independent. They need not be reduced, but for a
// reduced basis the remainders are shorter and come much sooner.
func Nearest(ctx context.Context, basis, vectors matrix.Dense[*big.Int], opts *Options) (*Division, error) {
	job, _, err := begin(ctx, "the basis", basis, opts)
	if err != nil {
		return nil, err
	}
	if err := check.Matrix("the matrix of vectors", vectors); err != nil {
		return nil, err
	}
	// Without rows, a matrix fits any width.
	if basis.Rows() == 0 {
		basis = matrix.New[*big.Int](0, vectors.Cols())
	} else if vectors.Rows() == 0 {
		vectors = matrix.New[*big.Int](0, basis.Cols())
	}
	if err := check.Length("each vector", vectors.Cols(), basis.Cols()); err != nil {
		return nil, err
	}
	remainders, coefficients, err := job.Nearest(basis, vectors, basis.Cols())
	if err := outcome(ctx, err); err != nil {
		return nil, err
	}
	return &Division{Coefficients: coefficients, Remainders: remainders}, nil
}

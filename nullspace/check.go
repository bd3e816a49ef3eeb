package nullspace

import (
	"context"
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/hnf"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

// Verdict is the result of [Check].
type Verdict struct {
	// IsBasis reports whether the vectors are a basis of all integer null
	// vectors: there are Nullity of them, and Index is 1.
	IsBasis bool
	// Nullity is the dimension of the null space, and Rank that of the vectors' span.
	Nullity, Rank int
	// NotNull lists the vectors that are not null vectors.
	NotNull []int
	// Index is that of the vectors' lattice among all integer null vectors. It
	// is 0 if there is no finite one: some are not null, or Rank is too small.
	Index *big.Int
	// Missing is an integer null vector that is no integer combination of the
	// vectors. It is nil if there is none, or if some vectors are not null.
	Missing []*big.Int
}

// Check tells whether the rows of vectors are a basis of all integer null
// vectors of A, and if not, why.
func Check(ctx context.Context, a, vectors matrix.Dense[*big.Int], opts *Options) (*Verdict, error) {
	o := check.OrDefault(opts)
	a, err := equations(a, o)
	if err != nil {
		return nil, err
	}
	if vectors.Rows() == 0 {
		vectors = intmat.Zeros(0, a.Cols()) // without rows, a matrix fits any width
	}
	if err := errors.Join(check.Matrix("the matrix of vectors", vectors), check.Length("each vector", vectors.Cols(), a.Cols())); err != nil {
		return nil, err
	}
	job := hnf.NewJob(ctx, o.Threads, o.Progress)
	s, err := modular.Solve(ctx, job.Run, modular.FromInts(job.Run.Team, a), modular.FromInts(nil, intmat.Zeros(0, a.Rows())), false)
	if err != nil {
		return nil, err
	}
	v := &Verdict{Nullity: len(s.Free)}
	if v.Rank, v.Index, err = job.Index(vectors); err != nil {
		return nil, err
	}
	images, err := job.Product(vectors, a.Transpose())
	if err != nil {
		return nil, err
	}
	for i := range images.Rows() {
		if !intmat.IsZero(images.Row(i)) {
			v.NotNull = append(v.NotNull, i)
		}
	}
	if v.NotNull != nil || v.Rank < v.Nullity {
		v.Index.SetInt64(0)
	}
	generate := v.Index.Cmp(big.NewInt(1)) == 0
	v.IsBasis = generate && vectors.Rows() == v.Nullity
	if !generate && v.NotNull == nil {
		if v.Missing, err = missing(job, a, vectors); err != nil {
			return nil, err
		}
	}
	return v, nil
}

// missing returns the first vector of a short basis that the vectors do not generate.
func missing(job *hnf.Job, a, vectors matrix.Dense[*big.Int]) ([]*big.Int, error) {
	basis, err := job.Kernel(a, hnf.Short)
	if err != nil {
		return nil, err
	}
	form, err := job.Hermite(vectors, false)
	if err != nil {
		return nil, err
	}
	err = job.Contains(form, basis)
	if outside, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err); ok {
		return leadPositive(intmat.Copy(matrix.AsRow(basis.Row(outside.Column)))).Row(0), nil
	}
	return nil, err
}

package integer

// One solution needs only a few null vectors (Mulders and Storjohann). For a
// random integer c, solving A x = A c gives the null vector c - x, and a handful
// of those nearly always have the denominators that make a solution whole.
// If they do not, the obstruction that they leave either holds for all of A, and
// is the certificate, or shows that more are needed.

import (
	"errors"
	"math/big"
	"math/rand/v2"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/hnf"
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
)

var errFewSamples = errors.New("too few null vectors")

func (j *job) particular(a, sides ints) (family, error) {
	count := 0
	if a.Cols() > a.Rows() {
		count = firstSamples
	}
	s, rows, err := j.sampled(a, sides, count)
	if !errors.Is(err, errFewSamples) {
		return s, err
	}

	// The rank is proved and the system consistent, so the other equations can go.
	equations := a.Rows()
	a, sides = a.Pick(rows, nil), sides.Pick(nil, rows)
	for errors.Is(err, errFewSamples) {
		if count = max(firstSamples, count*sampleGrowth); count < a.Cols()-a.Rows() {
			s, _, err = j.sampled(a, sides, count)
		} else {
			s, err = j.general(a, sides)
		}
	}
	if refusal, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err); ok {
		refusal.Certificate = spread(refusal.Certificate, rows, equations)
	}
	return s, err
}

// sampled tries count random null vectors. With errFewSamples it returns independent equations.
func (j *job) sampled(a, sides ints, count int) (_ family, rows []int, err error) {
	starts := randomVectors(count, a.Cols())
	images, err := j.Product(a, starts.Transpose())
	if err != nil {
		return family{}, nil, err
	}
	s, err := modular.Solve(j.ctx, j.Run, j.liftable(a), j.liftable(intmat.Stack(sides, images.Transpose())), false)
	if err != nil {
		return family{}, nil, withRationalCertificate(err)
	}
	relations, err := j.Relations(s.X)
	if err != nil {
		return family{}, nil, err
	}
	side := firstFractional(relations, sides.Rows())
	switch {
	case side < 0:
		x, err := j.combine(s, relations, starts)
		return family{x: x, rank: len(s.Pivots)}, nil, err
	case count == 0 && len(s.Free) > 0:
		return family{}, s.Rows, errFewSamples
	}
	y, err := j.obstruction(a, s, s.X, side, sides.Rows())
	if err != nil {
		return family{}, nil, err
	}
	ya, err := j.Product(y.Num, a)
	if err != nil {
		return family{}, nil, err
	}
	if !divides(y.Den, content(ya.Row(0))) {
		return family{}, s.Rows, errFewSamples
	}
	return family{}, nil, noIntegerSolution(y.Num.Row(0), y.Den, side)
}

// combine adds to each solution the multiples of the null vectors that its relation gives.
func (j *job) combine(s *modular.Solution, relations hnf.Basis, starts ints) (ints, error) {
	sides, used := s.X.Num.Rows()-starts.Rows(), relations.Columns
	multiples := relations.Entries.View(0, sides, 0, len(used))
	samples := make([]int, len(used))
	for k, c := range used {
		samples[k] = c - sides
	}
	x, err := j.Product(multiples, starts.Pick(samples, nil))
	if err != nil {
		return ints{}, err
	}
	bound, err := j.Product(multiples, s.X.Num.Pick(used, nil))
	if err != nil {
		return ints{}, err
	}
	j.Run.Team.For(sides, func(i int) {
		for _, entry := range x.Row(i) {
			entry.Neg(entry)
		}
		var quotient, rest big.Int
		for k := 0; k < len(s.Pivots) && j.ctx.Err() == nil; k++ {
			sum, entry := bound.At(i, k), x.At(i, s.Pivots[k])
			quotient.QuoRem(sum.Add(sum, s.X.Num.At(i, k)), s.X.Den, &rest)
			entry.Add(entry, &quotient)
		}
	})
	return x, j.ctx.Err()
}

// randomVectors returns the same small entries on every call. Bad luck costs only time.
func randomVectors(count, n int) ints {
	const limit = 4
	rng, c := rand.New(rand.NewPCG(uint64(count), uint64(n))), intmat.Zeros(count, n)
	return matrix.Map(c, func(x *big.Int) *big.Int { return x.SetInt64(rng.Int64N(2*limit) - limit) })
}

package lattice

import (
	"context"
	"math/big"

	"github.com/ALTree/bigfloat"

	"github.com/abaffian/abaffian/matrix"
)

const workingBits, qualityBits = 128, 53

// Quality rates a basis b[0], ..., b[d-1]. Its numbers have the 53 bits of a
// float64, but often lie beyond that type's range.
type Quality struct {
	// Det is the volume of the lattice, the square root of det(B Bᵀ).
	Det *big.Float
	// LogDet is the natural logarithm of Det.
	LogDet *big.Float
	// RootHermiteFactor is (|b[0]| / Det^(1/d))^(1/d). LLL leaves about 1.02 on
	// random lattices of high dimension; less is better.
	RootHermiteFactor *big.Float
	// OrthogonalityDefect is the product of the |b[i]|, over Det. It is 1 for
	// orthogonal rows, and more for any others.
	OrthogonalityDefect *big.Float
}

// Measure rates a basis, whose rows must be independent. A basis without rows
// has the volume, factor and defect 1.
func Measure(ctx context.Context, basis matrix.Dense[*big.Int], opts *Options) (*Quality, error) {
	job, _, err := begin(ctx, "the basis", basis, opts)
	if err != nil {
		return nil, err
	}
	squaredVolume, err := job.SquaredVolume(basis, workingBits)
	if err := outcome(ctx, err); err != nil {
		return nil, err
	}
	det := working().Sqrt(squaredVolume)
	logDet, hermite, lengths := logarithm(det), working().SetInt64(1), working().SetInt64(1)
	for i := range basis.Rows() {
		lengths.Mul(lengths, length(basis.Row(i)))
	}
	if basis.Rows() > 0 {
		d := working().SetInt64(int64(basis.Rows()))
		excess := working().Sub(logarithm(length(basis.Row(0))), working().Quo(logDet, d))
		hermite = bigfloat.Exp(excess.Quo(excess, d))
	}
	return &Quality{
		Det:                 rounded(det),
		LogDet:              rounded(logDet),
		RootHermiteFactor:   rounded(hermite),
		OrthogonalityDefect: rounded(lengths.Quo(lengths, det)),
	}, nil
}

func working() *big.Float { return new(big.Float).SetPrec(workingBits) }

func rounded(x *big.Float) *big.Float { return new(big.Float).SetPrec(qualityBits).Set(x) }

// logarithm is for square roots of positive integers, so what is near 1 is 1.
func logarithm(x *big.Float) *big.Float {
	if x.Cmp(big.NewFloat(1.25)) < 0 {
		return working()
	}
	return bigfloat.Log(x)
}

func length(v []*big.Int) *big.Float {
	sum, term := working(), working()
	for _, x := range v {
		term.SetInt(x)
		sum.Add(sum, term.Mul(term, term))
	}
	return sum.Sqrt(sum)
}

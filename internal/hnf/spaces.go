package hnf

import (
	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/internal/modular"
)

// structure returns the proved rank, pivots and rational kernel of a.
func (j *Job) structure(a Ints) (*modular.Solution, error) {
	return modular.Solve(j.ctx, j.Run, j.lifted(a), j.lifted(intmat.Zeros(0, a.Rows())), true)
}

// Kernel returns a basis of the integer x with A x = 0.
func (j *Job) Kernel(a Ints, effort Effort) (Ints, error) {
	s, err := j.structure(a)
	if err != nil {
		return Ints{}, err
	}
	_, basis, err := j.vectorsOf(NullFamily(s), effort)
	return basis, err
}

// Saturation returns a basis of the integer vectors in the span of a's rows.
// Unreduced, it is in Hermite form.
func (j *Job) Saturation(a Ints, effort Effort) (Ints, error) {
	s, err := j.structure(a)
	if err != nil {
		return Ints{}, err
	}
	_, basis, err := j.vectorsOf(saturationFamily(s), effort)
	return basis, err
}

// saturationFamily returns the row space of a solved system, whose free coordinates are the pivots.
func saturationFamily(s *modular.Solution) Family {
	return Family{modular.Fractions{Num: s.Kernel.Num.Transpose(), Den: s.Kernel.Den}, s.Free, s.Pivots}
}

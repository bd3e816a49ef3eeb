package main

import (
	"math"
	"testing"
)

func TestLeastSquaresAgreesWithTheSVDAtSmallSizes(t *testing.T) {
	for i, rank := range []int{3, 50, 2, 2} {
		p := problems[i]
		a, b, planted, err := p.system(t.Context(), 20)
		if err != nil {
			t.Fatal(err)
		}
		results := map[string]outcome{}
		for _, s := range p.solvers {
			if results[s.name], err = s.measure(t.Context(), a, b, planted); err != nil {
				t.Logf("%s, %s: %v", p.name, s.name, err)
			}
		}
		got, want := results["default least squares"], results["gonum SVD"]
		if got.rank != rank || want.rank != rank || got.residual > 1e-13 || math.Abs(got.solution-want.solution) > 1e-9 {
			t.Errorf("%s: got %+v, and the SVD %+v", p.name, got, want)
		}
	}
}

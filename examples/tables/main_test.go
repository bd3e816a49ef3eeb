package main

import (
	"math"
	"testing"
)

func TestRanksAndLeastSquaresAgreeWithTheSVDAtSmallSizes(t *testing.T) {
	for i, rank := range []int{3, 50, 2, 2, 3, 2, 6, 6} {
		p := problems[i].shrunk(20)
		a, b, planted, err := p.system(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		results := map[string]outcome{}
		for _, s := range append(p.class.solvers(p.n), gonumSVD) {
			if results[s.name], err = s.measure(t.Context(), a, b, planted); err != nil {
				t.Logf("%s %s, %s: %v", p.class.name, p.name, s.name, err)
			}
		}
		got, want := results[byDefault.name], results[gonumSVD.name]
		if got.rank != rank || want.rank != rank || got.residual > 1e-13 || math.Abs(got.solution-want.solution) > 1e-9 {
			t.Errorf("%s %s: got %+v, and the SVD %+v", p.class.name, p.name, got, want)
		}
		if huang := results["modified Huang"]; huang.rank != rank || huang.residual > 1e-9 {
			t.Errorf("%s %s: modified Huang gave %+v", p.class.name, p.name, huang)
		}
		if p.class == underdetermined && got.solution > 1e-12 {
			t.Errorf("%s: the solution of least norm is off by %g", p.name, got.solution)
		}
	}
}

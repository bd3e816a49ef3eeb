package integer_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/property"
)

func TestSolveGivesAllIntegerSolutionsOrACertificate(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := property.System(rt)
		s, err := integer.Solve(t.Context(), a, b, &integer.Options{Method: abs.Diophantine})
		if err != nil {
			property.Certified(rt, err, property.Rats(a), property.RatVector(b))
			return
		}
		property.Solves(rt, property.Rats(a), property.RatVector(b), property.RatVector(s.X), property.Rats(s.Basis), s.Rank)
		property.Equal(rt, "index of the basis", property.MinorsGCD(s.Basis), big.NewInt(1))
	})
}

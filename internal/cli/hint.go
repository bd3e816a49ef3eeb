package cli

// Decimals such as 0.3333 are often rounded values, and then an exact solver
// rightly finds that the system has no solution. If changing each by half a unit
// of its last place could give a solution x, the least residual is at most the
// norm of u_b + u_A |x|, where the u are those half units.

import (
	"math"
	"math/big"
	"strings"

	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/matrix"
)

const (
	// roundedDigits is the fewest significant digits of a decimal that may have been rounded.
	roundedDigits = 2
	// doubleNoise is the relative error of a value that came out of a short float64 computation.
	doubleNoise = 0x1p-48
)

func (e exact) hints(a, b rats) []string {
	if !e.missesByRounding(a, b) {
		return nil
	}
	return []string{"the equations disagree by no more than the rounding of their decimals, which are read exactly; " +
		"--least-squares gives the best fit, and --over float64 with --tolerance allows for rounding"}
}

func (e exact) missesByRounding(a, b rats) bool {
	if !anyRounded(a) && !anyRounded(b) {
		return false
	}
	doublesA, errA := floating.Round[float64](a, 0)
	doublesB, errB := floating.Round[float64](b, 0)
	if errA != nil || errB != nil {
		return false
	}
	fit, err := floating.LeastSquares(e.j.ctx, doublesA, doublesB.Col(0), &floating.Options[float64]{Particular: true, Threads: e.j.threads})
	if err != nil {
		return false
	}
	doubtA, allowed := matrix.Map(a, doubt), 0.0
	for i := range a.Rows() {
		row := doubt(b.At(i, 0)) + doubleNoise*math.Abs(doublesB.At(i, 0))
		for k, x := range fit.X {
			row += (doubtA.At(i, k) + doubleNoise*math.Abs(doublesA.At(i, k))) * math.Abs(x)
		}
		allowed = math.Hypot(allowed, row)
	}
	return fit.Residual <= allowed
}

func anyRounded(a rats) bool {
	for i := range a.Rows() {
		for _, x := range a.Row(i) {
			if doubt(x) > 0 {
				return true
			}
		}
	}
	return false
}

// doubt returns half a unit in the last place of x, or 0 if x does not look rounded.
func doubt(x *big.Rat) float64 {
	if x.IsInt() {
		return 0
	}
	places, terminates := x.FloatPrec()
	if !terminates || len(strings.Replace(strings.TrimLeft(x.FloatString(places), "-0."), ".", "", 1)) < roundedDigits {
		return 0
	}
	return math.Pow10(-places) / 2
}

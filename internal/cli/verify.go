package cli

import (
	"math"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/verify"
)

// doubleDigits is as many digits as a double has. Counts of correct digits stop there.
const doubleDigits = 17

func verifyCommand() *cobra.Command {
	var opts verify.Options
	cmd := newCommand(&cobra.Command{
		Use:   "verify A b x",
		Short: "Measure a float solution against the exact one",
		Long: `Verify computes the exact errors of anyone's solution x of A x = b. If there are many solutions,
it measures from the nearest. Each entry is first rounded to a double, since that is what the
float solver saw; --input-as exact turns that off.`,
		Example: `  abaffian verify A.npy b.npy x.npy
  abaffian verify A.csv b.csv x.csv --least-squares --tolerance 1e-6
  abaffian verify A.txt b.txt x.txt -o correctly-rounded.txt`,
		Args: files("A", "b", "x"),
	}, func(j *job) (*report.Report, error) {
		if !(opts.Tolerance > 0) {
			return nil, usagef("--tolerance must be positive, not %v", opts.Tolerance)
		}
		if !j.given("input-as") {
			j.in.as = "float64"
		}
		a, err := readMatrix[*big.Rat](j, j.args[0])
		if err != nil {
			return nil, err
		}
		b, err := readVector[*big.Rat](j, j.args[1], "b", a.Rows())
		if err != nil {
			return nil, err
		}
		x, err := readVector[*big.Rat](j, j.args[2], "x", a.Cols())
		if err != nil {
			return nil, err
		}
		opts.Threads, opts.Progress = j.threads, j.progress
		r, err := compute(j, func() (*verify.Report, error) { return verify.Rats(j.ctx, a, b, x, &opts) })
		if err == nil {
			return verdict(r, opts.Tolerance), nil
		}
		answer, err := unsolvable(j, err, exact{j}, &system[*big.Rat]{a: a, b: matrix.AsColumn(b)})
		if err == nil {
			answer.Hints = []string{"--least-squares verifies x as a best fit"}
		}
		return answer, err
	})
	cmd.Flags().Float64Var(&opts.Tolerance, "tolerance", verify.DefaultTolerance, "the largest forward error `T` that is accurate")
	cmd.Flags().BoolVar(&opts.LeastSquares, "least-squares", false, "take x as a minimizer of |A x - b|")
	return cmd
}

// wholeDigits rounds down, but not for the last bits of a logarithm: an error of 0.001 has 3.
func wholeDigits(digits float64) int { return int(math.Min(digits+1e-12, doubleDigits)) }

func verdict(r *verify.Report, tolerance float64) *report.Report {
	n := len(r.Components)
	rounded, ulps, table := make([]float64, n), make([]*big.Float, n), matrix.New[string](n, 3)
	for j, c := range r.Components {
		rounded[j], ulps[j] = c.Rounded, c.Ulps
	}
	status := "accurate"
	if !r.Accurate {
		status = "inaccurate"
	}
	answer := (&report.Report{Main: "x", Negative: !r.Accurate}).Add("status", report.Word(status)).
		Add("forward_error", report.Number(r.ForwardError)).Add("backward_error", report.Number(r.BackwardError)).
		Add("digits", report.Count(wholeDigits(r.Digits))).Add("max_ulps", report.Number(r.MaxUlps)).
		Add("rank", report.Count(r.Rank))
	if r.NumericalRank >= 0 {
		answer.Add("numerical_rank", report.Count(r.NumericalRank))
	}
	answer.Add("x", report.Vector(rounded)).Add("ulps", report.Vector(ulps)).
		Add("component_digits", report.ListOf(r.Components, func(c verify.Component) report.Value { return report.Count(wholeDigits(c.Digits)) }))

	answer.Text = func(p *report.Page) {
		p.Linef("x is %s: %s, at a tolerance of %s.", status, report.Counted(wholeDigits(r.Digits), "correct digit"), report.Approximate(tolerance, 3))
		p.Linef("forward error:  %s", report.Approximate(r.ForwardError, 3))
		p.Linef("backward error: %s", report.Approximate(r.BackwardError, 3))
		if r.NumericalRank >= 0 && r.NumericalRank != r.Rank {
			p.Linef("rank: %d, but %d in float64", r.Rank, r.NumericalRank)
		} else {
			p.Linef("rank: %d", r.Rank)
		}
		for j, c := range r.Components {
			copy(table.Row(j), []string{p.Spell(report.Number(c.Rounded)), report.Count(wholeDigits(c.Digits)).String(), report.Approximate(c.Ulps, 3)})
		}
		p.Show("components", report.Matrix(table).Titled([]string{"exact, rounded", "digits", "ulps"}, report.Unknowns(nil, n)))
	}
	return answer
}

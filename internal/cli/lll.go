package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/lattice"
)

func lllCommand() *cobra.Command {
	var opts lattice.Options
	var quality bool
	cmd := newCommand(&cobra.Command{
		Use:   "lll A",
		Short: "Reduce a lattice basis by LLL",
		Long: `LLL finds a basis of short, nearly orthogonal vectors for the lattice that the rows of A generate.
The rows may be dependent or zero.`,
		Example: `  abaffian lll examples/data/lattice.txt --quality
  abaffian lll A.txt --transform --delta 0.75 --json`,
		Args: files("A"),
	}, func(j *job) (*report.Report, error) {
		if !(opts.Delta > 0.25 && opts.Delta < 1) {
			return nil, usagef("--delta must be above 0.25 and below 1, not %v", opts.Delta)
		}
		a, err := readMatrix[*big.Int](j, j.args[0])
		if err != nil {
			return nil, err
		}
		if err := reserve[*big.Int](j, "U", a.Rows(), a.Rows()); opts.Transform && err != nil {
			return nil, err
		}
		opts.Threads, opts.Progress = j.threads, j.progress
		reduced, err := compute(j, func() (*lattice.Reduction, error) { return lattice.Reduce(j.ctx, a, &opts) })
		if err != nil {
			return nil, err
		}
		answer := report.Of("basis", report.Matrix(reduced.Basis))
		if opts.Transform {
			answer.Add("u", report.Matrix(reduced.U))
		}
		if !quality {
			return answer, nil
		}
		q, err := compute(j, func() (*lattice.Quality, error) { return lattice.Measure(j.ctx, reduced.Basis, &opts) })
		if err != nil {
			return nil, err
		}
		return answer.Add("log_det", report.Number(q.LogDet)).
			Add("root_hermite_factor", report.Number(q.RootHermiteFactor)).
			Add("orthogonality_defect", report.Number(q.OrthogonalityDefect)), nil
	})
	cmd.Flags().BoolVar(&opts.Transform, "transform", false, "also give a unimodular U for which U A is the basis, then zero rows")
	cmd.Flags().Float64Var(&opts.Delta, "delta", lattice.DefaultDelta, "the Lovász constant `D`, above 0.25 and below 1")
	cmd.Flags().BoolVar(&quality, "quality", false, "also rate the basis: log determinant, root Hermite factor, orthogonality defect")
	return cmd
}

package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/internal/report"
)

func snfCommand() *cobra.Command {
	var opts hermite.Options
	cmd := newCommand(&cobra.Command{
		Use:   "snf A",
		Short: "Find the Smith normal form of an integer matrix",
		Long: `The Smith form S of A is diagonal. Its nonzero entries are the invariants, each dividing the next.
There are as many as the rank of A.`,
		Example: `  abaffian snf examples/data/relations.txt
  abaffian snf A.txt --transform --json`,
		Args: files("A"),
	}, func(j *job) (*report.Report, error) {
		a, err := readMatrix[*big.Int](j, j.args[0])
		if err != nil {
			return nil, err
		}
		side := max(a.Rows(), a.Cols())
		if err := reserve[*big.Int](j, "a transform", side, side); opts.Transform && err != nil {
			return nil, err
		}
		opts.Threads, opts.Progress = j.threads, j.progress
		form, err := compute(j, func() (*hermite.Diagonal, error) { return hermite.Smith(j.ctx, a, &opts) })
		if err != nil {
			return nil, err
		}
		answer := report.Of("invariants", report.Vector(form.Invariants))
		if opts.Transform {
			answer.Add("u", report.Matrix(form.U)).Add("v", report.Matrix(form.V))
		}
		return answer, nil
	})
	cmd.Flags().BoolVar(&opts.Transform, "transform", false, "also give unimodular U and V with U A V = S")
	return cmd
}

package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/hermite"
	"github.com/abaffian/abaffian/internal/report"
)

func hnfCommand() *cobra.Command {
	var opts hermite.Options
	cmd := newCommand(&cobra.Command{
		Use:   "hnf A",
		Short: "Find the Hermite normal form of an integer matrix",
		Long: `The Hermite form is the one triangular basis of the lattice that the rows of A generate.
As in FLINT and Sage, pivots are positive, the entries above them are reduced, and zero rows come last.`,
		Example: `  abaffian hnf examples/data/relations.txt --transform
  abaffian hnf A.txt --columns --to pari`,
		Args: files("A"),
	}, func(j *job) (*report.Report, error) {
		a, err := readMatrix[*big.Int](j, j.args[0])
		if err != nil {
			return nil, err
		}
		if opts.Threads, opts.Progress = j.threads, j.progress; opts.Method == "auto" {
			opts.Method = ""
		}
		side := a.Rows()
		if opts.Columns {
			side = a.Cols()
		}
		if err := reserve[*big.Int](j, "U", side, side); opts.Transform && err != nil {
			return nil, err
		}
		form, err := compute(j, func() (*hermite.Echelon, error) { return hermite.Form(j.ctx, a, &opts) })
		if err != nil {
			return nil, err
		}
		answer := report.Of("h", report.Matrix(form.H))
		if opts.Transform {
			answer.Add("u", report.Matrix(form.U))
		}
		return answer, nil
	})
	cmd.Flags().BoolVar(&opts.Transform, "transform", false, "also give a unimodular U with U A = H; with --columns, A U = [0 H]")
	cmd.Flags().BoolVar(&opts.Columns, "columns", false, "give the form of the columns' lattice, as PARI and SymPy do")
	choiceFlag(cmd, &opts.Method, "method", "the method `NAME`: auto, or diophantine for the plain iteration", "auto", string(abs.Diophantine))
	return cmd
}

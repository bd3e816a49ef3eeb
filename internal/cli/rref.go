package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/rational"
)

func rrefCommand() *cobra.Command {
	return newCommand(&cobra.Command{
		Use:   "rref A",
		Short: "Compute the reduced row echelon form",
		Example: `  abaffian rref examples/data/singular.txt
  abaffian rref A.txt --to latex`,
		Args: files("A"),
	}, func(j *job) (*report.Report, error) {
		a, err := readMatrix[*big.Rat](j, j.args[0])
		if err != nil {
			return nil, err
		}
		echelon, err := compute(j, func() (*rational.Echelon, error) { return rational.RREF(j.ctx, a, j.rationalOptions()) })
		if err != nil {
			return nil, err
		}
		return report.Of("rref", report.Matrix(echelon.R)).Add("pivots", report.Indices(echelon.Pivots)), nil
	})
}

package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

func inverseCommand() *cobra.Command {
	return newCommand(&cobra.Command{
		Use:     "inverse A",
		Short:   "Invert a matrix",
		Example: `  abaffian inverse A.txt`,
		Args:    files("A"),
	}, func(j *job) (*report.Report, error) {
		a, err := readMatrix[*big.Rat](j, j.args[0])
		if err != nil {
			return nil, err
		}
		inverse, err := compute(j, func() (matrix.Dense[*big.Rat], error) { return rational.Inverse(j.ctx, a, j.rationalOptions()) })
		if err != nil {
			return singular[*big.Rat](err)
		}
		return report.Of("inverse", report.Matrix(inverse)), nil
	})
}

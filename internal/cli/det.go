package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/rational"
)

func detCommand() *cobra.Command {
	return newCommand(&cobra.Command{
		Use:     "det A",
		Short:   "Compute a determinant",
		Example: `  abaffian det A.txt`,
		Args:    files("A"),
	}, func(j *job) (*report.Report, error) {
		a, err := readMatrix[*big.Rat](j, j.args[0])
		if err != nil {
			return nil, err
		}
		det, err := compute(j, func() (*big.Rat, error) { return rational.Det(j.ctx, a, j.rationalOptions()) })
		if err != nil {
			return nil, err
		}
		return report.Of("det", report.Number(det)), nil
	})
}

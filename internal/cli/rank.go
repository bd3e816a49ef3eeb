package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/rational"
)

func rankCommand() *cobra.Command {
	return newCommand(&cobra.Command{
		Use:     "rank A",
		Short:   "Compute a rank",
		Example: `  abaffian rank A.mtx`,
		Args:    files("A"),
	}, func(j *job) (*report.Report, error) {
		a, err := readMatrix[*big.Rat](j, j.args[0])
		if err != nil {
			return nil, err
		}
		rank, err := compute(j, func() (int, error) { return rational.Rank(j.ctx, a, j.rationalOptions()) })
		if err != nil {
			return nil, err
		}
		return report.Of("rank", report.Count(rank)), nil
	})
}

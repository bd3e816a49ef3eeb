package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/nullspace"
)

func nullspaceCommand() *cobra.Command {
	return newCommand(&cobra.Command{
		Use:     "nullspace A",
		Short:   "Find a basis of the solutions of A x = 0",
		Example: `  abaffian nullspace A.txt`,
		Args:    files("A"),
	}, func(j *job) (*report.Report, error) {
		a, err := readMatrix[*big.Rat](j, j.args[0])
		if err != nil {
			return nil, err
		}
		space, err := compute(j, func() (*nullspace.Space[*big.Rat], error) {
			return nullspace.Rational(j.ctx, a, &nullspace.Options{Threads: j.threads, Progress: j.progress})
		})
		if err != nil {
			return nil, err
		}
		answer := &report.Report{Main: "basis"}
		return answer.Add("rank", report.Count(space.Rank)).Add("basis", report.Matrix(space.Basis)), nil
	})
}

package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matio"
)

func convertCommand() *cobra.Command {
	return newCommand(&cobra.Command{
		Use:   "convert IN",
		Short: "Write a matrix in another format",
		Long: `Convert reads a matrix and writes it with every entry unchanged. An entry that the new format
cannot hold is an error, unless rounding is asked for, as by --input-as float64.`,
		Example: `  abaffian convert A.csv -o A.mtx
  abaffian convert A.npy --to pari
  abaffian convert answer.json --key basis -o basis.tex`,
		Args: files("IN"),
	}, func(j *job) (*report.Report, error) {
		if j.in.as == "float64" {
			return convert[float64](j)
		}
		return convert[*big.Rat](j)
	})
}

func convert[T matio.Element](j *job) (*report.Report, error) {
	table, err := readTable[T](j, j.args[0])
	if err != nil {
		return nil, err
	}
	answer := report.Of("matrix", report.Matrix(table.Matrix).Titled(table.Header, table.Labels))
	if !j.out.wantsJSON() {
		return answer, nil
	}
	if table.Matrix.Rows() == 0 {
		answer.Add("columns", report.Count(table.Matrix.Cols()))
	}
	if table.Header != nil {
		answer.Add("header", report.Words(table.Header))
	}
	if table.Labels != nil {
		answer.Add("labels", report.Words(table.Labels))
	}
	return answer, nil
}

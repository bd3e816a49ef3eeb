package cli

import (
	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
)

func rankCommand() *cobra.Command {
	var numbers overFlags
	cmd := newCommand(&cobra.Command{
		Use:   "rank A",
		Short: "Compute a rank",
		Example: `  abaffian rank examples/data/singular.txt
  abaffian rank measured.csv --over float64 --tolerance 1e-6`,
		Args: files("A"),
	}, func(j *job) (*report.Report, error) { return numbers.run(j, domain.rank) })
	numbers.add(cmd)
	return cmd
}

func (o *over[In, T]) rank() (*report.Report, error) {
	rank, err := onMatrix(o, o.library.rank)
	if err != nil {
		return nil, err
	}
	return report.Of("rank", report.Count(rank)), nil
}

package cli

import (
	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
)

func detCommand() *cobra.Command {
	var numbers overFlags
	cmd := newCommand(&cobra.Command{
		Use:   "det A",
		Short: "Compute a determinant",
		Example: `  abaffian det examples/data/A.txt
  echo "[1/2, 2; 3, 0.1]" | abaffian det - --digits 20`,
		Args: files("A"),
	}, func(j *job) (*report.Report, error) { return numbers.run(j, domain.det) })
	numbers.add(cmd)
	return cmd
}

func (o *over[In, T]) det() (*report.Report, error) {
	det, err := onMatrix(o, o.library.det)
	if err != nil {
		return nil, err
	}
	return report.Of("det", report.Number(det)), nil
}

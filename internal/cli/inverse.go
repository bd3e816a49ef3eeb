package cli

import (
	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
)

func inverseCommand() *cobra.Command {
	var numbers overFlags
	var pseudo bool
	cmd := newCommand(&cobra.Command{
		Use:   "inverse A",
		Short: "Invert a matrix",
		Long:  "Inverse inverts a square matrix, or proves it singular by a combination of its rows that is zero.",
		Example: `  abaffian inverse examples/data/A.txt
  abaffian inverse examples/data/singular.txt --pseudo --to latex`,
		Args: files("A"),
	}, func(j *job) (*report.Report, error) {
		if numbers.wantsIntegers() {
			return nil, usagef("--over integer does not apply to an inverse without --modulus: leave it out, and whole entries are printed whole")
		}
		return numbers.run(j, func(f domain) (*report.Report, error) { return f.inverse(pseudo) })
	})
	cmd.Flags().BoolVar(&pseudo, "pseudo", false, "give the Moore-Penrose inverse, for any shape and rank")
	numbers.add(cmd)
	return cmd
}

func (o *over[In, T]) inverse(pseudo bool) (*report.Report, error) {
	invert := o.library.inverse
	if pseudo {
		invert = o.library.pseudoinverse
	}
	inverse, err := onMatrix(o, invert)
	if err != nil {
		return singular(err, o.library)
	}
	return report.Of("inverse", report.Matrix(inverse)), nil
}

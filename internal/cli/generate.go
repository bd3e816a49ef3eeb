package cli

import (
	"math"
	"math/big"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/generate"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
)

func generateCommand() *cobra.Command {
	var opts generate.Options
	var seed int
	var over string
	cmd := newCommand(&cobra.Command{
		Use:   "generate NAME M [N]",
		Short: "Make a test matrix",
		Long: `Generate makes an M x N matrix, square if N is left out. With i and j counted from 1, NAME is

  identity
  hilbert      1 / (i + j - 1)
  idf2         (i - j)^2, of rank 3
  idf3         i + j - (M + N)/2, of rank 2
  pascal       the binomial coefficient of i + j - 2 over i - 1
  vandermonde  i^(j - 1)
  wilkinson    1 on the diagonal and in the last column, -1 below the diagonal
  random       uniform integers; with --rank, a product of two such matrices`,
		Example: `  abaffian generate hilbert 4
  abaffian generate random 300 200 --rank 150 --bound 7 --seed 2 -o A.mtx
  abaffian generate hilbert 12 --over float64 -o H.npy`,
	}, func(j *job) (*report.Report, error) {
		if len(j.args) < 2 || len(j.args) > 3 {
			return nil, usagef("generate takes a name and one or two sizes, but got %s", report.Counted(len(j.args), "argument"))
		}
		var size [2]int
		for i, text := range []string{j.args[1], j.args[len(j.args)-1]} {
			var err error
			if size[i], err = strconv.Atoi(text); err != nil {
				return nil, usagef("the size %q is not a whole number within the limits", text)
			}
		}
		if j.args[0] != string(generate.Random) {
			if err := j.refuse("to "+j.args[0], "seed", "bound", "rank"); err != nil {
				return nil, err
			}
		}
		opts.Seed = uint64(seed)
		if over == "float64" {
			return generated[float64](j, size, &opts)
		}
		return generated[*big.Rat](j, size, &opts)
	})
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
		for _, kind := range generate.Kinds() {
			if len(args) == 0 {
				names = append(names, string(kind))
			}
		}
		return names, cobra.ShellCompDirectiveNoFileComp
	}
	choiceFlag(cmd, &over, "over", "make the entries as `TYPE`: rational (default), or float64 to round them", "rational", "float64")
	rangeFlag(cmd, &seed, "seed", 0, math.MaxInt, "select random matrix number `N` (default 0)")
	rangeFlag(cmd, &opts.Rank, "rank", 1, math.MaxInt32, "give a random matrix exactly the rank `R`")
	cmd.Flags().Func("bound", "draw random entries from -`B` to B (default 127)", func(text string) error {
		bound, err := parseNumber(text)
		if err != nil || !bound.IsInt() {
			return usagef("want a whole number")
		}
		opts.Bound = bound.Num()
		return nil
	})
	return cmd
}

func generated[T float64 | *big.Rat](j *job, size [2]int, opts *generate.Options) (*report.Report, error) {
	a, err := compute(j, func() (matrix.Dense[T], error) {
		return generate.Matrix[T](j.ctx, generate.Kind(j.args[0]), size[0], size[1], opts)
	})
	if err != nil {
		return nil, err
	}
	answer := report.Of("matrix", report.Matrix(a))
	if a.Rows() == 0 && j.out.wantsJSON() {
		answer.Add("columns", report.Count(a.Cols()))
	}
	return answer, nil
}

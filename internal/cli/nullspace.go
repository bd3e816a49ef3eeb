package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/nullspace"
)

type nullspaceFlags struct {
	numbers                    overFlags
	left, noReduce, generators bool
}

func nullspaceCommand() *cobra.Command {
	var f nullspaceFlags
	cmd := newCommand(&cobra.Command{
		Use:   "nullspace A",
		Short: "Find a basis of the solutions of A x = 0",
		Long: `Nullspace gives the rank of A, and a basis of the solutions of A x = 0 as the rows of a matrix.
Over the integers the basis spans all integer solutions, and is LLL-reduced.`,
		Example: `  abaffian nullspace examples/data/singular.txt
  abaffian nullspace A.txt --over integer --left -o relations.txt`,
		Args: files("A"),
	}, f.run)
	f.numbers.add(cmd)
	cmd.Flags().BoolVar(&f.left, "left", false, "solve y A = 0 instead")
	cmd.Flags().BoolVar(&f.noReduce, "no-reduce", false, "over the integers, skip LLL")
	cmd.Flags().BoolVar(&f.generators, "generators", false, "over the integers, give the Abaffian's generating rows in place of a basis")
	return cmd
}

func (f *nullspaceFlags) run(j *job) (*report.Report, error) {
	if err := f.numbers.check(j); err != nil {
		return nil, err
	}
	if f.numbers.wantsIntegers() {
		return f.overIntegers(j)
	}
	if err := j.refuse("without --over integer", "no-reduce", "generators"); err != nil {
		return nil, err
	}
	return f.numbers.run(j, func(over domain) (*report.Report, error) { return over.nullspace(f.left) })
}

func (o *over[In, T]) nullspace(left bool) (*report.Report, error) {
	return onMatrix(o, func(a matrix.Dense[T]) (*report.Report, error) {
		if left {
			a = a.Transpose()
		}
		if err := reserveBasis[T](o.j, a.Rows(), a.Cols()); err != nil {
			return nil, err
		}
		basis, rank, err := o.library.nullspace(a)
		return spanned(rank, "basis", basis), err
	})
}

func (f *nullspaceFlags) overIntegers(j *job) (*report.Report, error) {
	if f.generators && f.noReduce {
		return nil, usagef("--no-reduce does not apply with --generators, which are never reduced")
	}
	a, err := readMatrix[*big.Int](j, j.args[0])
	if err != nil {
		return nil, err
	}
	equations, unknowns := a.Rows(), a.Cols()
	if f.left {
		equations, unknowns = unknowns, equations
	}
	if f.generators {
		equations = 0 // H is square
	}
	if err := reserveBasis[*big.Int](j, equations, unknowns); err != nil {
		return nil, err
	}
	opts := &nullspace.Options{Left: f.left, NoReduce: f.noReduce, Threads: j.threads, Progress: j.progress}
	if f.generators {
		generators, err := compute(j, func() (*nullspace.Generators, error) { return nullspace.Abaffian(j.ctx, a, opts) })
		if err != nil {
			return nil, err
		}
		return spanned(generators.Rank, "abaffian", generators.H), nil
	}
	space, err := compute(j, func() (*nullspace.Space[*big.Int], error) { return nullspace.Integer(j.ctx, a, opts) })
	if err != nil {
		return nil, err
	}
	return spanned(space.Rank, "basis", space.Basis), nil
}

func spanned[T report.Scalar](rank int, key string, rows matrix.Dense[T]) *report.Report {
	answer := &report.Report{Main: key}
	return answer.Add("rank", report.Count(rank)).Add(key, report.Matrix(rows))
}

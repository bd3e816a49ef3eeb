package cli

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/floating"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

type solveFlags struct {
	typed             []string
	over              string
	method            abs.Method
	particular, trace bool
}

func solveCommand() *cobra.Command {
	var f solveFlags
	cmd := newCommand(&cobra.Command{
		Use:   "solve {A b | SYSTEM | -e EQUATION...}",
		Short: "Find every solution of a linear system",
	}, func(j *job) (*report.Report, error) {
		if f.method == "auto" {
			f.method = ""
		}
		switch f.over {
		case "integer":
			return f.solveInteger(j)
		case "float64":
			return f.solveFloat(j)
		}
		return f.solveRational(j)
	})
	equationFlag(cmd, &f.typed, "an `EQUATION`, such as \"2x + y = 1\"; repeat it for more")
	choiceFlag(cmd, &f.over, "over", "compute in these `NUMBERS`", "rational", "integer", "float64")
	choiceFlag(cmd, &f.method, "method", "the method's `NAME`", "auto", "huang", "modified-huang", "implicit-lu", "implicit-lx", "diophantine")
	cmd.Flags().BoolVar(&f.particular, "particular", false, "give one solution, without the basis")
	cmd.Flags().BoolVar(&f.trace, "trace", false, "show each step")
	return cmd
}

func (f *solveFlags) solveRational(j *job) (*report.Report, error) {
	s, err := readSystem[*big.Rat](j, f.typed, j.args)
	if err != nil {
		return nil, err
	}
	if err := s.requireEquations(j); err != nil {
		return nil, err
	}
	trace := newTracer[*big.Rat](j, f.trace, s.variables)
	opts := j.rationalOptions()
	opts.Method, opts.Particular, opts.Observer = f.method, f.particular, trace.observer()
	sol, err := compute(j, func() (*rational.Solutions, error) { return rational.SolveMany(j.ctx, s.a, s.b, opts) })
	if err != nil {
		return trace.finish(unsolvable(err, rational.Arithmetic(), s))
	}
	return trace.finish(solved(f, s.variables, sol.X, sol.Basis, sol.Rank), nil)
}

func (f *solveFlags) solveInteger(j *job) (*report.Report, error) {
	s, err := readSystem[*big.Int](j, f.typed, j.args)
	if err != nil {
		return nil, err
	}
	if err := s.requireEquations(j); err != nil {
		return nil, err
	}
	trace := newTracer[*big.Int](j, f.trace, s.variables)
	opts := &integer.Options{Method: f.method, Particular: f.particular, Observer: trace.observer(), Threads: j.threads, Progress: j.progress}
	sol, err := compute(j, func() (*integer.Solutions, error) { return integer.SolveMany(j.ctx, s.a, s.b, opts) })
	if err != nil {
		return trace.finish(unsolvable(err, rational.Arithmetic(), &system[*big.Rat]{b: matrix.Map(s.b, toRat)}))
	}
	return trace.finish(solved(f, s.variables, sol.X, sol.Basis, sol.Rank), nil)
}

func (f *solveFlags) solveFloat(j *job) (*report.Report, error) {
	s, err := readSystem[float64](j, f.typed, j.args)
	if err != nil {
		return nil, err
	}
	if err := s.requireEquations(j); err != nil {
		return nil, err
	}
	trace := newTracer[float64](j, f.trace, s.variables)
	opts := &floating.Options[float64]{Method: f.method, Particular: f.particular, Observer: trace.observer(), Threads: j.threads, Progress: j.progress}
	sol, err := compute(j, func() (*floating.Solutions[float64], error) { return floating.SolveMany(j.ctx, s.a, s.b, opts) })
	if err != nil {
		return trace.finish(unsolvable(err, floating.Arithmetic(), s))
	}
	return trace.finish(solved(f, s.variables, sol.X, sol.Basis, sol.Rank), nil)
}

func solved[T report.Scalar](f *solveFlags, variables []string, x, basis matrix.Dense[T], rank int) *report.Report {
	answer := &report.Report{Main: "x"}
	answer.Add("status", report.Word("solved")).Add("rank", report.Count(rank))
	if variables != nil {
		answer.Add("variables", report.Words(variables))
	}
	if x.Cols() == 1 {
		answer.Add("x", report.Vector(x.Col(0)))
		answer.Text = func(p *report.Page) {
			names := report.Unknowns(variables, x.Rows())
			p.Formulas(names, report.Vector(x.Col(0)), report.Matrix(basis), report.Parameters(basis.Rows(), names))
		}
	} else {
		answer.Add("x", report.Matrix(x))
	}
	if !f.particular {
		answer.Add("basis", report.Matrix(basis))
	}
	return answer
}

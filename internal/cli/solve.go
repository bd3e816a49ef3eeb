package cli

import (
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
)

type solveFlags struct {
	typed                     []string
	numbers                   overFlags
	method                    abs.Method // empty for auto
	maxSteps, window, restart int
	near                      string

	particular, leastSquares, noReduce, refine, trace bool
}

func solveCommand() *cobra.Command {
	var f solveFlags
	cmd := newCommand(&cobra.Command{
		Use:   "solve {A b | SYSTEM | -e EQUATION...}",
		Short: "Find every solution of a linear system",
		Long: `Solve finds every solution of A x = b, for any shape and rank, or proves that there is none.
b is a column, a row or several columns. SYSTEM is one file, with equations as text or a
matrix whose last column is b.`,
		Example: `  abaffian solve examples/data/A.txt examples/data/b.txt
  abaffian solve -e "6x + 10y + 15z = 1" --over integer
  abaffian solve -e "4x + 6y = 2" --modulus 12
  abaffian solve examples/data/rounded.txt --least-squares --digits 5
  abaffian solve -e "x + y = 3" -e "x - y = 1" --method huang --trace
  abaffian solve A.mtx b.txt --over float64 --method gmres --tolerance 1e-10 -o x.npy`,
	}, f.run)
	methods := []string{"auto"}
	for _, method := range slices.Concat(abs.Methods(), integer.Methods()) {
		if !slices.Contains(methods, string(method)) {
			methods = append(methods, string(method))
		}
	}
	flags := cmd.Flags()
	equationFlag(cmd, &f.typed, "an `EQUATION`, such as \"2x + y = 1\"; repeat it for more")
	flags.BoolVar(&f.particular, "particular", false, "give one solution, without the basis")
	flags.BoolVar(&f.leastSquares, "least-squares", false, "give the least-squares solution of least norm")
	flags.StringVar(&f.near, "near", "", "give the solution nearest to the point in `FILE`")
	f.numbers.add(cmd)
	flags.BoolVar(&f.noReduce, "no-reduce", false, "over the integers, skip LLL and leave x unreduced")
	flags.BoolVar(&f.refine, "refine", false, "in rounded arithmetic, refine even a large, well-conditioned solution")
	choiceFlag(cmd, &f.method, "method", "run the method `NAME`: "+strings.Join(methods, ", ")+" (default auto)", methods...)
	flags.BoolVar(&f.trace, "trace", false, "show each step")
	rangeFlag(cmd, &f.maxSteps, "max-steps", 1, math.MaxInt32, "give up on a method that converges after `N` steps")
	rangeFlag(cmd, &f.window, "window", 1, math.MaxInt32, "make orthomin and orthodir remember `N` steps")
	rangeFlag(cmd, &f.restart, "restart", 1, math.MaxInt32, "restart a Krylov method every `N` steps")
	return cmd
}

func (f *solveFlags) run(j *job) (*report.Report, error) {
	if f.method == "auto" {
		f.method = ""
	}
	if err := f.check(j); err != nil {
		return nil, err
	}
	if f.numbers.wantsIntegers() {
		return f.overIntegers(j)
	}
	return f.numbers.run(j, func(over domain) (*report.Report, error) { return over.solve(f) })
}

// check refuses the flags that do not go together.
func (f *solveFlags) check(j *job) error {
	if err := f.numbers.check(j); err != nil {
		return err
	}
	if f.method != "" && f.numbers.modulus != nil {
		return j.refuse("with --modulus", "method")
	}
	integers := f.numbers.wantsIntegers()
	if f.method != "" && integers != slices.Contains(integer.Methods(), f.method) {
		return usagef("--method %s does not apply with --over %s: the integers have methods of their own, %v", f.method, f.numbers.name, integer.Methods())
	}
	windowed := f.method == abs.Orthomin || f.method == abs.Orthodir
	krylov := windowed || slices.Contains([]abs.Method{abs.CG, abs.Lanczos, abs.GMRES, abs.ConjugateResidual, abs.Craig}, f.method)
	stepwise := f.method != "" || f.trace
	for _, rule := range []struct {
		holds  bool
		reason string
		flags  []string
	}{
		{integers, "with --over integer", []string{"least-squares", "near", "refine"}},
		{!integers, "without --over integer", []string{"no-reduce"}},
		{f.numbers.name == "rational", "with --over rational", []string{"refine"}},
		{stepwise, "with --method or --trace", []string{"near", "refine"}},
		{!windowed, "without --method orthomin or orthodir", []string{"window"}},
		{!krylov, "without a Krylov method, such as --method gmres", []string{"restart"}},
		{!krylov && f.method != abs.Kaczmarz && f.method != abs.GaussSeidel, "without a method that converges, such as --method cg", []string{"max-steps"}},
	} {
		if err := j.refuse(rule.reason, rule.flags...); rule.holds && err != nil {
			return err
		}
	}
	return nil
}

func (o *over[In, T]) solve(f *solveFlags) (*report.Report, error) {
	j := o.j
	read, err := readEquations[In](j, f.typed)
	if err != nil {
		return nil, err
	}
	s := &system[T]{variables: read.variables}
	if s.a, err = o.working(read.a); err != nil {
		return nil, err
	}
	if s.b, err = o.working(read.b); err != nil {
		return nil, err
	}
	if err := reserveSolutions(j, s, f.particular); err != nil {
		return nil, err
	}
	p := problem[T]{solveFlags: f, a: s.a, b: s.b}
	if j.given("near") {
		if p.point, err = o.readPoint(f.near, s); err != nil {
			return nil, err
		}
	}
	trace := newTracer[T](j, f.trace, s.variables)
	if f.leastSquares && f.method != abs.ImplicitQR {
		trace.remark("The best fits are the solutions of A^T A x = A^T b, so those are the equations.")
	}
	p.observer = trace.observer()
	sol, err := compute(j, func() (*solution[T], error) {
		if p.point != nil && f.leastSquares {
			return fitNear(o.library, p)
		}
		return o.library.solve(p)
	})
	if err != nil {
		return trace.finish(unsolvable(j, err, o.library, s))
	}
	return trace.finish(sol.report(f, s.variables), nil)
}

func (o *over[In, T]) readPoint(path string, s *system[T]) ([]T, error) {
	if s.b.Cols() != 1 {
		return nil, check.Invalidf("--near needs one right-hand side, but b has %d", s.b.Cols())
	}
	read, err := readVector[In](o.j, path, "the point", s.a.Cols())
	if err != nil {
		return nil, err
	}
	point, err := o.working(matrix.AsColumn(read))
	if err != nil {
		return nil, err
	}
	return point.Col(0), nil
}

// fitNear finds the least-squares solution nearest to a point: seen from there, it is the one of least norm.
func fitNear[T report.Scalar](lib library[T], p problem[T]) (*solution[T], error) {
	ops, point := algebra.New(lib.arithmetic()), p.point
	reached := lib.weigh(point, p.a.Transpose())
	p.b, p.point = matrix.Build(len(reached), 1, func(i, _ int) T { return ops.Sub(p.b.At(i, 0), reached[i]) }), nil
	s, err := lib.solve(p)
	if err != nil {
		return nil, err
	}
	s.x = matrix.Build(len(point), 1, func(i, _ int) T { return ops.Add(point[i], s.x.At(i, 0)) })
	return s, nil
}

package cli

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/lp"
	"github.com/abaffian/abaffian/matio"
)

type lpFlags struct {
	opts  lp.Options
	read  matio.ProgramOptions
	over  string
	trace bool
}

func lpCommand() *cobra.Command {
	var f lpFlags
	cmd := newCommand(&cobra.Command{
		Use:   "lp FILE",
		Short: "Solve a linear program exactly",
		Long: `Lp solves a linear program in MPS (fixed or free) or in CPLEX's LP format. Every answer is exact,
and has been checked: an optimum with its duals, a Farkas certificate, or a ray.

Each variable has the bounds 0 <= x < infinity unless the file gives others.`,
		Example: `  abaffian lp examples/data/bakery.lp
  abaffian lp model.mps.gz --relax --digits 12 --json`,
		Args: files("FILE"),
	}, f.run)
	flags := cmd.Flags()
	choiceFlag(cmd, &f.opts.Method, "method", "the `METHOD`: simplex (default), huang-faces or karmarkar",
		"auto", string(lp.Simplex), string(lp.HuangFaces), string(lp.Karmarkar))
	choiceFlag(cmd, &f.over, "over", "the `ARITHMETIC` of the answer, which is always rational", "rational")
	flags.BoolVar(&f.read.Relax, "relax", false, "let integer variables take any value within their bounds")
	flags.BoolVar(&f.opts.Exact, "exact-pivots", false, "take every pivot in fractions; slower, and the optimum is exact either way")
	flags.BoolVar(&f.trace, "trace", false, "show each pivot; implies --exact-pivots")
	rangeFlag(cmd, &f.opts.MaxEntries, "max-entries", 1, math.MaxInt, "at most `N` entries in the method's matrix (default 134217728)")

	// A program has formats of its own, and the flags for tables do not apply.
	own := &cobra.Command{}
	choiceFlag(own, &f.read.Format, "format", "", string(matio.MPS), string(matio.FixedMPS), string(matio.FreeMPS), string(matio.CPLEXLP))
	format := flags.Lookup("format")
	format.Value, format.Usage = own.Flags().Lookup("format").Value, "read the file as `NAME`: mps, fixed-mps, free-mps or lp"
	for _, name := range tableFlags {
		flags.Lookup(name).Hidden = true
	}
	return cmd
}

var tableFlags = []string{"input-as", "key", "header", "labels", "decimal-comma", "max-depth"}

func (f *lpFlags) run(j *job) (*report.Report, error) {
	if err := j.refuse("to a linear program", tableFlags...); err != nil {
		return nil, err
	}
	if f.opts.Method == "auto" {
		f.opts.Method = lp.Simplex
	}
	if f.opts.Method != "" && f.opts.Method != lp.Simplex {
		if err := j.refuse("with --method "+string(f.opts.Method), "exact-pivots", "trace"); err != nil {
			return nil, err
		}
	}
	program, err := readFile(j, j.args[0], func(r io.Reader, opts *matio.Options) (*matio.Program, error) {
		f.read.Name, f.read.Encoding, f.read.Limits = opts.Name, opts.Encoding, opts.Limits
		return matio.ReadProgram(j.ctx, r, &f.read)
	})
	if errors.Is(err, matio.ErrIntegerVariable) {
		return nil, fmt.Errorf("%w (--relax lets them take any value within their bounds)", err)
	} else if err != nil {
		return nil, err
	}
	j.showNotes(program.Notes)

	a := newLPAnswer(program.Problem)
	if f.trace {
		f.opts.Observer = func(p lp.Pivot) { a.trace = append(a.trace, p) }
	}
	f.opts.Threads, f.opts.Progress = j.threads, j.progress
	a.Result, err = compute(j, func() (*lp.Result, error) { return lp.Solve(j.ctx, program.Problem, &f.opts) })
	if errors.Is(err, abs.ErrLimit) {
		return nil, fmt.Errorf("%w (--max-entries raises it)", err)
	} else if a.Result == nil {
		return nil, err
	}
	answer := a.report()
	if f.trace {
		answer.Add("trace", report.ListOf(a.trace, a.pivotObject))
	}
	return answer, nil
}

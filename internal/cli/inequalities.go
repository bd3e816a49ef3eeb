package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matio"
)

type inequalitiesFlags struct {
	opts  inequalities.Options
	typed []string
	over  string
	// cdd is "ine" or "ext" if the answer is to be written so.
	cdd string

	nonnegative, feasible, enumerate, count, parametric, facets bool
}

func inequalitiesCommand() *cobra.Command {
	f := inequalitiesFlags{over: "rational"}
	cmd := newCommand(&cobra.Command{
		Use:   "inequalities (A b | FILE | -e INEQUALITY...)",
		Short: "Find all real or integer solutions of A x <= b",
		Long: `Inequalities describes all solutions of A x <= b by their vertices, rays and lines, or proves that
there is none. With --over integer it finds an integer solution, or lists or counts them all.

FILE holds inequalities and equations as they are typed, a matrix whose last column is b, or cdd's
.ine or .ext; the answer to a .ext file is its facets. -o FILE.ext and -o FILE.ine write those formats.
Variables may be negative unless --nonnegative is given.`,
		Example: `  abaffian inequalities -e "x + 2y <= 4" -e "x - y <= 1" --nonnegative
  abaffian inequalities -e "3a + 5b + 7c = 20" --nonnegative --over integer --enumerate
  abaffian inequalities examples/data/pyramid.ine -o pyramid.ext`,
		PreRunE: f.noticeEnding,
	}, f.run)
	flags := cmd.Flags()
	equationFlag(cmd, &f.typed, "an `INEQUALITY` or equation, such as \"0 <= x + 2y <= 4\"; may be repeated")
	flags.BoolVar(&f.nonnegative, "nonnegative", false, "add x >= 0 for every variable")
	choiceFlag(cmd, &f.over, "over", "solve over `NUMBERS`: rational (default), integer, or float64 with --parametric", "rational", "integer", "float64")
	flags.BoolVar(&f.feasible, "feasible", false, "find just one solution, or the proof that there is none")
	flags.BoolVar(&f.facets, "facets", false, "give the equations and the inequalities that are not redundant")
	flags.BoolVar(&f.parametric, "parametric", false, "give all solutions by a formula; the rows of A must be independent")
	flags.BoolVar(&f.enumerate, "enumerate", false, "with --over integer, list all solutions")
	flags.BoolVar(&f.count, "count", false, "with --over integer, count the solutions")
	rangeFlag(cmd, &f.opts.Limit, "limit", 1, math.MaxInt-1, "list or count at most `N` integer solutions; without it, a list of over 10000000 is refused")
	rangeFlag(cmd, &f.opts.MaxEntries, "max-entries", 1, math.MaxInt, "hold at most `N` numbers in vertices, facets or tables (default 16777216)")
	to, format := flags.Lookup("to"), flags.Lookup("format")
	to.Value, format.Value = cddFormat{to.Value, &f.cdd, "text"}, cddFormat{format.Value, new(string), ""}
	return cmd
}

// cddFormat lets a flag for formats take ine and ext too. The shared code sees another name in their place.
type cddFormat struct {
	pflag.Value
	chosen  *string
	standIn string
}

func (v cddFormat) Set(name string) error {
	if *v.chosen = cddName(name); *v.chosen != "" {
		name = v.standIn
	}
	return v.Value.Set(name)
}

func cddName(name string) string {
	if name = strings.ToLower(name); name == "ine" || name == "ext" {
		return name
	}
	return ""
}

func cddEnding(path string) string {
	return cddName(strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), "."))
}

// noticeEnding takes -o FILE.ine or -o FILE.ext as the choice of that format.
func (f *inequalitiesFlags) noticeEnding(cmd *cobra.Command, _ []string) error {
	if name := cddEnding(cmd.Flags().Lookup("output").Value.String()); name != "" && !cmd.Flags().Changed("to") {
		return cmd.Flags().Set("to", name)
	}
	return nil
}

// check refuses flags that ask for different answers.
func (f *inequalitiesFlags) check(j *job) error {
	var asked []string
	for _, name := range []string{"feasible", "facets", "parametric", "enumerate", "count"} {
		if on, _ := j.cmd.Flags().GetBool(name); on {
			asked = append(asked, "--"+name)
		}
	}
	switch {
	case len(asked) > 1:
		return usagef("%s ask for different answers; give one", strings.Join(asked, " and "))
	case (f.enumerate || f.count) && f.over != "integer":
		return usagef("%s needs --over integer", asked[0])
	case f.over == "float64" && !f.parametric:
		return usagef("--over float64 needs --parametric; the other answers are exact, and --digits shows them as decimals")
	case f.facets && f.over == "integer":
		return j.refuse("with --over integer", "facets")
	case f.opts.Limit > 0 && !f.enumerate && !f.count:
		return j.refuse("without --enumerate or --count", "limit")
	case f.cdd == "":
		return nil
	case f.over != "rational" || f.feasible || f.parametric || f.facets && f.cdd == "ext":
		return usagef("the format %s cannot hold this answer: ext holds the vertices, and ine the inequalities", f.cdd)
	}
	return j.refuse("to the format "+f.cdd, "digits", "part")
}

func (f *inequalitiesFlags) run(j *job) (*report.Report, error) {
	if err := f.check(j); err != nil {
		return nil, err
	}
	f.opts.Threads, f.opts.Progress = j.threads, j.progress
	c, err := f.read(j)
	if err != nil {
		return nil, err
	}
	answer, err := f.answer(j, c)
	if refusal := c.refusal(err); refusal != nil {
		return refusal, nil
	}
	if errors.Is(err, abs.ErrLimit) && strings.Contains(err.Error(), " entries") {
		err = fmt.Errorf("%w (--max-entries raises it)", err)
	}
	return answer, err
}

func (f *inequalitiesFlags) answer(j *job, c *constraints) (*report.Report, error) {
	if c.generators != nil {
		var err error
		if c.System, err = compute(j, func() (*inequalities.System, error) { return inequalities.Facets(j.ctx, c.generators, &f.opts) }); err != nil {
			return nil, err
		}
	}
	if c.stated = c.A.Rows(); f.nonnegative {
		var err error
		if c.System, err = c.NonNegative(); err != nil {
			return nil, err
		}
	}
	switch {
	case f.parametric:
		return f.formula(j, c)
	case f.enumerate || f.count:
		return f.integerPoints(j, c)
	case f.over == "integer":
		x, err := compute(j, func() ([]*big.Int, error) { return inequalities.IntegerPoint(j.ctx, c.System, &f.opts) })
		return c.point(report.Vector(x)), err
	case f.feasible:
		x, err := compute(j, func() ([]*big.Rat, error) { return inequalities.Feasible(j.ctx, c.System, &f.opts) })
		return c.point(report.Vector(x)), err
	case f.cdd == "ine" && !f.facets,
		f.cdd != "ext" && c.generators != nil && c.generators.Vertices.Rows() > 0 && !f.nonnegative:
		return f.deliverCDD(j, &matio.Polyhedron{System: c.System}, c.inequalities(c.System))
	}
	g, err := compute(j, func() (*inequalities.Generators, error) { return inequalities.Vertices(j.ctx, c.System, &f.opts) })
	if err != nil {
		return nil, err
	}
	if !f.facets && (c.generators == nil || f.cdd == "ext") {
		return f.deliverCDD(j, &matio.Polyhedron{Generators: g}, c.vertices(g))
	}
	s, err := compute(j, func() (*inequalities.System, error) { return inequalities.Facets(j.ctx, g, &f.opts) })
	if err != nil {
		return nil, err
	}
	return f.deliverCDD(j, &matio.Polyhedron{System: s}, c.inequalities(s))
}

// deliverCDD writes p if a format of cdd was asked for, and otherwise returns the answer.
func (f *inequalitiesFlags) deliverCDD(j *job, p *matio.Polyhedron, answer *report.Report) (*report.Report, error) {
	if f.cdd == "" {
		return answer, nil
	}
	if err := j.checkInputFlags(); err != nil {
		return nil, err
	}
	if f.cdd == "ine" && !f.facets {
		answer.Fields = answer.Fields.Without("status") // a conversion has not tested it
	}
	if err := j.stream(func(w io.Writer) error { return matio.WritePolyhedron(j.ctx, w, p) }); err != nil || !j.out.json {
		return nil, err
	}
	answer.Add("seconds", report.Seconds(j.elapsed.Seconds()))
	return nil, j.print(j.cmd.OutOrStdout(), func(page *report.Page) { page.JSON(answer.Fields) })
}

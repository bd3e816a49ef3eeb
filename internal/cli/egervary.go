package cli

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/egervary"
	"github.com/abaffian/abaffian/internal/report"
)

type egervaryFlags struct {
	w, check               string
	deleted                []int
	summary, trace, search bool
	maxSubsets             int
	hunt                   searchFlags
}

var egervaryRunFlags = []string{"w", "delete", "summary", "trace"}

func egervaryCommand() *cobra.Command {
	f := egervaryFlags{maxSubsets: egervary.DefaultMaxSubsets}
	cmd := newCommand(&cobra.Command{
		Use:   "egervary {A | --search | --check FILE}",
		Short: "Test Egervary's claim, or search for counterexamples to it",
		Long: `Egervary's algorithm ends with a matrix H whose rows generate the integer solutions of A x = 0.
He claimed that any n - rank independent rows are a basis. This gives the index of each such set
of rows, which is 1 for a basis.

--search writes counterexamples as JSON Lines, and --check proves such lines afresh.`,
		Example: `  echo "5 7" | abaffian egervary -
  abaffian egervary --search --size 2x4 --bound 9 --trials 1000 --seed 1 > found.jsonl
  abaffian egervary --check found.jsonl`,
		Args: func(cmd *cobra.Command, args []string) error {
			if !f.search && !cmd.Flags().Changed("check") {
				return files("A")(cmd, args)
			}
			if len(args) > 0 {
				return usagef("--search and --check take no matrix, but got %s", args[0])
			}
			return nil
		},
	}, func(j *job) (*report.Report, error) {
		switch {
		case f.search:
			return nil, f.runSearch(j)
		case j.given("check"):
			return f.runCheck(j)
		}
		return f.runMatrix(j)
	})
	flags := cmd.Flags()
	cmd.PreRunE = func(*cobra.Command, []string) error {
		// No matrix format has this ending, so it would be refused.
		path := strings.ToLower(flags.Lookup("output").Value.String())
		if f.search && !flags.Changed("to") && strings.HasSuffix(strings.TrimSuffix(path, ".gz"), ".jsonl") {
			return flags.Set("to", "json")
		}
		return nil
	}
	flags.StringVar(&f.w, "w", "", "take the parameters w from the rows of `FILE`, one for each independent equation")
	flags.IntSliceVar(&f.deleted, "delete", nil, "rate only what is left of H without these `ROWS`, such as 1,3")
	flags.BoolVar(&f.summary, "summary", false, "list only the sets of rows that settle the claim")
	flags.BoolVar(&f.trace, "trace", false, "show each step")
	rangeFlag(cmd, &f.maxSubsets, "max-subsets", 1, math.MaxInt, fmt.Sprintf("examine at most `N` sets of rows of one H (default %d)", f.maxSubsets))
	flags.StringVar(&f.check, "check", "", "prove each counterexample in the JSON Lines `FILE` afresh")
	flags.BoolVar(&f.search, "search", false, "search for counterexamples, and write them as JSON Lines")
	f.hunt.define(cmd)
	return cmd
}

func (f *egervaryFlags) runMatrix(j *job) (*report.Report, error) {
	if err := j.refuse("without --search", searchOnlyFlags...); err != nil {
		return nil, err
	}
	a, err := readMatrix[*big.Int](j, j.args[0])
	if err != nil {
		return nil, err
	}
	trace := newTracer[*big.Int](j, f.trace, nil)
	opts := &egervary.Options{MaxSubsets: f.maxSubsets, Observer: trace.observer(), Threads: j.threads, Progress: j.progress}
	if j.given("w") {
		if opts.W, err = readMatrix[*big.Int](j, f.w); err != nil {
			return nil, err
		}
		if opts.W.Cols() == 1 && opts.W.Rows() == a.Cols() {
			opts.W = opts.W.Transpose()
		}
	}
	h, err := compute(j, func() (*egervary.Abaffian, error) { return egervary.Run(j.ctx, a, opts) })
	if err != nil {
		return trace.finish(nil, err)
	}
	answer := report.Of("abaffian", report.Matrix(h.H)).Add("w", report.Matrix(h.W)).Add("rank", report.Count(h.Rank))
	if j.given("delete") {
		return trace.finish(f.rateOne(j, answer, h, opts))
	}
	return trace.finish(f.rateAll(j, answer, h, opts))
}

func (f *egervaryFlags) rateOne(j *job, answer *report.Report, h *egervary.Abaffian, opts *egervary.Options) (*report.Report, error) {
	if err := j.refuse("with --delete", "summary", "max-subsets"); err != nil {
		return nil, err
	}
	for k := range f.deleted {
		f.deleted[k]--
	}
	s, err := compute(j, func() (*egervary.Subset, error) { return egervary.Index(j.ctx, h, f.deleted, opts) })
	if err != nil {
		return nil, err
	}
	answer.Text = func(p *report.Page) {
		showAbaffian(p, h)
		p.Linef("%s", describeSubset(*s))
	}
	return answer.Add("subsets", report.ListOf([]egervary.Subset{*s}, subsetValue)), nil
}

func (f *egervaryFlags) rateAll(j *job, answer *report.Report, h *egervary.Abaffian, opts *egervary.Options) (*report.Report, error) {
	n := h.H.Rows()
	if count := new(big.Int).Binomial(int64(n), int64(h.Rank)); !f.summary && count.Cmp(big.NewInt(int64(f.maxSubsets))) > 0 {
		return nil, fmt.Errorf("%w: H has %v sets of %s, too many to list (--summary lists two at most, --delete rates one, and --max-subsets raises the limit of %d)",
			abs.ErrLimit, count, report.Counted(n-h.Rank, "row"), f.maxSubsets)
	}
	verdict, err := compute(j, func() (*egervary.Verdict, error) { return egervary.Decide(j.ctx, h, opts) })
	if errors.Is(err, abs.ErrLimit) {
		err = fmt.Errorf("%w (--max-subsets raises it)", err)
	}
	if err != nil {
		return nil, err
	}
	answer.Add("every", report.Flag(verdict.Short == nil)).Add("some", report.Flag(verdict.Basis != nil))

	subsets := egervary.Subsets(j.ctx, h, &egervary.Options{Threads: j.threads})
	if f.summary {
		subsets = witnesses(verdict)
	}
	if j.out.wantsJSON() { // "seconds" must cover the list, so it cannot wait to be printed
		list, err := compute(j, func() ([]egervary.Subset, error) { return collectSubsets(subsets) })
		if err != nil {
			return nil, err
		}
		answer.Add("subsets", report.ListOf(list, subsetValue))
	}
	answer.Text = func(p *report.Page) {
		showAbaffian(p, h)
		p.Show("", report.List(func(yield func(report.Value, error) bool) {
			for s, err := range subsets {
				if !yield(report.Word(describeSubset(s)), err) {
					return
				}
			}
		}))
		switch {
		case verdict.Short == nil:
			p.Linef("Every independent set of rows is a basis: the claim holds here.")
		case verdict.Basis != nil:
			p.Linef("Some independent sets of rows are a basis, but not every one.")
		default:
			p.Linef("No set of rows is a basis.")
		}
	}
	return answer, nil
}

// witnesses yields the sets that settle the claim.
func witnesses(v *egervary.Verdict) iter.Seq2[egervary.Subset, error] {
	return func(yield func(egervary.Subset, error) bool) {
		for _, s := range []*egervary.Subset{v.Basis, v.Short} {
			if s != nil && !yield(*s, nil) {
				return
			}
		}
	}
}

func collectSubsets(subsets iter.Seq2[egervary.Subset, error]) (list []egervary.Subset, err error) {
	for s, err := range subsets {
		if err != nil {
			return nil, err
		}
		list = append(list, s)
	}
	return list, nil
}

func subsetValue(s egervary.Subset) report.Value {
	return report.Object{{Key: "rows", Value: report.Indices(s.Rows)}, {Key: "index", Value: report.Number(s.Index).Exact()}}
}

func showAbaffian(p *report.Page, h *egervary.Abaffian) {
	p.Show("H", report.Matrix(h.H))
	p.Show("w", report.Matrix(h.W))
}

func describeSubset(s egervary.Subset) string {
	rows := slices.Clone(s.Rows)
	for k := range rows {
		rows[k]++
	}
	switch {
	case s.IsBasis():
		return fmt.Sprintf("rows %v: index 1, a basis", rows)
	case s.Index != nil && s.Index.Sign() == 0:
		return fmt.Sprintf("rows %v: dependent", rows)
	}
	return fmt.Sprintf("rows %v: index %v", rows, s.Index)
}

package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/egervary"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/internal/textin"
	"github.com/abaffian/abaffian/matio"
)

type searchFlags struct {
	space egervary.Space
	opts  egervary.SearchOptions
	limit int
}

var searchOnlyFlags = []string{"size", "bound", "claim", "trials", "seed", "shard", "no-shrink", "limit"}

func (s *searchFlags) define(cmd *cobra.Command) {
	flags := cmd.Flags()
	s.space = egervary.Space{Rows: 1, Cols: 3, Bound: 9}
	flags.Func("size", "search the matrices of size `MxN` (default 1x3)", func(text string) (err error) {
		s.space.Rows, s.space.Cols, err = positivePair(text, "x", "want rows and columns, such as 2x4")
		return err
	})
	countFlag(cmd, &s.space.Bound, "bound", "search the entries from -`B` to B (default 9)")
	choiceFlag(cmd, &s.opts.Claim, "claim", "refute only the claim that `WHICH` set of rows is a basis: every or some", string(egervary.Every), string(egervary.Some))
	countFlag(cmd, &s.opts.Trials, "trials", "draw `N` random matrices, in place of trying each in turn")
	flags.Func("seed", "the `NUMBER` that picks the random matrices (default 0)", func(text string) (err error) {
		if s.opts.Seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return errors.New("want a whole number from 0 to 2^64 - 1")
		}
		return nil
	})
	flags.Func("shard", "run only the part `i/n` of the search, for i from 1 to n", func(text string) error {
		const want = "want i/n with i from 1 to n, such as 3/8"
		i, n, err := positivePair(text, "/", want)
		if s.opts.Shard, s.opts.Shards = i-1, n; i > n {
			return errors.New(want)
		}
		return err
	})
	flags.BoolVar(&s.opts.NoShrink, "no-shrink", false, "write the matrices as they were found")
	rangeFlag(cmd, &s.limit, "limit", 1, math.MaxInt, "stop after `N` counterexamples")
}

// countFlag adds a flag that takes a positive decimal number of 64 bits.
func countFlag(cmd *cobra.Command, value *int64, name, usage string) {
	cmd.Flags().Func(name, usage, func(text string) (err error) {
		if *value, err = strconv.ParseInt(text, 10, 64); err != nil || *value < 1 {
			return errors.New("want a positive whole number")
		}
		return nil
	})
}

func positivePair(text, separator, want string) (first, second int, err error) {
	left, right, _ := strings.Cut(text, separator)
	first, err = strconv.Atoi(left)
	second, other := strconv.Atoi(right)
	if err != nil || other != nil || first < 1 || second < 1 {
		return 0, 0, errors.New(want)
	}
	return first, second, nil
}

func (f *egervaryFlags) runSearch(j *job) error {
	s := &f.hunt
	if err := cmp.Or(j.refuse("with --search", append(slices.Clip(egervaryRunFlags), "check", "digits")...), j.checkInputFlags()); err != nil {
		return err
	}
	if j.out.holdsOnePart() {
		return usagef("a search writes JSON Lines, not the format %s", j.out.format)
	}
	if !j.given("trials") {
		if err := j.refuse("without --trials", "seed"); err != nil {
			return err
		}
	}
	s.opts.MaxSubsets, s.opts.Threads = f.maxSubsets, j.threads
	if j.out.file != nil || !term.IsTerminal(int(os.Stdout.Fd())) {
		s.opts.Progress = j.progress
		j.bar.start("searching")
	}
	found := 0
	err := j.stream(func(w io.Writer) error {
		lines := json.NewEncoder(w) // one write a line, so that a killed search leaves whole lines
		for c, err := range egervary.Search(j.ctx, s.space, &s.opts) {
			if err != nil {
				return err
			}
			if err := lines.Encode(c); err != nil {
				return err
			}
			if found++; found == s.limit {
				break
			}
		}
		return nil
	})
	if j.bar.stop(); err == nil && found == 0 {
		j.notef("the search found no counterexample")
	}
	return err
}

func (f *egervaryFlags) runCheck(j *job) (*report.Report, error) {
	if err := j.refuse("with --check", slices.Concat(egervaryRunFlags, searchOnlyFlags, []string{"format", "key", "header", "labels", "decimal-comma", "input-as"})...); err != nil {
		return nil, err
	}
	text, err := readFile(j, f.check, func(r io.Reader, opts *matio.Options) (string, error) { return loadText(j, r, opts) })
	if err != nil {
		return nil, err
	}
	type fault struct {
		line  int
		cause error
	}
	count, opts := 0, &egervary.Options{MaxSubsets: f.maxSubsets, Threads: j.threads}
	faults, err := compute(j, func() (faults []fault, err error) {
		number := 0
		for line := range strings.Lines(text) {
			if number++; strings.TrimSpace(line) == "" {
				continue
			}
			var c egervary.Counterexample
			if err = c.UnmarshalJSON([]byte(line)); err == nil {
				err = egervary.Verify(j.ctx, &c, opts)
			}
			if count++; errors.Is(err, abs.ErrUnproved) {
				faults = append(faults, fault{number, err})
			} else if err != nil {
				return nil, fmt.Errorf("%s:%d: %w", shownName(f.check), number, err)
			}
		}
		return faults, nil
	})
	if err != nil {
		return nil, err
	}
	answer := (&report.Report{}).Add("status", report.Word("confirmed"))
	if len(faults) > 0 {
		answer = report.Refusal("wrong")
	}
	answer.Text = func(p *report.Page) {
		for _, f := range faults {
			p.Linef("line %d: %v", f.line, f.cause)
		}
		p.Linef("%d of %s confirmed.", count-len(faults), report.Counted(count, "counterexample"))
	}
	return answer.Add("checked", report.Count(count)).Add("wrong", report.ListOf(faults, func(f fault) report.Value {
		return report.Object{{Key: "line", Value: report.Count(f.line)}, {Key: "reason", Value: report.Word(f.cause.Error())}}
	})), nil
}

// loadText reads a file that is no matrix, with the same unpacking, decoding and limit.
func loadText(j *job, r io.Reader, opts *matio.Options) (string, error) {
	const defaultBytes = 512 << 20
	data, err := textin.Load(j.ctx, r, cmp.Or(opts.Limits.Bytes, defaultBytes))
	if errors.Is(err, textin.ErrTooLong) {
		return "", fmt.Errorf("%w: %s is too long (--max-bytes raises it)", abs.ErrLimit, opts.Name)
	}
	if err != nil {
		return "", fmt.Errorf("cannot read %s: %w", opts.Name, err)
	}
	text, _, err := textin.Decode(data, opts.Encoding)
	if err != nil {
		return "", check.Invalidf("%s: %v", opts.Name, err)
	}
	return text, nil
}

package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
)

const (
	// sortedEntries is the most numbers in a list that is held, sorted and aligned.
	// A longer list is counted first, and then written as it is found.
	sortedEntries = 1 << 18
	// mostPoints is the longest list that is written without --limit.
	mostPoints = 10_000_000
	// exportedEntries is the most numbers that are held for a matrix format.
	exportedEntries = 1 << 25
)

// pointList is what is known of the integer solutions before any is written.
type pointList struct {
	held  [][]*big.Int // nil if they are too many to hold
	count *big.Int
	// cut is set if there are more than count, and infinite if they are known to have no end.
	cut, infinite bool
}

func (f *inequalitiesFlags) integerPoints(j *job, c *constraints) (*report.Report, error) {
	list, err := compute(j, func() (*pointList, error) { return f.survey(j, c) })
	switch {
	case errors.Is(err, inequalities.ErrInfinite):
		return nil, fmt.Errorf("%w; bound the variables (--nonnegative may do it), or list some with --enumerate --limit N", err)
	case errors.Is(err, inequalities.ErrMorePoints):
		return nil, fmt.Errorf("%w: there are over %d integer points; --limit N lists N of them, and --count counts them", abs.ErrLimit, mostPoints)
	case err != nil:
		answer := c.refusal(err)
		if answer == nil {
			return nil, err
		}
		if answer.Add("count", report.Number("0")).Add("complete", report.Flag(true)); f.enumerate {
			answer.Add("points", report.Matrix(rats{}))
		}
		return answer, nil
	}
	answer, title := c.feasible("count"), list.count.String()+" integer solution"
	answer.Add("count", report.Number(list.count).Exact()).Add("complete", report.Flag(!list.cut))
	if list.count.BitLen() > 1 {
		title += "s"
	}
	if list.infinite {
		title += ", of infinitely many"
	} else if list.cut {
		title += ", and there are more"
	}
	if list.cut {
		answer.Hints = []string{fmt.Sprintf("the solutions are cut off by --limit %d", f.opts.Limit)}
	}
	if f.count {
		answer.Text = func(p *report.Page) { p.Linef("%s", title) }
		return answer, nil
	}
	answer.Main = "points"
	if list.held == nil {
		points := f.streamed(j, c)
		answer.Text = func(p *report.Page) {
			p.Show(title+", as ("+report.Printable(strings.Join(c.names(), ", "))+")", points)
		}
		return answer.Add("points", points), nil
	}
	points := report.Matrix(matrix.Build(len(list.held), c.A.Cols(), func(i, k int) *big.Int { return list.held[i][k] }))
	answer.Text = func(p *report.Page) { p.Show(title, points.Titled(c.names(), nil)) }
	return answer.Add("points", points), nil
}

// survey holds the solutions if they are few, and otherwise counts them.
func (f *inequalitiesFlags) survey(j *job, c *constraints) (*pointList, error) {
	room := sortedEntries / max(c.A.Cols(), 1)
	list, err := f.hold(j, c, room)
	if list != nil || err != nil {
		return list, err
	}
	list, counting := new(pointList), f.opts
	if f.enumerate {
		counting.Limit = cmp.Or(counting.Limit, mostPoints)
	}
	list.count, err = inequalities.CountIntegerPoints(j.ctx, c.System, &counting)
	list.infinite = errors.Is(err, inequalities.ErrInfinite)
	if f.opts.Limit > 0 && (list.infinite || errors.Is(err, inequalities.ErrMorePoints)) {
		list.count, list.cut, err = big.NewInt(int64(f.opts.Limit)), true, nil
	}
	if err != nil || f.count || !j.out.holdsOnePart() {
		return list, err
	}
	if room = exportedEntries / max(c.A.Cols(), 1); list.count.Int64() > int64(room) {
		return nil, fmt.Errorf("%w: the format %s is written from memory, which holds %d of these %v points; JSON and standard output take any number",
			abs.ErrLimit, j.out.format, room, list.count)
	}
	return f.hold(j, c, room)
}

// hold returns the solutions in order, or nil if there are more than room.
func (f *inequalitiesFlags) hold(j *job, c *constraints, room int) (*pointList, error) {
	list := new(pointList)
	for x, err := range inequalities.IntegerPoints(j.ctx, c.System, &f.opts) {
		switch list.cut = errors.Is(err, inequalities.ErrMorePoints); {
		case list.cut:
		case err != nil:
			return nil, err
		case len(list.held) == room:
			return nil, nil
		default:
			list.held = append(list.held, x)
		}
	}
	slices.SortFunc(list.held, func(x, y []*big.Int) int { return slices.CompareFunc(x, y, (*big.Int).Cmp) })
	list.count = big.NewInt(int64(len(list.held)))
	return list, nil
}

// streamed finds the solutions again as they are written.
func (f *inequalitiesFlags) streamed(j *job, c *constraints) report.List {
	return func(yield func(report.Value, error) bool) {
		j.showWriting()
		defer j.bar.stop()
		for x, err := range inequalities.IntegerPoints(j.ctx, c.System, &f.opts) {
			if errors.Is(err, inequalities.ErrMorePoints) || !yield(report.Whole(x), err) {
				return
			}
		}
	}
}

package inequalities

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/polyhedra"
	"github.com/abaffian/abaffian/matrix"
)

// Reasons for not giving every integer point. Both match abs.ErrLimit.
var (
	// ErrInfinite means that there are infinitely many.
	ErrInfinite = fmt.Errorf("%w: there are infinitely many integer points", abs.ErrLimit)
	// ErrMorePoints means that there are more than Options.Limit.
	ErrMorePoints = fmt.Errorf("%w: there are more integer points", abs.ErrLimit)
)

// IntegerPoint returns an integer solution. The set need not be bounded.
//
// If there is none, the error is an *abs.NoSolutionError[*big.Rat]. Without a
// real solution it is that of [Feasible]. Otherwise it matches
// abs.ErrNoIntegerSolution, and either its certificate y, which is zero off the
// equations, has y A whole and y B not, or it has no certificate: the proof is
// then an exact search of all that is left.
func IntegerPoint(ctx context.Context, s *System, opts *Options) ([]*big.Int, error) {
	o, err := begin(ctx, opts, s.validate())
	if err != nil {
		return nil, err
	}
	var point []*big.Int
	err = s.search(ctx, o, true, func(r polyhedra.Run) bool {
		for x := range r.Points {
			point = x.Bigs()
			break
		}
		return false
	})
	if err != nil {
		return nil, err
	}
	return point, nil
}

// IntegerPoints yields each integer solution once, as it is found. The order is
// the same in every run, and is otherwise unspecified. The caller may keep the points.
//
// An error comes with a nil point, and ends the sequence. It is that of
// [IntegerPoint] if there is no solution, and [ErrMorePoints] after
// Options.Limit points if there are more. Without a limit, an infinite set
// yields only [ErrInfinite].
func IntegerPoints(ctx context.Context, s *System, opts *Options) iter.Seq2[[]*big.Int, error] {
	return func(yield func([]*big.Int, error) bool) {
		o, err := begin(ctx, opts, s.validate())
		if err != nil {
			yield(nil, err)
			return
		}
		count, going := 0, true
		err = s.search(ctx, o, o.Limit > 0, func(r polyhedra.Run) bool {
			for x := range r.Points {
				if count++; o.Limit > 0 && count > o.Limit {
					yield(nil, ErrMorePoints)
					going = false
				} else {
					going = yield(x.Bigs(), nil)
				}
				if !going || ctx.Err() != nil {
					return false
				}
			}
			return true
		})
		if err != nil && going {
			yield(nil, err)
		}
	}
}

// CountIntegerPoints returns the number of integer solutions, which may be 0.
// It takes a whole line of points in one step. The error is [ErrInfinite] for
// an infinite set, and [ErrMorePoints] as soon as the count passes Options.Limit.
// Without a Limit it gives up, with abs.ErrLimit, after Options.MaxEntries lines.
func CountIntegerPoints(ctx context.Context, s *System, opts *Options) (*big.Int, error) {
	o, err := begin(ctx, opts, s.validate())
	if err != nil {
		return nil, err
	}
	count, limit, lines := new(big.Int), big.NewInt(int64(o.Limit)), 0
	within := func() bool { return o.Limit == 0 && lines <= o.MaxEntries || count.Cmp(limit) <= 0 }
	err = s.search(ctx, o, false, func(r polyhedra.Run) bool {
		count.Add(count, r.Count.Big())
		lines++
		return within()
	})
	if _, empty := errors.AsType[*abs.NoSolutionError[*big.Rat]](err); err != nil && !empty {
		return nil, err
	}
	switch {
	case within():
		return count, nil
	case o.Limit > 0:
		return nil, ErrMorePoints
	}
	return nil, fmt.Errorf("%w: there are at least %v integer points, and to count on would take more than %d entries, one for each line of points",
		abs.ErrLimit, count, o.MaxEntries)
}

// search visits the integer solutions, or returns the proof that there is none.
func (s *System) search(ctx context.Context, o Options, endless bool, visit func(polyhedra.Run) bool) error {
	job, found := o.job(ctx), false
	body, err := s.onLattice(ctx, job, o)
	if err == nil {
		err = job.Search(body, endless, func(r polyhedra.Run) bool {
			found = true
			return visit(r)
		})
	}
	switch _, refused := errors.AsType[*abs.NoSolutionError[*big.Rat]](err); {
	case errors.Is(err, polyhedra.ErrInfinite):
		return ErrInfinite
	case found || err != nil && !refused:
		return err
	case err == nil:
		err = &abs.NoSolutionError[*big.Rat]{Reason: abs.ErrNoIntegerSolution}
	}
	if _, stronger := Feasible(ctx, s, &o); stronger != nil {
		return stronger
	}
	return err
}

// onLattice solves the equations over the integers, and writes the inequalities in the parameters of that solution.
func (s *System) onLattice(ctx context.Context, job *polyhedra.Job, o Options) (*polyhedra.Body, error) {
	n := s.A.Cols()
	if n > 0 && n-len(s.Equations) > o.MaxEntries/n {
		return nil, fmt.Errorf("%w: a basis for %d variables would take more than %d entries", abs.ErrLimit, n, o.MaxEntries)
	}
	equations, scales := matrix.New[*big.Int](len(s.Equations), n+1), make([]*big.Int, len(s.Equations))
	for k, i := range s.Equations {
		var row polyhedra.Vector
		row, scales[k] = s.wholeRow(i)
		copy(equations.Row(k), row.Bigs())
	}
	solution, err := integer.Solve(ctx, equations.View(0, len(scales), 1, n+1), equations.Col(0), &integer.Options{Threads: o.Threads, Progress: o.Progress})
	if refusal, ok := errors.AsType[*abs.NoSolutionError[*big.Rat]](err); ok {
		y := zeros(s.A.Rows())
		for k, i := range s.Equations {
			scale := new(big.Rat).SetInt(scales[k])
			y[i].Add(y[i], scale.Mul(scale, refusal.Certificate[k]))
		}
		refusal.Certificate = y
	}
	if err != nil {
		return nil, err
	}
	body := &polyhedra.Body{Origin: polyhedra.FromBigs(solution.X)}
	for i := range solution.Basis.Rows() {
		body.Basis = append(body.Basis, polyhedra.FromBigs(solution.Basis.Row(i)))
	}
	for i, isEquation := range s.isEquation() {
		if !isEquation && ctx.Err() == nil {
			row, _ := s.wholeRow(i)
			job.Constrain(body, row[1:], row[0])
		}
	}
	return body, ctx.Err()
}

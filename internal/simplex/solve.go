// Package simplex solves linear programs by the implicit LX method.
//
// One walk from vertex to vertex runs over float64 and over fractions. Doubles
// go first. Their last basis is solved exactly and put to the caller's checker.
// If it fails, its errors are magnified and the doubles go on; if that fails
// too, the walk goes on in fractions, where Bland's rule makes it end.
package simplex

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/modular"
)

// Status is the kind of an answer.
type Status string

// The kinds of answer.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
)

// Answer has an entry for each variable of the Program in each vector that it uses.
type Answer struct {
	Status Status
	// X is a feasible vertex, and Reduced its reduced costs if it is optimal.
	X, Reduced []*big.Rat
	// Certificate is a ray, or a combination of the equations r - A x = 0 that is negative within the bounds.
	Certificate []*big.Rat
}

// Work counts what a solve took.
type Work struct {
	Steps, Pivots, ExactPivots int
}

// Approach is how the first vertex is found.
type Approach int

// The approaches.
const (
	FromSlacks Approach = iota
	OverFaces
	ThroughInterior
)

// Options are those of package lp.
type Options struct {
	Approach Approach
	Exact    bool
	Threads  int
	Progress func(abs.Progress)
	Observer func(entering, leaving int, change *big.Rat, x []*big.Rat, feasible bool)
}

const (
	// mostRefinements is how often the doubles may go on after a failed proof.
	mostRefinements = 12
	// largestStored is the number of entries up to which an exact K is cheaper stored than lifted.
	largestStored = 2500
)

type job struct {
	Work
	opts    Options
	run     *modular.Run
	exact   *model[*big.Rat]
	scaling scaling
	lifted  *lifted
	accept  func(*Answer) bool
}

// Solve offers answers to accept until it takes one.
func Solve(ctx context.Context, p *Program, opts Options, accept func(*Answer) bool) (Work, error) {
	j := &job{opts: opts, run: modular.NewRun(opts.Threads, nil), exact: exactModel(p), accept: accept}
	j.lifted = &lifted{model: j.exact, run: j.run, equations: newEquations(p)}
	j.scaling = newScaling(j.exact)
	j.exact.penalty = j.scaling.penalty
	err := j.solve(ctx)
	return j.Work, err
}

func (j *job) solve(ctx context.Context) error {
	scaled := j.scaling.floatModel(j.exact)
	places := slackBasis(scaled)
	if !j.opts.Exact {
		s := newSteering(j, scaled, places)
		// Doubles that overflow or lose their rank only end the steering.
		if proved, err := j.steer(ctx, s); proved || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
		if basic := len(s.places) - len(slices.DeleteFunc(slices.Clone(s.places), isBasic)); basic == scaled.m {
			places = s.places
		}
	}
	end, err := j.walkExactly(ctx, places)
	if err != nil {
		return err
	}
	answer, _, err := j.evaluate(ctx, end)
	if err == nil && !j.accept(answer) {
		return errors.Join(ctx.Err(), fmt.Errorf("%w: the exact answer failed its check", abs.ErrBreakdown))
	}
	return err
}

func isBasic(p place) bool { return p == inBasis }

// start puts the walk on its first vertex.
func (j *job) start(ctx context.Context, s *steering) error {
	approach := j.overFaces
	switch j.opts.Approach {
	case FromSlacks:
		return s.refresh(ctx)
	case ThroughInterior:
		approach = j.throughInterior
	}
	x, err := approach(ctx, s.model)
	if err != nil {
		return err
	}
	return s.crossOver(ctx, x)
}

func (j *job) steer(ctx context.Context, s *steering) (proved bool, err error) {
	if err := j.start(ctx, s); err != nil {
		return false, err
	}
	for refinements, idle, before := 0, 0, 0; ; refinements++ {
		end, err := s.run(ctx)
		if err != nil {
			return false, err
		}
		j.report("proving", refinements)
		answer, vertex, err := j.evaluate(ctx, end)
		if err != nil {
			return false, err
		}
		if j.accept(answer) {
			return true, nil
		}
		if idle++; s.pivots > before {
			idle, before = 0, s.pivots
		}
		if idle == 2 || end.status == "" || refinements == mostRefinements {
			return false, ctx.Err()
		}
		if answer.Status != Optimal {
			if answer, vertex, err = j.evaluate(ctx, verdict{places: vertex.places}); err != nil {
				return false, err
			}
		}
		if err = s.refine(ctx, vertex, answer.X, answer.Reduced); err == nil && end.status == Optimal {
			err = s.repair(ctx)
		}
		if err != nil {
			return false, err
		}
	}
}

// walkExactly ends: a pivot that moves lowers the phase's objective, and a run of others ends under Bland's rule.
func (j *job) walkExactly(ctx context.Context, places []place) (verdict, error) {
	f := newRationals()
	var k abaffian[*big.Rat] = j.lifted
	if j.opts.Exact || j.exact.m <= largestStored/max(j.exact.n, 1) {
		k = &stored[*big.Rat]{field: f, model: j.exact, team: j.run.Team}
	}
	w := newWalk(f, j.exact, k, places)
	w.observer = j.opts.Observer
	if err := w.rebuild(ctx); err != nil {
		return verdict{}, err
	}
	for ctx.Err() == nil {
		w.bland = w.stalls >= patience+w.m
		if end, err := w.step(ctx); err != nil || end.status != "" {
			return end, err
		}
		j.ExactPivots++
		j.pivoted("exact pivots")
	}
	return verdict{}, ctx.Err()
}

// evaluate returns the exact answer that a verdict claims, and its vertex,
// which is another if the basis was singular. No claim counts as Optimal.
func (j *job) evaluate(ctx context.Context, end verdict) (*Answer, *basis, error) {
	k, vertex := j.lifted, &basis{places: slices.Clone(end.places)}
	for {
		dependent, err := k.choose(ctx, vertex)
		if err != nil {
			return nil, nil, err
		}
		if dependent == nil {
			break
		}
		for _, v := range dependent {
			vertex.places[v] = restingPlace(newRationals(), &k.bounds[v], new(big.Rat))
		}
		end.status = Optimal
	}

	answer := &Answer{Status: end.status}
	if end.status == Infeasible {
		var err error
		answer.Certificate, err = j.farkas(ctx, end.sides)
		return answer, vertex, err
	}
	var errs [2]error
	j.run.Team.Ranges(2, 1+sizeWorthAThread/(k.m+1), func(lo, hi int) {
		if lo == 0 {
			answer.X, errs[0] = k.point(ctx)
		}
		if hi == 2 && end.status == Unbounded {
			answer.Certificate, errs[1] = k.complete(ctx, k.unit(end.variable, end.direction))
		} else if hi == 2 {
			answer.Status = Optimal
			answer.Reduced, errs[1] = k.reduce(ctx, k.cost)
		}
	})
	if errs[0] != nil {
		return nil, nil, errs[0]
	}
	return answer, vertex, errs[1]
}

// sizeWorthAThread is the number of rows from which the two solves of a proof run side by side.
const sizeWorthAThread = 64

// farkas returns phase one's cost minus its reduced cost.
func (j *job) farkas(ctx context.Context, sides []int8) ([]*big.Rat, error) {
	cost := j.lifted.zeros()
	for v, side := range sides {
		if side != 0 {
			cost[v] = new(big.Rat).Mul(j.exact.penalty(v), big.NewRat(int64(side), 1))
		}
	}
	y, err := j.lifted.reduce(ctx, cost)
	if err != nil {
		return nil, err
	}
	for v := range y {
		if y[v].Neg(y[v]); sides[v] != 0 {
			y[v] = cost[v]
		}
	}
	return y, nil
}

func (j *job) pivoted(stage string) {
	j.Pivots++
	j.report(stage, j.Pivots)
}

func (j *job) stepped(stage string) {
	j.Steps++
	j.report(stage, j.Steps)
}

func (j *job) report(stage string, done int) {
	if j.opts.Progress != nil {
		j.opts.Progress(abs.Progress{Stage: stage, Done: done})
	}
}

// Package hnf is the machinery of integer lattices in triangular form: Hermite
// and Smith forms, their transforms, and the integer vectors of a rational space.
//
// The iteration, through package modular, does the rational part: ranks,
// solutions and determinants, all proved. What is left is a question about a
// finite group, which is answered modulo a multiple of its exponent:
//
//   - modulo.go adds rows to a lattice that contains M Z^n;
//   - relations.go finds the integer combinations of rational rows that are whole;
//   - square.go and echelon.go build the Hermite form from those two;
//   - family.go turns relations into short vectors: null spaces and transforms;
//   - smith.go mixes columns until the Hermite form shows the invariants.
//
// No function changes its arguments. After a cancellation, one that returns no
// error returns numbers that mean nothing, so callers end by checking the context.
package hnf

import (
	"context"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/lll"
	"github.com/abaffian/abaffian/internal/modular"
)

// Job holds what the steps of one computation share.
type Job struct {
	// Run is for calls to package modular.
	Run *modular.Run

	ctx context.Context
	lll *lll.Job
}

// NewJob returns a job on the given number of threads. progress may be nil.
func NewJob(ctx context.Context, threads int, progress func(abs.Progress)) *Job {
	run := modular.NewRun(threads, progress)
	return &Job{Run: run, ctx: ctx, lll: lll.NewJob(ctx, threads, run.Report)}
}

func (j *Job) cancelled() bool { return j.ctx.Err() != nil }

func (j *Job) lifted(a Ints) modular.Matrix { return modular.FromInts(j.Run.Team, a) }

// each calls body(i) for i below n, on several threads if each call's cost in
// word products repays that. It stops early after a cancellation.
func (j *Job) each(n, cost int, body func(i int)) {
	j.Run.Team.Ranges(n, wordsWorthAThread/(cost+1), func(lo, hi int) {
		for i := lo; i < hi && !j.cancelled(); i++ {
			body(i)
		}
	})
}

// productCost estimates the word products in one product of such numbers.
func productCost(xBits, yBits int) int {
	const overhead = 16
	return min(xBits/64+1, 1<<8)*min(yBits/64+1, 1<<8) + overhead
}

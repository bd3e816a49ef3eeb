// Package lll is the machinery of lattice reduction.
//
// Doubles choose integer row operations, and the operations are applied
// exactly, so the lattice never changes whatever the doubles do. Reduction
// climbs a ladder, and stops at the first rung that proves its answer:
//
//   - feed.go shows the entries to a QR factorization a few dozen bits at a time;
//   - polish.go steers by a frame, whose precision grows as needed and which
//     also gives the proof;
//   - exact.go uses integers alone.
//
// headstart.go comes before the ladder, and ball.go is a quicker proof for few rows.
//
// Every machine makes the same choices. A product that feeds a sum is wrapped
// in float64(), which forbids fusing the two; sums have a fixed order; and
// package kernel sees only integers, on which it is exact.
package lll

import (
	"context"
	"math/big"

	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/matrix"
)

// Ints is an integer matrix. Functions here change no entry of an argument,
// but their results may share entries with it.
type Ints = matrix.Dense[*big.Int]

// Job holds what the steps of one computation share.
type Job struct {
	ctx      context.Context
	team     *parallel.Team
	progress func(stage string, done, total int)
}

// NewJob returns a job. progress may be nil.
func NewJob(ctx context.Context, threads int, progress func(stage string, done, total int)) *Job {
	return &Job{ctx, parallel.NewTeam(threads), progress}
}

func (j *Job) report(stage string, done, total int) {
	if j.progress != nil && !j.cancelled() {
		j.progress(stage, done, total)
	}
}

func (j *Job) cancelled() bool { return j.ctx.Err() != nil }

// Package polyhedra finds the extreme rays of cones and the integer points of
// polyhedra. All of it is in integers, which stay in machine words while they fit.
package polyhedra

import (
	"context"
	"fmt"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/parallel"
	"github.com/abaffian/abaffian/rational"
)

// Job holds what the steps of one call share.
type Job struct {
	ctx        context.Context
	team       *parallel.Team
	maxEntries int
	progress   func(abs.Progress)
	calculator // for the calling goroutine
}

// NewJob returns a job whose tables may hold maxEntries numbers. progress may be nil.
func NewJob(ctx context.Context, threads, maxEntries int, progress func(abs.Progress)) *Job {
	return &Job{ctx: ctx, team: parallel.NewTeam(threads), maxEntries: maxEntries, progress: progress}
}

func (j *Job) report(stage string, done, total int) {
	if j.progress != nil {
		j.progress(abs.Progress{Stage: stage, Done: done, Total: total})
	}
}

func (j *Job) rationalOptions() *rational.Options {
	return &rational.Options{Threads: j.team.Threads()}
}

// tooLarge is the error for something that would pass maxEntries.
func (j *Job) tooLarge(what string) error {
	return fmt.Errorf("%w: %s would take more than %d entries", abs.ErrLimit, what, j.maxEntries)
}

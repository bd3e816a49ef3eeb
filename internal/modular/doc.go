// Package modular solves integer systems exactly at the speed of float64.
//
// The iteration runs once modulo a prime p, on the float64 kernels. That gives
// a guess at the rank and the pivots, and the inverse of the pivot block modulo
// p. Dixon's lifting then finds the solution digit by digit in base p, on all
// rows, and rational reconstruction turns the digits into fractions N/d.
//
// Nothing rests on p being lucky. A N = d B holds modulo p^k by construction,
// and a result is accepted only once both sides are smaller than p^k/2, which
// makes them equal. A prime that hides part of the rank fails on some other
// row, and the next prime is tried.
package modular

import (
	"sync"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/parallel"
)

// Run is what one job shares among its parts.
type Run struct {
	// Team does the work.
	Team *parallel.Team

	progress func(abs.Progress)
	lock     sync.Mutex
}

// NewRun starts a job on the given number of threads. progress may be nil.
func NewRun(threads int, progress func(abs.Progress)) *Run {
	return &Run{Team: parallel.NewTeam(threads), progress: progress}
}

// Report passes progress on, from any goroutine.
func (r *Run) Report(stage string, done, total int) {
	if r.progress != nil {
		r.lock.Lock()
		defer r.lock.Unlock()
		r.progress(abs.Progress{Stage: stage, Done: done, Total: total})
	}
}

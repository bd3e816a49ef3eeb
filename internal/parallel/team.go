// Package parallel spreads short loops over several cores.
package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// linger is how long an idle helper polls for the next loop before it exits.
// Waking a parked thread takes about as long as one small matrix product, and
// the solvers issue thousands of those in a row.
const linger = 300 * time.Microsecond

// Team runs loops on the calling goroutine and on helpers that it starts on
// demand. Idle helpers exit by themselves, so a Team needs no closing.
// A nil *Team runs everything on the caller.
type Team struct {
	threads int
	helpers atomic.Int32
	current atomic.Pointer[loop]
}

type loop struct {
	body        func(i int)
	n           int64
	next, ended atomic.Int64
}

// NewTeam returns a team of at most the given number of threads; 0 means one a core.
func NewTeam(threads int) *Team {
	if threads == 1 {
		return nil
	}
	if cores := runtime.GOMAXPROCS(0); threads <= 0 || threads > cores {
		threads = cores
	}
	return &Team{threads: threads}
}

// Threads returns how many calls of a loop's body can run at once.
func (t *Team) Threads() int {
	if t == nil {
		return 1
	}
	return t.threads
}

// For calls body(0), ..., body(n-1) in any order and returns when all have
// ended. A loop started while another is under way runs on its caller alone.
func (t *Team) For(n int, body func(i int)) {
	if n > 1 && t.Threads() > 1 {
		if l := (&loop{body: body, n: int64(n)}); t.current.CompareAndSwap(nil, l) {
			t.run(l)
			return
		}
	}
	for i := range n {
		body(i)
	}
}

// Ranges covers [0, n) with calls body(lo, hi) of at least grain items each.
func (t *Team) Ranges(n, grain int, body func(lo, hi int)) {
	const piecesPerThread = 4 // evens out pieces of unequal cost
	pieces := min(n/max(grain, 1), piecesPerThread*t.Threads())
	if pieces <= 1 || t.Threads() == 1 {
		body(0, n)
		return
	}
	size := (n + pieces - 1) / pieces
	t.For((n+size-1)/size, func(i int) { body(i*size, min(n, (i+1)*size)) })
}

func (t *Team) run(l *loop) {
	defer t.current.Store(nil)
	for int64(t.helpers.Load()) < min(int64(t.threads), l.n)-1 {
		t.helpers.Add(1)
		go t.help()
	}
	l.work()
	for polls := 1; l.ended.Load() < l.n; polls++ {
		pause(polls)
	}
}

func (l *loop) work() {
	for i := l.next.Add(1) - 1; i < l.n; i = l.next.Add(1) - 1 {
		l.body(int(i))
		l.ended.Add(1)
	}
}

func (t *Team) help() {
	defer t.helpers.Add(-1)
	idleSince := time.Now()
	for polls := 1; ; polls++ {
		if l := t.current.Load(); l != nil && l.next.Load() < l.n {
			l.work()
			idleSince, polls = time.Now(), 0
		} else if pause(polls) && time.Since(idleSince) > linger {
			return
		}
	}
}

// pause gives way to other goroutines now and then, and sleeps once a wait has
// grown long. It reports whether it gave way.
func pause(polls int) bool {
	const yieldEvery, sleepAfter = 1 << 12, 1 << 22
	switch {
	case polls > sleepAfter:
		time.Sleep(50 * time.Microsecond)
	case polls%yieldEvery == 0:
		runtime.Gosched()
	default:
		return false
	}
	return true
}

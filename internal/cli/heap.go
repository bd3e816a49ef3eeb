package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// The collector lets the heap grow by heapGrowth percent, and by at least about
// heapHeadroom bytes. Go's defaults, 100 percent and 4 MiB, would make it trace
// the input again and again in a short run, and double the peak of a long one.
const (
	heapGrowth   = 75
	heapHeadroom = 32 << 20
)

// settleHeap frees what parsing left behind, so that computing can reuse it, and
// sets the collector's pace until release is called. GOGC overrides the pace.
func settleHeap() (release func()) {
	runtime.GC()
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	// The ballast counts as live. It is never touched, so it takes no real memory.
	const least = heapHeadroom * 100 / heapGrowth
	ballast := make([]byte, least-min(live[0].Value.Uint64(), least))
	debug.SetGCPercent(heapGrowth)
	if len(ballast) > 0 {
		runtime.GC()
	}
	return func() { runtime.KeepAlive(ballast) }
}

package cli

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/abaffian/abaffian/abs"
)

const (
	progressDelay  = time.Second
	progressRedraw = 100 * time.Millisecond
)

// progressBar shows long work on a terminal. It draws from a goroutine of its
// own, so it moves even while the work reports nothing. A nil bar does nothing.
type progressBar struct {
	terminal *os.File
	began    time.Time
	latest   atomic.Pointer[abs.Progress]

	mu         sync.Mutex
	quit, done chan struct{}
}

// newProgressBar returns nil unless w is a terminal that can redraw a line.
func newProgressBar(w io.Writer) *progressBar {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &progressBar{terminal: file, began: time.Now()}
}

func (b *progressBar) update(p abs.Progress) { b.latest.Store(&p) }

// start shows a stage, once the command has run for progressDelay.
func (b *progressBar) start(stage string) {
	if b == nil {
		return
	}
	b.update(abs.Progress{Stage: stage})
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.quit == nil {
		b.quit, b.done = make(chan struct{}), make(chan struct{})
		go b.draw(b.quit, b.done)
	}
}

// stop wipes the bar, so that something else can be printed.
func (b *progressBar) stop() {
	if b == nil {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.quit != nil {
		close(b.quit)
		<-b.done
		b.quit = nil
	}
}

// draw ignores the errors of drawing: the work matters, and the bar does not.
func (b *progressBar) draw(quit <-chan struct{}, done chan<- struct{}) {
	defer close(done)
	ticker := time.NewTicker(progressRedraw)
	defer ticker.Stop()
	var bar *progressbar.ProgressBar
	var shown abs.Progress
	wipe := func() {
		if bar != nil {
			_ = bar.Clear()
		}
	}
	defer wipe()
	for {
		select {
		case <-quit:
			return
		case <-ticker.C:
		}
		elapsed, now := time.Since(b.began), *b.latest.Load()
		if elapsed < progressDelay {
			continue
		}
		if bar == nil || now.Stage != shown.Stage || now.Total != shown.Total || now.Done < shown.Done {
			wipe()
			bar = b.newBar(now.Total)
		}
		shown = now
		if now.Total > 0 {
			now.Done = min(now.Done, now.Total-1) // a full bar would finish, and draw no more
		}
		_ = bar.Set(now.Done)
		bar.Describe(fmt.Sprintf("%v %s", elapsed.Truncate(time.Second), now.Stage))
	}
}

func (b *progressBar) newBar(total int) *progressbar.ProgressBar {
	const unknown, width, spinner = -1, 20, 9
	if total <= 0 {
		total = unknown
	}
	return progressbar.NewOptions(total, progressbar.OptionSetWriter(b.terminal), progressbar.OptionSetWidth(width),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
		progressbar.OptionUseANSICodes(runtime.GOOS != "windows"),
		progressbar.OptionSpinnerType(spinner), progressbar.OptionSetSpinnerChangeInterval(0))
}

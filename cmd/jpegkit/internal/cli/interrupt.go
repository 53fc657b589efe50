package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/atomicfile"
)

// An interruption lets a batch give its account before Ctrl-C ends the process.
type interruption struct {
	ctx  context.Context // ends with the signal
	said chan struct{}   // is closed once the account has been given
	done strings.Builder // a line for each input whose result was written
}

// Work ends soon after its context, unless it waits for a pipe or a slow disk.
const patience = time.Second

// watch returns what ends the watching.
func (i *interruption) watch() (end func()) {
	var cancel context.CancelFunc
	i.ctx, cancel = context.WithCancel(context.Background())
	i.said = make(chan struct{})
	atomicfile.OnInterrupt(func() {
		cancel()
		select {
		case <-i.said:
		case <-time.After(10 * patience):
		}
	})
	return func() {
		close(i.said)
		atomicfile.OnInterrupt(nil)
		cancel()
	}
}

func (i *interruption) noteDone(r *record) {
	if r.Output != "" && !r.DryRun {
		fmt.Fprintf(&i.done, "done: %s\n", printable(inputName(r.Input)))
	}
}

// stop reports the jobs that got to their end, and concludes the batch. It does not return.
func (r *runner) stop() {
	for timeout := time.After(patience); r.running > 0; {
		select {
		case j := <-r.finished:
			r.collect(j)
		case <-timeout:
			r.running = 0 // they can write nothing any more
		}
	}
	for _, j := range r.window {
		// A write that was under way has lost its temporary file, and may fail in any way.
		if j.finished && (j.err == nil || isDamage(j.err) || errors.Is(j.err, errSkipped)) {
			r.report(j)
		}
	}
	c := r.console
	c.endProgress()
	for line := range strings.Lines(r.done.String()) {
		c.remark(strings.TrimSuffix(line, "\n"))
	}
	r.conclude()
	if r.verb != "" && !r.dryRun {
		c.remark("jpegkit: interrupted; only the files that are named as done were written")
	} else {
		c.remark("jpegkit: interrupted")
	}
	close(r.said)
	select {} // the signal ends the process
}

package atomicfile

import (
	"errors"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// ErrInterrupted is the error of a write that a signal has overtaken. The process is about to end.
var ErrInterrupted = errors.New("interrupted")

// OnInterrupt has Ctrl-C, SIGTERM and SIGHUP call lastWords, or nothing if that is nil, before they end
// the process. By then every file is either written or never will be. A second signal ends it at once.
func OnInterrupt(lastWords func()) {
	watchSignals()
	pending.Lock()
	defer pending.Unlock()
	pending.lastWords = lastWords
}

// watchSignals makes Ctrl-C, SIGTERM and SIGHUP remove the temporary files before
// they end the process. It waits for the first such file, so that it does not
// race with a server that handles the signals itself.
var watchSignals = sync.OnceFunc(func() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		s := <-signals
		signal.Stop(signals)
		pending.Lock()
		pending.interrupted = true
		for name := range pending.files {
			removeLocked(name)
		}
		if lastWords := pending.lastWords; lastWords != nil { // otherwise writers wait here for the end
			pending.Unlock()
			lastWords()
		}
		die(s)
	}()
})

// die ends the process by the signal itself, which is what makes a shell stop its loop.
func die(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second) // delivery is not instant
	}
	os.Exit(1)
}

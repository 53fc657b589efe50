package atomicfile

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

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
		pending.Lock() // for good: no file may be begun or settled from here on
		for name := range pending.files {
			removeLocked(name)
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

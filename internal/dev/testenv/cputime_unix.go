//go:build unix

package testenv

import (
	"syscall"
	"time"
)

// cpuTime returns the time that the process has run for, on all threads.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for wrong arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

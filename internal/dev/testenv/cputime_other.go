//go:build !unix

package testenv

import "time"

var started = time.Now()

// cpuTime lets the clock stand in for the time that the process has run for.
func cpuTime() time.Duration { return time.Since(started) }

package parallel

import (
	"errors"
	"runtime"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

const teamSize, manyJobs = 4, 1 << 30

// schedules call step at each kind of place where a job can fail.
var schedules = map[string]func(step func(worker int)){
	"Each": func(step func(int)) { Each(teamSize, manyJobs, func(worker, _ int) { step(worker) }) },
	"Ordered": func(step func(int)) {
		_ = Ordered(teamSize, manyJobs, func(worker, _, _ int) { step(worker) }, func(int) error { return nil })
	},
	"Run": func(step func(int)) {
		_ = Run(teamSize, &Stage{
			Ready: func(item int) bool { return item < manyJobs },
			Do:    func(worker, _ int) error { step(worker); return nil },
		})
	},
}

// failOn runs a schedule in which one worker fails, and returns what the caller recovers.
func failOn(t *testing.T, schedule func(func(int)), failing int, fail func()) (recovered any) {
	var working atomic.Int32
	var returned bool
	ended := make(chan int32)
	go func() {
		defer func() {
			recovered = recover()
			ended <- working.Load()
		}()
		schedule(func(worker int) {
			working.Add(1)
			defer working.Add(-1)
			time.Sleep(2 * patience) // so that those who wait fall asleep
			if worker == failing {
				fail()
			}
		})
		returned = true
	}()
	require.Zero(t, <-ended, "workers outlive the call")
	require.False(t, returned)
	return recovered
}

var errBroken = errors.New("broken")

func breakDown() { panic(errBroken) }

func TestAFailureOnAnyWorkerReachesTheCaller(t *testing.T) {
	for name, schedule := range schedules {
		t.Run(name, func(t *testing.T) {
			require.Same(t, errBroken, failOn(t, schedule, 0, breakDown))

			carried, _ := failOn(t, schedule, 2, breakDown).(error)
			require.ErrorIs(t, carried, errBroken)
			require.ErrorContains(t, carried, "parallel.breakDown")

			require.Nil(t, failOn(t, schedule, 0, runtime.Goexit))
			require.Nil(t, failOn(t, schedule, 2, runtime.Goexit))
		})
	}
}

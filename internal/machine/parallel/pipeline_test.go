package parallel

import (
	"errors"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// squares passes numbers through three stages, by way of a ring of four slots.
func squares(workers, n int, square func(int) (int, error)) (out []int, err error) {
	var ring [4]int
	var load, work, deliver Stage
	onCaller := func(worker int) error {
		if worker != 0 {
			return errors.New("a helper ran a stage of the caller")
		}
		return nil
	}
	load = Stage{
		OnCaller: true,
		Ready:    func(i int) bool { return i < n && i < deliver.Done()+len(ring) },
		Do:       func(worker, i int) error { ring[i%4] = i; return onCaller(worker) },
	}
	work = Stage{
		Ready: func(i int) bool { return i < load.Done() },
		Do: func(_, i int) (err error) {
			runtime.Gosched()
			ring[i%4], err = square(ring[i%4])
			return err
		},
	}
	deliver = Stage{
		OnCaller: true,
		Ready:    func(i int) bool { return i < work.Done() },
		Do:       func(worker, i int) error { out = append(out, ring[i%4]); return onCaller(worker) },
	}
	err = Run(workers, &load, &work, &deliver)
	return out, err
}

func TestRunKeepsToTheDependencies(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		out, err := squares(workers, 300, func(i int) (int, error) { return i * i, nil })
		require.NoError(t, err)
		require.Len(t, out, 300)
		for i, v := range out {
			require.Equal(t, i*i, v)
		}
	}
}

func TestRunEndsAtAnErrorOrAPanic(t *testing.T) {
	failure := errors.New("no square")
	for _, workers := range []int{1, 2, 7} {
		out, err := squares(workers, 300, func(i int) (int, error) { return 0, map[int]error{20: failure}[i] })
		require.Equal(t, failure, err)
		require.LessOrEqual(t, len(out), 20)
		require.Panics(t, func() { _, _ = squares(workers, 300, func(i int) (int, error) { return 1 / (i - 20), nil }) })
	}
}

func TestStallsMakeLaterCallsDoWithoutHelpers(t *testing.T) {
	var m workMeter
	for _, task := range []time.Duration{100, 200, 4000, 450} {
		m.add(task * time.Microsecond)
	}
	require.Equal(t, 900*time.Microsecond, m.sum)

	require.Zero(t, backOffAfterStages(time.Hour, time.Minute, 2*time.Hour))
	require.Zero(t, backOffAfterStages(time.Hour, time.Hour, time.Hour))
	require.Equal(t, 300*time.Millisecond, backOffAfterStages(time.Hour, time.Minute, time.Hour))

	const job = 10 * time.Microsecond
	require.Zero(t, backOffAfterJobs(30*job, job, 20))
	require.Equal(t, 40*20*job, backOffAfterJobs(40*job, job, 20))
	require.Equal(t, 50*time.Millisecond, backOffAfterJobs(time.Hour, job, 20))
}

func TestABackOffHoldsOnlyCallsThatLeaveTheChoice(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	defer latestBackOff.Store(nil)
	for onlyBrief, want := range map[bool][]int{false: {1, 1, 3}, true: {1, 2, 3}} {
		backOffFor(time.Hour, onlyBrief)
		got := []int{AcquireBrief(0, 2), Acquire(0, 2), AcquireBrief(3, 2)}
		Release(got[0] + got[1] + got[2])
		require.Equal(t, want, got)
	}
}

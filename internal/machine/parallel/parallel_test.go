package parallel

import (
	"errors"
	"runtime"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestOrderedConsumesInOrderAndStopsAtAnError(t *testing.T) {
	enough := errors.New("enough")
	for workers := 1; workers <= 9; workers++ {
		var produced atomic.Int64
		slots, next := make([]int, Slots(workers)), 0
		err := Ordered(workers, 1000, func(_, job, slot int) {
			produced.Add(1)
			slots[slot] = job
		}, func(slot int) error {
			require.Equal(t, next, slots[slot])
			if next++; next == 500 {
				return enough
			}
			return nil
		})
		require.ErrorIs(t, err, enough)
		require.Less(t, int(produced.Load()), 500+len(slots))
	}
}

func TestEachDoesEveryJobOnce(t *testing.T) {
	var sums [5]int
	Each(len(sums), 1000, func(worker, job int) { sums[worker] += job })
	require.Equal(t, 999*1000/2, sums[0]+sums[1]+sums[2]+sums[3]+sums[4])
}

func TestAcquireLeavesBusyProcessorsAlone(t *testing.T) {
	latestBackOff.Store(nil)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	first := Acquire(0, 3)
	second, third := Acquire(0, 100), Acquire(7, 1)
	Release(first + second + third)
	require.Equal(t, []int{3, 1, 7}, []int{first, second, third})
}

func TestReleaseFreesProcessors(t *testing.T) {
	latestBackOff.Store(nil)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for range 3 {
		n := Acquire(0, 100)
		Release(n)
		require.Equal(t, 4, n)
	}
}

func TestAcquireBoundsWhatIsRequested(t *testing.T) {
	n := Acquire(1000, 1000)
	Release(n)
	require.Equal(t, 64, n)
}

func TestOrderedOutlastsASlowConsumer(t *testing.T) {
	slots, next := make([]int, Slots(3)), 0
	require.NoError(t, Ordered(3, 200, func(_, job, slot int) { slots[slot] = job }, func(slot int) error {
		if next%20 == 0 {
			time.Sleep(2 * patience)
		}
		require.Equal(t, next, slots[slot])
		next++
		return nil
	}))
	require.Equal(t, 200, next)
}

package parallel

import "sync/atomic"

// Pipe runs two stages side by side, each over the jobs in order: first on the
// calling goroutine, and second on another. A job's result lives in its slot,
// which is below slots. With one slot, both run on the calling goroutine.
func Pipe(jobs, slots int, first, second func(job, slot int)) {
	if slots <= 1 {
		for job := range jobs {
			first(job, 0)
			second(job, 0)
		}
		return
	}
	var t team
	var made, used atomic.Int64
	t.start(1, func(int) {
		for job := range int64(jobs) {
			t.await(func() bool { return made.Load() > job || t.stopped.Load() })
			if made.Load() <= job {
				return
			}
			second(int(job), int(job)%slots)
			used.Add(1)
			t.notify()
		}
	})
	defer t.stop()
	for job := range int64(jobs) {
		t.await(func() bool { return job-used.Load() < int64(slots) })
		first(int(job), int(job)%slots)
		made.Add(1)
		t.notify()
	}
}

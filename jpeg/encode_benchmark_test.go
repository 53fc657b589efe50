//go:build unix

package jpeg_test

import (
	"fmt"
	"image"
	"io"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

type slowWriter struct{}

func (slowWriter) Write(p []byte) (int, error) {
	time.Sleep(5 * time.Millisecond)
	return len(p), nil
}

// BenchmarkSlowWriter reports the CPU time of the default workers over that of one.
func BenchmarkSlowWriter(b *testing.B) {
	used := func() float64 {
		var usage syscall.Rusage
		require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		return float64(usage.Utime.Nano() + usage.Stime.Nano())
	}
	for _, size := range []image.Point{{768, 512}, {4000, 3000}} {
		m := testpic.Scene(size.X, size.Y)
		for name, o := range map[string]jpeg.Options{"baseline": {}, "optimized": {Optimize: true}, "progressive": {Progressive: true}} {
			b.Run(fmt.Sprint(size, name), func(b *testing.B) {
				require.NoError(b, jpeg.Encode(io.Discard, m, &o)) // fills the pools
				var cpu [2]float64
				for b.Loop() {
					for workers := range cpu {
						o.Workers = workers
						start := used()
						require.NoError(b, jpeg.Encode(slowWriter{}, m, &o))
						cpu[workers] += used() - start
					}
				}
				b.ReportMetric(cpu[0]/cpu[1], "cpu-ratio")
			})
		}
	}
}

// BenchmarkEncodePools shows in B/op that large pictures reuse their memory, and
// in live-MB what stays of it once only small ones come.
func BenchmarkEncodePools(b *testing.B) {
	small := testpic.Scene(64, 64)
	for _, megapixels := range []int{12, 50} {
		b.Run(fmt.Sprint(megapixels, "MP"), func(b *testing.B) {
			m, o := testpic.Scene(5000, 200*megapixels), &jpeg.Options{Progressive: true}
			require.NoError(b, jpeg.Encode(io.Discard, m, o))
			b.ReportAllocs()
			for b.Loop() {
				require.NoError(b, jpeg.Encode(io.Discard, m, o))
			}
			for range 3 {
				require.NoError(b, jpeg.Encode(io.Discard, small, o))
				runtime.GC()
			}
			var stats runtime.MemStats
			runtime.ReadMemStats(&stats)
			b.ReportMetric(float64(stats.HeapAlloc)/1e6, "live-MB")
		})
	}
}

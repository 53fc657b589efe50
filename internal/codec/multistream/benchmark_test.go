package multistream

import (
	"bytes"
	"errors"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// timedSource adds up the time of a Stream's stages, which are all that stays on the calling goroutine.
type timedSource struct {
	*Stream
	serial *time.Duration
}

func (timedSource) Pays(int) bool { return true }

func (s timedSource) Start(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage {
	stages = s.Stream.Start(stages, consumer, workers)
	for _, stage := range stages {
		if do := stage.Do; stage.OnCaller {
			stage.Do = func(worker, item int) error {
				defer func(start time.Time) { *s.serial += time.Since(start) }(time.Now())
				return do(worker, item)
			}
		}
	}
	return stages
}

// BenchmarkSerialShare reports how much of one worker's decode to RGBA other workers could not take over.
func BenchmarkSerialShare(b *testing.B) {
	for _, path := range testenv.Corpus(b, "camera/*.jpg") {
		file := testenv.ReadFile(b, path)
		b.Run(filepath.Base(path), func(b *testing.B) {
			var serial, all time.Duration
			o := render.Options{RGBA: true, Scale: 1, Workers: 1}
			for b.Loop() {
				start := time.Now()
				r := reader.Open(&reader.Input{Source: bytes.NewReader(file), Context: b.Context()}, reader.Options{})
				require.NoError(b, r.ReadToScan())
				require.NoError(b, r.Begin())
				share := time.Since(start)
				s := For(r)
				o.Accelerator = timedSource{s, &share}
				m, err := render.Render(b.Context(), &r.Frame, r.Strips(), &o)
				require.NoError(b, errors.Join(err, r.Finish()))
				s.release() // and not Close, since its stages have been changed
				r.Close()
				if o.Into != nil {
					serial, all = serial+share, all+time.Since(start)
				}
				o.Into = m
			}
			b.ReportMetric(100*serial.Seconds()/all.Seconds(), "%serial")
		})
	}
}

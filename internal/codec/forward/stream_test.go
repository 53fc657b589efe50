package forward

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/quant"
)

// BenchmarkSerialShare reports the part of one worker's time, for a camera photo
// in RGBA, that more workers cannot share.
func BenchmarkSerialShare(b *testing.B) {
	photo, err := jpeg.Decode(bytes.NewReader(testenv.ReadFile(b, testenv.Corpus(b, "camera/iphone-6.jpg")[0])))
	require.NoError(b, err)
	m := image.NewRGBA(photo.Bounds())
	draw.Draw(m, m.Rect, photo, m.Rect.Min, draw.Src)
	src, err := raster.New(m, color.RGBA{})
	require.NoError(b, err)
	header := jfif.Scan{Band: entropy.Band{End: 63}, Components: []jfif.ScanComponent{{ID: 1}, {ID: 2, DCTable: 1, ACTable: 1}}}
	for _, quality := range []int{75, 95} {
		b.Run(fmt.Sprint("q", quality), func(b *testing.B) {
			f := layOut(m.Rect.Dx(), m.Rect.Dy())
			f.Components[0].Table = quant.Luma(quality)
			f.Components[1].Table, f.Components[2].Table = quant.Chroma(quality), quant.Chroma(quality)
			var t Transformer
			var w huffman.Writer
			var serial time.Duration
			for b.Loop() {
				t.Begin(&f, 1)
				require.NoError(b, w.Begin(io.Discard, header, huffman.Standard()))
				work := t.start(&src)
				var r codedStrips
				for job := range work.jobs {
					t.codeStrips(&r, t.space.strips[0], &src, work, job, &w)
					start := time.Now()
					require.NoError(b, t.writeStrips(&r, &w))
					serial += time.Since(start)
				}
				parallel.Release(work.workers)
				t.Release()
			}
			b.ReportMetric(100*serial.Seconds()/b.Elapsed().Seconds(), "serial-%")
		})
	}
}

package cli

import (
	"context"
	"math"
	"math/bits"
	"os"

	"github.com/jpegkit/jpegkit/internal/pipeline"
)

const (
	// memoryBudget is for the files that run at once: 1 GiB, or half of that on 32 bits.
	memoryBudget int64 = bits.UintSize << 24
	maxSlots           = 256

	usualBytesPerPixel  = 12  // the picture as RGBA, and its coefficients
	tunedBytesPerPixel  = 32  // and the coefficients before quantization
	scoredBytesPerPixel = 160 // and the metric's planes of floats
)

// memoryFor estimates what the work on a file needs, up to the whole budget.
func memoryFor(s source, bytesPerPixel int64) int64 {
	if s.info == nil || !s.info.Mode().IsRegular() {
		return memoryBudget // a pipe's header can be read only once
	}
	f, err := os.Open(s.path)
	if err != nil {
		return 0 // the work will fail too
	}
	defer f.Close()
	limits := pictureFlags{maxPixels: math.MaxInt64}
	photo, err := pipeline.OpenAt(context.Background(), f, s.info.Size(), limits.openOptions())
	if err != nil {
		return memoryBudget // the work may have wider limits
	}
	pixels := int64(photo.Size().X) * int64(photo.Size().Y)
	return min(min(s.info.Size(), memoryBudget)+min(pixels, memoryBudget)*bytesPerPixel, memoryBudget)
}

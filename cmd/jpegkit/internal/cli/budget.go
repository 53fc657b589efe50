package cli

import (
	"image"
	"io"
	"math/bits"
	"os"

	_ "golang.org/x/image/tiff" // for image.DecodeConfig; package imagefile brings the other formats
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
	size := min(s.info.Size(), memoryBudget)
	pixels := size // as in a PGM
	const longestHeader = 16 << 20
	config, format, err := image.DecodeConfig(io.LimitReader(f, longestHeader))
	switch {
	case err == nil:
		pixels = min(int64(config.Width), memoryBudget) * min(int64(config.Height), memoryBudget)
	case format != "" && format != "bmp":
		return memoryBudget // compressed, so its length says nothing
	}
	return min(size+min(pixels, memoryBudget)*bytesPerPixel, memoryBudget)
}

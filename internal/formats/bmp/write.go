package bmp

import (
	"bufio"
	"image"
	"io"

	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/jfif"
)

// Write writes a picture with 8, 24 or 32 bits in a pixel, as its type needs, and its density if that has a unit.
func Write(w io.Writer, m image.Image, density jfif.Density) error {
	const densityAt = 14 + 24 // after the file's header, in the picture's
	x, y := formats.PerMetre(density)
	out := bufio.NewWriterSize(w, 64<<10)
	if err := bmp.Encode(&patcher{out, densityAt, le.AppendUint32(le.AppendUint32(nil, x), y)}, m); err != nil {
		return err
	}
	return out.Flush()
}

// A patcher replaces some of the bytes that pass through it, since the encoder takes no density.
type patcher struct {
	out   *bufio.Writer
	skip  int // bytes before the patch
	patch []byte
}

func (p *patcher) Write(data []byte) (int, error) {
	before := min(p.skip, len(data))
	replaced := min(len(p.patch), len(data)-before)
	// A bufio.Writer repeats its first error.
	_, _ = p.out.Write(data[:before])
	_, _ = p.out.Write(p.patch[:replaced])
	n, err := p.out.Write(data[before+replaced:])
	p.skip, p.patch = p.skip-before, p.patch[replaced:]
	return before + replaced + n, err
}

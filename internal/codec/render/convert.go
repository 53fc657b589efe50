package render

import (
	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

// copier is the painter for a plane that holds one component.
type copier struct{}

func (copier) paint(dst []byte, samples *[4][]uint8) { copy(dst, samples[0]) }

// A converter paints rows of RGBA or CMYK from full rows of all components.
type converter struct {
	space  frame.ColorSpace
	toRGBA bool
}

func (c *converter) paint(dst []byte, samples *[4][]uint8) {
	switch c.space {
	case frame.YCbCr, frame.YCCK:
		// YCCK's inversion and Adobe's cancel, so this gives C, M and Y.
		colorspace.YCbCrToRGBA(dst, samples[0], samples[1], samples[2])
	case frame.Gray:
		interleave(dst, samples[0], samples[0], samples[0], 0)
	case frame.RGB:
		interleave(dst, samples[0], samples[1], samples[2], 0)
	case frame.CMYK:
		interleave(dst, samples[0], samples[1], samples[2], 0xFF)
	}
	if black := samples[3]; black != nil {
		for x, k := range black {
			dst[4*x+3] = ^k
		}
		if c.toRGBA {
			colorspace.CMYKToRGBA(dst, dst)
		}
	}
}

func interleave(dst, a, b, c []byte, invert byte) {
	b, c = b[:len(a)], c[:len(a)]
	for x := range a {
		*(*[4]byte)(dst[4*x:]) = [4]byte{a[x] ^ invert, b[x] ^ invert, c[x] ^ invert, 0xFF}
	}
}

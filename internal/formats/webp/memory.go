package webp

import "github.com/jpegkit/jpegkit/internal/formats"

func (f *frame) Memory(formats.Options) int64 { return f.memory }

// estimateMemory follows what x/image and fromStudio allocate.
func (f *frame) estimateMemory(s *formats.Source) int64 {
	const losslessHeadLen, compression, firstPartition = 5, 0x03, 1 << 19
	width, height := int64(f.Area.Dx()), int64(f.Area.Dy())
	n := f.PlaceMemory()
	if f.alpha != (formats.Span{}) {
		n += width * height
		if head, err := s.Bytes(f.alpha.Offset, 1); err == nil && head[0]&compression != 0 {
			n += losslessMemory(s, f.alpha, 1, width, height)
		}
	}
	if f.isLossless {
		return n + losslessMemory(s, f.bitstream, losslessHeadLen, width, height)
	}
	n += formats.PagesMemory(4*width*height) + 2*width
	// A macroblock has 384 samples and the settings of its filter. The bitstream is held whole.
	return n + (width+15)/16*((height+15)/16)*(384+8) + f.bitstream.Length + firstPartition
}

// losslessMemory is for a stream whose transforms start after skip bytes of a chunk.
//
// Only decoding would tell the later transforms and the number of prefix codes. In
// libwebp's files, they took up to 1.2 bytes a pixel, and never more than this allows.
// A file made for it can take 2 bytes a pixel and 200 MB more: x/image stops at 2600 groups of codes.
func losslessMemory(s *formats.Source, chunk formats.Span, skip, width, height int64) int64 {
	const paletteComesFirst = 0b111
	pixels := width * height
	n := 4*pixels + pixels/2 + min(pixels, chunk.Length) + 1<<19
	start, err := s.Bytes(chunk.Offset+skip, 2)
	if err != nil || start[0]&7 != paletteComesFirst {
		return n
	}
	// Few colours are packed into a narrower picture first.
	for colors, perPixel := int64(le.Uint16(start)>>3&0xff)+1, int64(8); perPixel > 1; perPixel /= 2 {
		if colors <= 1<<(8/perPixel) {
			return n + 4*(width/perPixel+1)*height
		}
	}
	return n
}

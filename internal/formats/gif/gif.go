// Package gif reads the first frame of a GIF file as a viewer shows it: in its place
// on the screen, whose uncovered part is transparent. The pixels are the work of image/gif.
package gif

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/gif"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// Format reads GIF files.
var Format = formats.New("gif", open)

type firstFrame struct {
	formats.Frame
	isInterlaced bool
}

// A walker goes through the blocks of a file (GIF89a, sections 17 to 27).
type walker struct {
	window *formats.Window
	offset int64
	err    error
}

// take returns the next n bytes, or zeros after an error.
func (w *walker) take(n int64) (p []byte) {
	if w.err == nil {
		p, w.err = w.window.Peek(w.offset, n)
	}
	if w.err != nil {
		return make([]byte, n)
	}
	w.offset += n
	return p
}

func (w *walker) skipColorTable(flags byte) {
	const present, size = 0x80, 0x07
	if flags&present != 0 {
		w.offset += 3 << (1 + flags&size)
	}
}

func (w *walker) skipSubBlocks() {
	for n := w.take(1)[0]; n != 0; n = w.take(1)[0] {
		w.offset += int64(n)
	}
}

func point(p []byte) image.Point {
	return image.Pt(int(binary.LittleEndian.Uint16(p)), int(binary.LittleEndian.Uint16(p[2:])))
}

func open(s *formats.Source, h *formats.Header) (formats.Decoder, error) {
	const signatureLen, screenLen, extension, descriptor, trailer = 6, 7, 0x21, 0x2c, 0x3b
	w := &walker{window: s.Window(), offset: signatureLen}
	screen := w.take(screenLen)
	canvas := image.Rectangle{Max: point(screen)}
	if err := cmp.Or(w.err, s.Admit(h, int64(canvas.Dx()), int64(canvas.Dy()))); err != nil {
		return nil, err
	}
	w.skipColorTable(screen[4])
	var first *firstFrame
	for {
		switch block := w.take(1)[0]; {
		case block == extension:
			isTransparent := w.readExtension(h)
			h.Alpha = h.Alpha || isTransparent && first == nil
		case first != nil: // damage after the first frame does no harm
			h.Animated = block == descriptor
			return first, nil
		case block == descriptor:
			first = w.readFrame(canvas)
			if w.err != nil {
				return nil, w.err
			}
			if !first.Area.In(canvas) {
				return nil, errors.New("frame bounds larger than image bounds")
			}
			h.Alpha = h.Alpha || first.IsSmall()
		case block == trailer:
			return nil, errors.New("missing image data")
		default:
			return nil, cmp.Or(w.err, fmt.Errorf("unknown block type: 0x%.2x", block))
		}
	}
}

// readExtension notes metadata, and reports whether the next frame has a transparent index.
func (w *walker) readExtension(h *formats.Header) (isTransparent bool) {
	const control, comment, application = 0xf9, 0xfe, 0xff
	switch w.take(1)[0] {
	case control:
		return w.take(6)[1]&1 != 0
	case comment:
		h.HasMetadata = true
	case application:
		name := w.take(int64(w.take(1)[0]))
		h.HasMetadata = h.HasMetadata || string(name) == "XMP DataXMP"
	}
	w.skipSubBlocks()
	return false
}

func (w *walker) readFrame(canvas image.Rectangle) *firstFrame {
	const descriptorLen, interlaced = 9, 0x40
	d := w.take(descriptorLen)
	area, flags := image.Rectangle{Max: point(d[4:])}.Add(point(d)), d[8]
	w.skipColorTable(flags)
	w.offset++ // the size of LZW's codes
	w.skipSubBlocks()
	return &firstFrame{formats.Frame{Area: area, Canvas: canvas}, flags&interlaced != 0}
}

func (f *firstFrame) Decode(s *formats.Source, _ formats.Options) (*formats.Picture, error) {
	m, err := gif.Decode(s.Stream())
	if err != nil {
		return nil, err
	}
	return &formats.Picture{Image: f.Place(m)}, nil
}

func (f *firstFrame) Memory(formats.Options) int64 {
	pixels := int64(f.Area.Dx()) * int64(f.Area.Dy())
	if f.isInterlaced {
		pixels *= 2
	}
	return pixels + f.PlaceMemory()
}

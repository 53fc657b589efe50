// Package webp reads a WebP file (RFC 9649) into a picture. Of an animation it gives the
// first frame, in its place on a transparent canvas. The samples are the work of x/image/webp.
package webp

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"image"
	"io"

	"golang.org/x/image/webp"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
)

// Format reads WebP files.
var Format = formats.New("webp", open)

var le = binary.LittleEndian

const (
	fileHeadLen  = 12
	headLen      = 8 // of a chunk
	extendedLen  = 10
	frameHeadLen = 16
)

// Flags of the VP8X chunk.
const (
	isAnimation = 0x02
	hasAlpha    = 0x10
)

var errInvalid = errors.New("invalid format")

// A frame is the chunks of one picture.
type frame struct {
	formats.Frame
	alpha, bitstream formats.Span
	isLossless       bool
	memory           int64
}

func open(s *formats.Source, h *formats.Header) (formats.Decoder, error) {
	flags, end, err := readCanvas(s, h)
	if err != nil {
		return nil, err
	}
	canvas := image.Rect(0, 0, h.Width, h.Height)
	f := &frame{Frame: formats.Frame{Area: canvas, Canvas: canvas}}
	var profile, exifData, firstFrame formats.Span
	err = walk(s, formats.Span{Offset: fileHeadLen, Length: end - fileHeadLen}, func(kind string, body formats.Span) {
		switch {
		case kind == "ICCP":
			profile = body
		case kind == "EXIF":
			exifData = body
		case kind == "XMP ":
			h.HasMetadata = true
		case flags&isAnimation == 0:
			f.note(kind, body)
		case kind == "ANMF":
			h.Animated = firstFrame != formats.Span{}
			firstFrame = cmp.Or(firstFrame, body)
		}
	})
	if err == nil && flags&isAnimation != 0 {
		err = f.readANMF(s, firstFrame)
	}
	if err := cmp.Or(err, s.Need(exifData.End())); err != nil {
		return nil, err
	}
	if f.bitstream.Length == 0 || f.bitstream.End() > end {
		return nil, errInvalid
	}
	f.memory = f.estimateMemory(s)
	h.Alpha = flags&hasAlpha != 0 || f.hasAlpha(s) || f.IsSmall()

	name, _ := s.Bytes(exifData.Offset, min(exifData.Length, int64(len(exif.Identifier))))
	if _, isNamed := exif.CutIdentifier(name); isNamed {
		exifData = formats.Span{Offset: exifData.Offset + int64(len(name)), Length: exifData.Length - int64(len(name))}
	}
	s.ReadEXIF(h, exifData)
	if profile != (formats.Span{}) {
		h.Profile, err = s.Bytes(profile.Offset, min(profile.Length, formats.MaxProfile))
	}
	return f, err
}

// readCanvas admits the picture's size. It returns the flags of an extended file, and where the chunks end.
func readCanvas(s *formats.Source, h *formats.Header) (flags byte, end int64, err error) {
	const flagsAt, sizeAt = fileHeadLen + headLen, fileHeadLen + headLen + 4
	head, err := s.Bytes(0, flagsAt)
	if err != nil {
		return 0, 0, err
	}
	var size image.Point
	if string(head[fileHeadLen:][:4]) == "VP8X" {
		head, err = s.Bytes(0, flagsAt+extendedLen)
		if err != nil {
			return 0, 0, err
		}
		flags, size = head[flagsAt], point(head[sizeAt:]).Add(image.Pt(1, 1))
	} else {
		config, err := webp.DecodeConfig(s.Stream())
		if err != nil {
			return 0, 0, err
		}
		size = image.Pt(config.Width, config.Height)
	}
	end = headLen + int64(le.Uint32(head[4:]))
	return flags, end, cmp.Or(s.Admit(h, int64(size.X), int64(size.Y)), s.Need(end))
}

// point reads two numbers of 24 bits.
func point(p []byte) image.Point {
	return image.Pt(int(le.Uint32(p)&0xffffff), int(le.Uint32(p[2:])>>8))
}

// walk visits the chunks in a span.
func walk(s *formats.Source, in formats.Span, visit func(kind string, body formats.Span)) error {
	w := s.Window()
	for offset := in.Offset; offset+headLen <= in.End(); {
		head, err := w.Peek(offset, headLen)
		if err != nil {
			return err
		}
		body := formats.Span{Offset: offset + headLen, Length: int64(le.Uint32(head[4:]))}
		visit(string(head[:4]), body)
		offset = body.End() + body.Length%2
	}
	return nil
}

// note keeps the first bitstream, and the alpha that comes before it.
func (f *frame) note(kind string, body formats.Span) {
	switch {
	case f.bitstream != formats.Span{}:
	case kind == "ALPH":
		f.alpha = cmp.Or(f.alpha, body)
	case kind == "VP8 ", kind == "VP8L":
		f.bitstream, f.isLossless = body, kind == "VP8L"
	}
}

func (f *frame) readANMF(s *formats.Source, in formats.Span) error {
	if in.Length < frameHeadLen {
		return errors.New("the animation has no frame")
	}
	head, err := s.Bytes(in.Offset, frameHeadLen)
	if err != nil {
		return err
	}
	f.Area = image.Rectangle{Max: point(head[6:]).Add(image.Pt(1, 1))}.Add(point(head).Mul(2))
	if !f.Area.In(f.Canvas) {
		return errors.New("the first frame reaches outside the canvas")
	}
	return walk(s, formats.Span{Offset: in.Offset + frameHeadLen, Length: in.Length - frameHeadLen}, f.note)
}

func (f *frame) hasAlpha(s *formats.Source) bool {
	const hintAt, hint = 4, 0x10 // after a signature byte and 28 bits of size
	head, err := s.Bytes(f.bitstream.Offset, hintAt+1)
	return f.alpha != formats.Span{} || f.isLossless && err == nil && head[hintAt]&hint != 0
}

// still returns the frame as a file of its own. Its VP8X chunk makes the decoder
// refuse a bitstream of another size than was admitted.
func (f *frame) still(s *formats.Source) io.Reader {
	start, flags := f.bitstream.Offset-headLen, uint32(0)
	if f.alpha != (formats.Span{}) {
		start, flags = f.alpha.Offset-headLen, hasAlpha
	}
	length := f.bitstream.End() - start
	head := le.AppendUint32([]byte("RIFF"), uint32(4+headLen+extendedLen+length))
	head = le.AppendUint32(le.AppendUint32(append(head, "WEBPVP8X"...), extendedLen), flags)
	for _, side := range []int{f.Area.Dx(), f.Area.Dy()} {
		head = le.AppendUint32(head, uint32(side-1))[:len(head)+3]
	}
	return bufio.NewReader(io.MultiReader(bytes.NewReader(head), io.NewSectionReader(s, start, length)))
}

func (f *frame) Decode(s *formats.Source, _ formats.Options) (*formats.Picture, error) {
	m, err := webp.Decode(f.still(s))
	if err != nil {
		return nil, err
	}
	switch planes := m.(type) {
	case *image.YCbCr:
		m, err = fromStudio(s, planes)
	case *image.NYCbCrA:
		m, err = fromStudioWithAlpha(s, planes)
	}
	if err != nil {
		return nil, err
	}
	return &formats.Picture{Image: f.Place(m)}, nil
}

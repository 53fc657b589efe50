package reader

import (
	"errors"
	"fmt"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
)

// A header is the frame header (T.81 B.2.2), and the latest scan header (B.2.3).
type header struct {
	jfif.Frame
	scan jfif.Scan
}

// Markers of processes that are not supported.
const (
	markerDHP    = jfif.Marker(0xDE) // precedes the frames of a hierarchical file, T.81 B.3.2
	markerJPEGLS = jfif.Marker(0xF7) // SOF55 of T.87
)

// The bits of an SOFn marker name its process (T.81 Table B.1).
const (
	processMask        = 3
	processProgressive = 2
	processLossless    = 3
	differentialBit    = 4 // in a hierarchical file
	arithmeticBit      = 8
)

func beginsFrame(m jfif.Marker) bool { return m.IsFrame() || m == markerDHP || m == markerJPEGLS }

func (h *header) progressive() bool { return h.Marker&processMask == processProgressive }
func (h *header) arithmetic() bool  { return h.Marker&arithmeticBit != 0 }

func (h *header) lossless() bool { return h.Marker&processMask == processLossless }

// precisionIsValid follows T.81 Table B.2, but allows 12 bits under the baseline marker too, as some DICOM files have it.
func precisionIsValid(f jfif.Frame) bool {
	if f.Marker&processMask == processLossless {
		return f.Precision >= 2 && f.Precision <= 16
	}
	return f.Precision == 8 || f.Precision == 12
}

// parse reads the frame header.
func (h *header) parse(s jfif.Segment) error {
	switch m := s.Marker; {
	case m == markerJPEGLS:
		return fault.Unsupported("lossless JPEG-LS coding")
	case m == markerDHP || m&differentialBit != 0:
		return fault.Unsupported("hierarchical coding")
	case h.Marker != 0:
		return errors.New("a second frame header")
	}
	f, err := jfif.ParseFrame(s)
	switch {
	case err != nil:
		return err
	case !precisionIsValid(f):
		return fault.Unsupported(fmt.Sprintf("%d-bit precision", f.Precision))
	case len(f.Components) > 4:
		return fault.Unsupported(fmt.Sprintf("%d components", len(f.Components)))
	}
	h.Frame = f
	return nil
}

// frame returns the picture that the header describes. It appends to components.
func (h *header) frame(components []frame.Component, hints colorHints) frame.Frame {
	for _, c := range h.Components {
		components = append(components, frame.Component{H: int(c.H), V: int(c.V)})
	}
	if len(components) == 1 {
		components[0].H, components[0].V = 1, 1 // factors only mean something beside others, T.81 A.2.2
	}
	return frame.Frame{
		Width: int(h.Width), Height: int(h.Height), ColorSpace: h.colorSpace(hints), Components: components,
		Precision: int(h.Precision), Lossless: h.lossless(),
	}
}

// colorHints is what application segments say about colour, which T.81 leaves open.
type colorHints struct {
	stated      frame.ColorSpace // by the caller, who knows better than the file
	jfif, adobe bool
	transformed bool // by Adobe's segment, to YCbCr or YCCK
}

func (c *colorHints) take(s jfif.Segment) {
	switch s.Marker {
	case jfif.APP0:
		if _, ok := jfif.ParseJFIF(s.Payload); ok {
			c.jfif = true
		}
	case jfif.APP14:
		if transform, ok := jfif.ParseAdobe(s.Payload); ok {
			c.adobe, c.transformed = true, transform != 0
		}
	}
}

// colorSpace guesses as libjpeg does.
func (h *header) colorSpace(hints colorHints) frame.ColorSpace {
	switch c := h.Components; {
	case hints.stated != 0:
		return hints.stated
	case len(c) == 1:
		return frame.Gray
	case len(c) == 2:
		return 0
	case len(c) == 4 && hints.transformed:
		return frame.YCCK
	case len(c) == 4:
		return frame.CMYK
	case h.lossless() && !hints.transformed && (!hints.jfif || c[0].ID != 1):
		// Converting would not be lossless. DNG files can have a JFIF header, but not its numbering.
		return frame.RGB
	case hints.jfif || hints.transformed:
		return frame.YCbCr
	case hints.adobe || string([]byte{c[0].ID, c[1].ID, c[2].ID}) == "RGB":
		return frame.RGB
	}
	return frame.YCbCr
}

// colorSpaceIsCertain reports whether no later segment can change the colour model.
func (h *header) colorSpaceIsCertain(hints colorHints) bool {
	return hints.jfif || len(h.Components) != 3
}

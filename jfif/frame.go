package jfif

import "github.com/jpegkit/jpegkit/entropy"

// A Frame is the header that gives a picture's size and components (T.81 B.2.2).
type Frame struct {
	// Marker names the coding process: SOF0 for baseline.
	Marker Marker
	// Precision is the number of bits in a sample.
	Precision     uint8
	Width, Height uint16
	Components    []FrameComponent
}

// A FrameComponent describes one plane of a frame.
type FrameComponent struct {
	ID uint8
	// H and V are the sampling factors, 1 to 4. A component with the frame's
	// largest factors has the picture's size, and the others are smaller.
	H, V uint8
	// QuantTable is the number of the quantization table, 0 to 3.
	QuantTable uint8
}

// AppendFrame appends an SOFn segment.
func AppendFrame(dst []byte, f Frame) []byte {
	dst = append(appendHeader(dst, f.Marker, 6+3*len(f.Components)), f.Precision)
	dst = append16(append16(dst, int(f.Height)), int(f.Width))
	dst = append(dst, byte(len(f.Components)))
	for _, c := range f.Components {
		dst = append(dst, c.ID, c.H<<4|c.V, c.QuantTable)
	}
	return dst
}

// A Scan is the header that precedes coded data (T.81 B.2.3).
type Scan struct {
	Components []ScanComponent
	// Band must be {Start: 0, End: 63} in a sequential scan. The zero value is DC alone.
	Band entropy.Band
}

// A ScanComponent names a frame's component, and the tables that code it.
type ScanComponent struct {
	ID               uint8
	DCTable, ACTable uint8
}

// AppendScan appends an SOS segment.
func AppendScan(dst []byte, s Scan) []byte {
	dst = append(appendHeader(dst, SOS, 4+2*len(s.Components)), byte(len(s.Components)))
	for _, c := range s.Components {
		dst = append(dst, c.ID, c.DCTable<<4|c.ACTable)
	}
	return append(dst, s.Band.Start, s.Band.End, s.Band.High<<4|s.Band.Low)
}

// AppendRestartInterval appends a DRI segment, which holds for the scans after
// it. An interval of 0 switches restart markers off.
func AppendRestartInterval(dst []byte, mcus uint16) []byte {
	return append16(appendHeader(dst, DRI, 2), int(mcus))
}

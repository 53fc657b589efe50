package writer

import (
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
)

// writeHeaders writes all that precedes the first scan.
func (w *Writer) writeHeaders() error {
	f := w.frame
	header := jfif.Frame{
		Marker: w.process(), Precision: uint8(f.Bits()), Width: uint16(f.Width), Height: uint16(f.Height),
		Components: make([]jfif.FrameComponent, 0, 4),
	}
	tables := make([]jfif.QuantTable, 0, 4)
	for i := range f.Components {
		c := &f.Components[i]
		component := jfif.FrameComponent{ID: componentID(f, i), H: uint8(c.H), V: uint8(c.V)}
		switch first := firstWithTable(f, i); {
		case f.Lossless: // it has no tables, and names 0 (T.81 Table B.2)
		case first < i:
			component.QuantTable = header.Components[first].QuantTable
		default:
			component.QuantTable = uint8(len(tables))
			tables = append(tables, jfif.QuantTable{ID: component.QuantTable, Steps: c.Table})
		}
		header.Components = append(header.Components, component)
	}
	w.segments = append(w.segments[:0], w.options.Head...)
	if !f.Lossless && !w.options.OmitTables {
		w.segments = jfif.AppendQuantTables(w.segments, tables...)
	}
	w.segments = jfif.AppendFrame(w.segments, header)
	if n := w.options.RestartInterval; n > 0 {
		w.segments = jfif.AppendRestartInterval(w.segments, uint16(n))
	}
	_, err := w.out.Write(w.segments)
	return err
}

// firstWithTable returns the first component whose quantization table component i can share
// (T.81 B.2.4.1). Luma and chroma never share one, since RTP/JPEG (RFC 2435) expects two.
func firstWithTable(f *frame.Frame, i int) int {
	for earlier := range i {
		if f.IsChroma(earlier) == f.IsChroma(i) && f.Components[earlier].Table == f.Components[i].Table {
			return earlier
		}
	}
	return i
}

// process returns the marker that names the coding process (T.81 Table B.1).
func (w *Writer) process() jfif.Marker {
	switch o := &w.options; {
	case w.frame.Lossless && o.Arithmetic:
		return jfif.SOF11
	case w.frame.Lossless:
		return jfif.SOF3
	case o.Arithmetic && o.Progressive:
		return jfif.SOF10
	case o.Arithmetic:
		return jfif.SOF9
	case o.Progressive:
		return jfif.SOF2
	case w.frame.Bits() > 8:
		return jfif.SOF1
	}
	for i := range w.frame.Components {
		if slices.Max(w.frame.Components[i].Table[:]) > 255 { // baseline has only 8-bit tables (T.81 Table B.4)
			return jfif.SOF1
		}
	}
	return jfif.SOF0
}

// componentID returns Ci of T.81 B.2.2. JFIF numbers components from 1. RGB and
// CMYK have their letters, by which some decoders know them.
func componentID(f *frame.Frame, i int) uint8 {
	switch f.ColorSpace {
	case frame.RGB:
		return "RGB"[i]
	case frame.CMYK:
		return "CMYK"[i]
	}
	return uint8(i + 1)
}

// describe returns a scan as the entropy coders see it, and its header (T.81 B.2.3).
func (w *Writer) describe(s scanSpec) (entropy.Scan, jfif.Scan) {
	scan := w.frame.Scan(s.components, make([]entropy.Plane, 0, len(s.components)))
	scan.Progressive, scan.Band, scan.RestartInterval = w.options.Progressive, s.band, w.restartInterval(s)
	header := jfif.Scan{Band: s.band, Components: make([]jfif.ScanComponent, len(scan.Planes))}
	for i := range scan.Planes {
		p := &scan.Planes[i]
		if scan.Lossless { // each component has statistics of its own
			p.Differences, p.DCTable, p.ACTable = w.differences[s.components[i]], uint8(i), 0
		}
		header.Components[i] = jfif.ScanComponent{ID: componentID(w.frame, s.components[i]), DCTable: p.DCTable, ACTable: p.ACTable}
	}
	return scan, header
}

// restartInterval returns a scan's restart interval. In a non-interleaved scan,
// image/jpeg counts H x V blocks as an MCU where T.81 A.2.2 counts one. Such
// scans go without restart markers, so that every decoder agrees.
func (w *Writer) restartInterval(s scanSpec) int {
	if w.frame.Lossless {
		return w.losslessRestartInterval(s)
	}
	c := &w.frame.Components[s.components[0]]
	if len(s.components) == 1 && c.H*c.V > 1 {
		return 0
	}
	return w.options.RestartInterval
}

package describe

import (
	"bytes"
	"io"
	"sync"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
)

// maxTables bounds the tables of each kind that are listed, since a file may redefine them without end.
const maxTables = 1024

const (
	markerDHP       = jfif.Marker(0xDE)
	differentialBit = 4 // of a frame marker in a hierarchical file
)

// walk notes the segments of the first picture, as far as they can be read.
// Segments that do not parse are left for the decoder to complain about.
func (d *Description) walk(file *io.SectionReader, maxScans int) {
	r, interval := jfif.NewReader(fromStart(file)), 0
	scanStart := int64(0) // of the coded data that Next is about to skip, if any
	for {
		s, err := r.Next()
		if scanStart > 0 {
			d.Scans[len(d.Scans)-1].Bytes = endOfScan(file, r, scanStart) - scanStart
			scanStart = 0
		}
		switch {
		case err != nil || len(d.Scans) > maxScans:
			return
		case s.Marker == jfif.EOI:
			d.Metadata.TrailerBytes = file.Size() - r.Offset()
			return
		case s.Marker == markerDHP && d.Process == "":
			// It has a frame header's syntax, and the size of the whole picture (T.81 B.3.2).
			s.Marker = jfif.SOF0 | differentialBit | 1
			d.noteFrame(s)
		case s.Marker.IsFrame() && d.Process == "":
			d.noteFrame(s)
		case s.Marker.IsFrame() && d.Process == "hierarchical":
			d.Coding = codingOf(s.Marker)
		case s.Marker == jfif.DQT:
			d.noteQuantTables(s.Payload)
		case s.Marker == jfif.DHT:
			d.noteHuffmanTables(s.Payload)
		case s.Marker == jfif.DRI:
			interval, _ = jfif.ParseNumber(s.Payload)
		case s.Marker == jfif.DNL && d.Height == 0:
			d.Height, _ = jfif.ParseNumber(s.Payload)
		case s.Marker == jfif.SOS:
			header, _ := jfif.ParseScan(s.Payload)
			b := header.Band
			scanStart = r.Offset()
			scan := Scan{Components: []int{}, Ss: int(b.Start), Se: int(b.End), Ah: int(b.High), Al: int(b.Low), RestartInterval: interval}
			if d.IsLossless() {
				scan.Predictor, scan.PointTransform = &scan.Ss, &scan.Al
			}
			for _, c := range header.Components {
				scan.Components = append(scan.Components, int(c.ID))
			}
			d.Scans = append(d.Scans, scan)
		}
	}
}

// endOfScan returns the offset of the marker at which r stopped, or the file's
// length if it ran out within the coded data.
func endOfScan(file *io.SectionReader, r *jfif.Reader, start int64) int64 {
	var code [1]byte
	_, err := file.ReadAt(code[:], r.MarkerOffset()+1)
	m := jfif.Marker(code[0])
	isRestart := m >= jfif.RST0 && m < jfif.SOI
	withinData := m < jfif.SOF0 || isRestart // neither ends a scan (T.81 B.2.1 and Table B.1)
	if err != nil || r.MarkerOffset() < start || withinData {
		return file.Size()
	}
	return r.MarkerOffset()
}

func (d *Description) noteQuantTables(payload []byte) {
	tables, _ := jfif.ParseQuantTables(nil, payload)
	for _, t := range tables {
		if len(d.QuantTables) == maxTables {
			d.UnlistedTables++
			continue
		}
		d.QuantTables = append(d.QuantTables, QuantTable{int(t.ID), t.Steps})
	}
}

func (d *Description) noteFrame(s jfif.Segment) {
	f, err := jfif.ParseFrame(s)
	if err != nil {
		return
	}
	d.Width, d.Height, d.Precision = int(f.Width), int(f.Height), int(f.Precision)
	// T.81 Table B.1 numbers the frame markers by these bits.
	d.Process = []string{"baseline", "extended", "progressive", "lossless"}[f.Marker&3]
	if f.Marker&differentialBit != 0 {
		d.Process = "hierarchical"
	}
	d.Coding = codingOf(f.Marker)
	for _, c := range f.Components {
		d.Components = append(d.Components, Component{int(c.ID), int(c.H), int(c.V), int(c.QuantTable)})
	}
}

func codingOf(frame jfif.Marker) string { return []string{"huffman", "arithmetic"}[frame>>3&1] }

var standardTables = sync.OnceValue(huffman.Standard)

func (d *Description) noteHuffmanTables(payload []byte) {
	standard := standardTables()
	tables, _ := jfif.ParseHuffmanTables(nil, payload)
	for _, t := range tables {
		if len(d.HuffmanTables) == maxTables {
			d.UnlistedTables++
			continue
		}
		summary, known := HuffmanTable{Class: "DC", ID: int(t.ID), Symbols: len(t.Symbols)}, standard.DC
		if t.Kind == entropy.AC {
			summary.Class, known = "AC", standard.AC
		}
		for _, k := range known[:2] {
			same := k.Counts == t.Counts && bytes.Equal(k.Symbols, t.Symbols)
			summary.Standard = summary.Standard || same
		}
		d.HuffmanTables = append(d.HuffmanTables, summary)
	}
}

package describe

import (
	"bytes"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
)

// walk notes the segments of the first picture, as far as they can be read.
// Segments that do not parse are left for the decoder to complain about.
func (d *Description) walk(file []byte, maxScans int) {
	r, interval := jfif.NewReader(bytes.NewReader(file)), 0
	var data jfif.ScanData
	for {
		s, err := r.Next()
		switch {
		case err != nil || len(d.Scans) > maxScans:
			return
		case s.Marker == jfif.EOI:
			d.Metadata.TrailerBytes = len(file) - int(r.Offset())
			return
		case s.Marker.IsFrame() && d.Process == "":
			d.noteFrame(s)
		case s.Marker == jfif.DQT:
			tables, _ := jfif.ParseQuantTables(nil, s.Payload)
			for _, t := range tables {
				d.QuantTables = append(d.QuantTables, QuantTable{int(t.ID), t.Steps})
			}
		case s.Marker == jfif.DHT:
			d.noteHuffmanTables(s.Payload)
		case s.Marker == jfif.DRI:
			interval, _ = jfif.ParseNumber(s.Payload)
		case s.Marker == jfif.DNL && d.Height == 0:
			d.Height, _ = jfif.ParseNumber(s.Payload)
		case s.Marker == jfif.SOS:
			header, _ := jfif.ParseScan(s.Payload)
			start, b := r.Offset(), header.Band
			_ = r.ReadScan(&data, 0)
			scan := Scan{[]int{}, int(b.Start), int(b.End), int(b.High), int(b.Low), interval, r.Offset() - start}
			for _, c := range header.Components {
				scan.Components = append(scan.Components, int(c.ID))
			}
			d.Scans = append(d.Scans, scan)
		}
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
	if f.Marker&4 != 0 {
		d.Process = "hierarchical"
	}
	d.Coding = []string{"huffman", "arithmetic"}[f.Marker>>3&1]
	for _, c := range f.Components {
		d.Components = append(d.Components, Component{int(c.ID), int(c.H), int(c.V), int(c.QuantTable)})
	}
}

var standard = huffman.Standard()

func (d *Description) noteHuffmanTables(payload []byte) {
	tables, _ := jfif.ParseHuffmanTables(nil, payload)
	for _, t := range tables {
		summary, known := HuffmanTable{Class: "DC", ID: int(t.ID), Symbols: len(t.Symbols)}, standard.DC
		if t.Kind == entropy.AC {
			summary.Class, known = "AC", standard.AC
		}
		for _, k := range known[:2] {
			summary.Standard = summary.Standard || k.Counts == t.Counts && bytes.Equal(k.Symbols, t.Symbols)
		}
		d.HuffmanTables = append(d.HuffmanTables, summary)
	}
}

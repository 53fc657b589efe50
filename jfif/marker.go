// Package jfif is the syntax of a JPEG file: the markers, and the segments that
// frame the coded data (T.81 Annex B, and JFIF 1.02).
//
// A file is SOI, tables and a frame header, one or more scans, and EOI. The
// Append functions take a segment's fields and add its bytes to a slice. They
// write what they are given; choosing values that make a valid file is the
// business of package jpeg. A [Reader] splits a file into segments and coded
// data, and the Parse functions turn segments back into fields.
package jfif

import (
	"errors"
	"fmt"
)

// A Marker is the byte after 0xFF that says what follows (T.81 Table B.1).
type Marker uint8

// The markers. RST0 to RST7 and APP0 to APP15 are consecutive.
const (
	SOF0  Marker = 0xC0 // start of frame: baseline
	SOF1  Marker = 0xC1 // extended sequential
	SOF2  Marker = 0xC2 // progressive
	SOF3  Marker = 0xC3 // lossless
	DHT   Marker = 0xC4 // define Huffman tables
	SOF9  Marker = 0xC9 // sequential, arithmetic coding
	SOF10 Marker = 0xCA // progressive, arithmetic coding
	SOF11 Marker = 0xCB // lossless, arithmetic coding
	DAC   Marker = 0xCC // define arithmetic conditioning
	RST0  Marker = 0xD0 // restart
	RST7  Marker = 0xD7
	SOI   Marker = 0xD8 // start of image
	EOI   Marker = 0xD9 // end of image
	SOS   Marker = 0xDA // start of scan
	DQT   Marker = 0xDB // define quantization tables
	DNL   Marker = 0xDC // define number of lines
	DRI   Marker = 0xDD // define restart interval
	APP0  Marker = 0xE0 // JFIF
	APP1  Marker = 0xE1 // EXIF and XMP
	APP2  Marker = 0xE2 // ICC profiles
	APP14 Marker = 0xEE // Adobe's colour transform
	APP15 Marker = 0xEF
	COM   Marker = 0xFE // comment
)

var markerNames = map[Marker]string{
	DHT: "DHT", DAC: "DAC", SOI: "SOI", EOI: "EOI", SOS: "SOS", DQT: "DQT", DNL: "DNL", DRI: "DRI", COM: "COM",
}

// IsFrame reports whether m is one of the thirteen start-of-frame markers (T.81 Table B.1).
func (m Marker) IsFrame() bool { return m&0xF0 == 0xC0 && m != DHT && m != DAC && m != 0xC8 }

func (m Marker) isRestart() bool { return m >= RST0 && m <= RST7 }

// String returns the standard's name for m.
func (m Marker) String() string {
	switch {
	case m.IsFrame():
		return fmt.Sprintf("SOF%d", m-SOF0)
	case m.isRestart():
		return fmt.Sprintf("RST%d", m-RST0)
	case m >= APP0 && m <= APP15:
		return fmt.Sprintf("APP%d", m-APP0)
	case markerNames[m] != "":
		return markerNames[m]
	}
	return fmt.Sprintf("marker 0x%02X", uint8(m))
}

// MaxPayload is the most that a segment can hold: its 16-bit length counts itself.
const MaxPayload = 65533

// ErrTooLong reports a payload beyond [MaxPayload].
var ErrTooLong = errors.New("jfif: a segment holds at most 65533 bytes")

// AppendMarker appends a marker that stands alone: SOI, EOI or RSTn.
func AppendMarker(dst []byte, m Marker) []byte { return append(dst, 0xFF, byte(m)) }

// AppendSegment appends a marker with any payload, such as APPn or COM.
func AppendSegment(dst []byte, m Marker, payload []byte) ([]byte, error) {
	if len(payload) > MaxPayload {
		return dst, ErrTooLong
	}
	return append(appendHeader(dst, m, len(payload)), payload...), nil
}

func appendHeader(dst []byte, m Marker, payload int) []byte {
	return append16(AppendMarker(dst, m), payload+2)
}

func append16(dst []byte, v int) []byte { return append(dst, byte(v>>8), byte(v)) }

package rewrite

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"runtime"

	"github.com/jpegkit/jpegkit/internal/codec/multistream"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/jfif"
)

// What a copy allocates, garbage included, as measured with empty pools.
const (
	baseBytes     = 128 << 10
	bytesPerPiece = 1 << 10 // a segment's place in the lists that an edit makes

	// For each byte of a segment that is only read, or is also edited and written. EXIF's fields cost most.
	perDroppedByte, perKeptByte = 20, 64
	// For each of XMP's tags and attributes. A packet is parsed up to a dozen times.
	perMarkup = 3 << 10

	decoderBytes = 3 << 20 // tables, buffers, and the slack of huge pages
	jobBytes     = 3 << 20 // of package multistream, where that is used
	workerBytes  = 1 << 20 // for the first
	helperBytes  = 2 << 20 // for each other: a job, and its part of the window on the data
	// A scan's tokens have 4 bytes each, and growing their list allocates up to 6.25 times its size.
	// Photos and noise give under 30 bytes of that for each coded byte. Coefficients that
	// are all 1 give up to 100, but of that less than half is in use at any time.
	perToken, tokenBytesPerCodedByte = 25, 48
)

// CopyMemory returns how many bytes [Copy] may allocate beside the file. It decodes nothing,
// but walks the markers, since the header does not tell whether Copy will have to decode.
func CopyMemory(file io.ReaderAt, size int64, o CopyOptions) int64 {
	v, m := viewOf(file, size), meter{keep: o.Keep}
	picture := m.measure(v, 0)
	if picture.firstScan == 0 {
		return baseBytes + m.bytes // Copy gets no further than the header
	}
	keptTrailer := int64(0)
	if o.Keep.GainMap || o.Keep.Trailer {
		keptTrailer = m.measureTrailer(v, picture.end)
	}
	if o.Keep.Trailer && o.Keep.Location {
		keptTrailer = size - picture.end
	}
	// A part is cleaned, joined to the others, and copied into the result.
	total := baseBytes + m.bytes + picture.end + 3*keptTrailer
	keepsAll := o.Keep == metadata.Keep{Profile: true, GainMap: true, Metadata: true, Location: true, Trailer: true}
	switch {
	case o.Smallest || picture.irregular:
		return total + codingMemory(io.NewSectionReader(file, 0, size), picture.end, m.process, o)
	case keepsAll:
		return baseBytes + m.bytes
	}
	return total
}

// A meter adds up what a file's segments cost.
type meter struct {
	keep    metadata.Keep
	bytes   int64
	process jfif.Marker // of the first picture
}

// measure walks the picture at an offset. A reader's error ends that early, and will end the copy too.
func (m *meter) measure(v *view, start int64) outline {
	o, _ := v.walk(context.Background(), start, func(p filePart) bool {
		m.bytes += bytesPerPiece
		if p.marker.IsFrame() {
			m.process = cmp.Or(m.process, p.marker)
		}
		if !p.isMetadata() {
			return true
		}
		isXMP := p.marker == jfif.APP1 && bytes.HasPrefix(v.from(p.from+markerLen+lengthLen), []byte("http://ns.adobe.com/xap/"))
		if !m.keep.Metadata && !isXMP { // a profile stays, but is only copied
			m.bytes += perDroppedByte * (p.to - p.from)
			return true
		}
		m.bytes += perKeptByte * (p.to - p.from)
		mayHoldXMP := p.marker == jfif.APP1 || p.marker == jfif.APP0+13 // also within EXIF and Photoshop's resources
		for at := p.from; mayHoldXMP && at < p.to && v.err == nil; {
			data := v.from(at)
			data = data[:min(int64(len(data)), p.to-at)]
			m.bytes += perMarkup * int64(bytes.Count(data, []byte("<"))+bytes.Count(data, []byte("=")))
			at += int64(len(data))
		}
		return true
	})
	return o
}

// measureTrailer walks the pictures from an offset on, and returns their length.
func (m *meter) measureTrailer(v *view, at int64) (length int64) {
	for found := 0; found < trailer.MaxFiles; {
		data := v.from(at)
		switch i := bytes.Index(data, []byte(pictureSignature)); {
		case i >= 0:
			start := at + int64(i)
			at = max(m.measure(v, start).end, start+1)
			length, found = length+at-start, found+1
		case len(data) < leastView:
			return length
		default:
			at += int64(len(data) - len(pictureSignature))
		}
	}
	return length
}

// codingMemory returns what it takes to decode a picture of a length, and with Smallest to code and check it.
func codingMemory(file *io.SectionReader, length int64, process jfif.Marker, o CopyOptions) int64 {
	r := reader.Open(&reader.Input{Source: file, Context: context.Background()}, reader.Options{Limits: reader.Limits{MaxPixels: o.Limits.MaxPixels}})
	defer r.Close()
	// Bytes that are held while they are accounted for, or searched for a height, grow by doubling.
	decoder := int64(decoderBytes)
	if o.Limits.Workers != 1 || multistream.FasterAlone() {
		decoder += jobBytes
	}
	total := decoder + 8*(file.Size()-length) + 2*length
	if r.ReadToScan() != nil {
		return total
	}
	f := &r.Frame
	f.LayOut()
	unitBytes, units, largest := int64(128), int64(0), int64(0)
	if f.Lossless {
		unitBytes = 2
	}
	for _, c := range f.Components {
		n := int64(c.Cols) * int64(c.Rows)
		units, largest = units+n, max(largest, n)
	}
	workers := int64(min(max(cmp.Or(o.Limits.Workers, runtime.GOMAXPROCS(0)), 1), 64))
	whole, strips := unitBytes*units, unitBytes*int64(f.StripBlocks())*4*(workers+1)
	total += whole + whole/4 + min(strips, 4*whole) + workerBytes + (workers-1)*helperBytes // a pooled array is up to a quarter larger
	if !o.Smallest || f.Lossless || f.ColorSpace == 0 {
		return total
	}
	// Each worker has a list of its own, but a script passes over a coefficient only a few times.
	tokens := perToken * 64 * min(largest*workers, 4*units)
	if isArithmetic(process) {
		length = max(length, whole/2) // a few bytes can stand for any coefficients
	} else {
		tokens = min(tokens, tokenBytesPerCodedByte*length*(min(workers, 3)+1)/2)
	}
	// Beside the file, coded scans wait in buffers that double. More workers have more of them waiting.
	coded := min(1+2*workers, 6) * length
	if units <= sequentialBlocks {
		coded += 2 * length // the second file that is tried
	}
	return total + decoder + whole + coded + tokens
}

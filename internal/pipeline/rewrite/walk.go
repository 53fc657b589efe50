package rewrite

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/jfif"
)

// PictureEnd walks the markers without decoding, and returns the offset at which the trailer begins:
// after EOI, or where a video or another picture follows a scan that lacks one. It is size if there is none.
func PictureEnd(file io.ReaderAt, size int64) (int64, error) {
	o, err := viewOf(file, size).walk(context.Background(), 0, func(filePart) bool { return true })
	return o.end, err
}

const (
	markerLen, lengthLen = 2, 2
	// A view shows at most viewLen bytes at a time, and at least leastView before the file's end.
	viewLen, leastView = 32 << 10, 64
)

// A view shows a file a part at a time.
type view struct {
	file io.ReaderAt // nil if held is all of it
	size int64
	held []byte
	base int64 // the offset of held
	err  error // the reader's, after which the file seems to end
}

func viewOf(file io.ReaderAt, size int64) *view {
	return &view{file: file, size: size, held: make([]byte, 0, viewLen)}
}

// from returns bytes from an offset on. They are valid until the next call.
func (v *view) from(at int64) []byte {
	if at < 0 || at >= v.size || v.err != nil {
		return nil
	}
	if at < v.base || min(at+leastView, v.size) > v.base+int64(len(v.held)) {
		v.held, v.base = v.held[:min(viewLen, v.size-at)], at
		if n, err := v.file.ReadAt(v.held, at); n < len(v.held) {
			v.err = err
			if err == nil || errors.Is(err, io.EOF) {
				v.err = fault.CutOff(at + int64(n))
			}
			return nil
		}
	}
	rest := v.held[at-v.base:]
	return rest[:min(len(rest), viewLen)]
}

// A filePart is a segment with its marker, or the bytes between two segments without the fill bytes at their end.
type filePart struct {
	marker   jfif.Marker // or one of the two below
	from, to int64
}

// These are the two values that no marker has (T.81 B.1.1.2).
const codedData, strayBytes jfif.Marker = 0x00, 0xFF

// isCoding reports whether a part is one of those that pixels are made from.
func (p filePart) isCoding() bool {
	switch p.marker {
	case codedData, jfif.DQT, jfif.DHT, jfif.DAC, jfif.DRI, jfif.DNL, jfif.SOS:
		return true
	}
	return p.marker.IsFrame()
}

func (p filePart) isMetadata() bool { return p.marker == jfif.COM || p.marker&0xF0 == jfif.APP0 }

// An outline is what a picture's markers show of it.
type outline struct {
	firstScan int64 // the offset of its coded data, or 0
	end       int64
	hasEOI    bool
	// irregular says that only decoding can tell whether the picture is whole, and just where it ends.
	irregular bool
}

// walk visits the parts between the SOI at an offset and the picture's end, while visit
// returns true. It divides a file as [jfif.Reader] does, but copies nothing (T.81 B.1.1).
func (v *view) walk(ctx context.Context, start int64, visit func(filePart) bool) (o outline, err error) {
	between := strayBytes
	for at := start + markerLen; ; {
		scanned := o.firstScan > 0
		g, err := v.passData(ctx, at, scanned)
		if err != nil {
			return o, err
		}
		if g.dataEnd > at && !visit(filePart{between, at, g.dataEnd}) {
			return o, nil
		}
		o.irregular = o.irregular || scanned && (g.disordered || g.dataEnd > at && between == strayBytes)
		switch {
		case g.next == jfif.EOI:
			o.end, o.hasEOI = g.end+markerLen, true
			return o, nil
		case g.next == 0, scanned && (g.next == jfif.SOI || g.next.IsFrame()):
			o.end, o.irregular = g.end, true
			return o, nil
		}
		segment := filePart{g.next, g.end, g.end + v.segmentLen(g.end)}
		if segment.to > v.size {
			o.end, o.irregular = v.size, true
			return o, v.err
		}
		if !visit(segment) {
			return o, nil
		}
		o.irregular = o.irregular || scanned && !segment.isCoding() && !segment.isMetadata()
		at, between = segment.to, strayBytes
		if segment.marker == jfif.SOS {
			between, o.firstScan = codedData, cmp.Or(o.firstScan, at)
		}
	}
}

// segmentLen returns the length of the segment at an offset, with its marker.
func (v *view) segmentLen(at int64) int64 {
	switch head := v.from(at); {
	case len(head) >= markerLen && jfif.Marker(head[1]) == jfif.SOI:
		return markerLen
	case len(head) < markerLen+lengthLen:
		return v.size
	default:
		return markerLen + max(int64(binary.BigEndian.Uint16(head[markerLen:])), lengthLen)
	}
}

// A gap is what lies between two segments.
type gap struct {
	dataEnd, end int64       // fill bytes lie between the two
	next         jfif.Marker // 0 if a video follows, or nothing
	disordered   bool        // it has a reserved marker, or restart markers out of order
}

// passData goes to the next segment, or with seeksVideo to a video before that.
func (v *view) passData(ctx context.Context, start int64, seeksVideo bool) (gap, error) {
	g, restart := gap{dataEnd: start, end: start}, jfif.RST0
	for {
		at, data := g.end, v.from(g.end)
		if err := cmp.Or(v.err, ctx.Err()); err != nil {
			return g, err
		}
		// What begins in the last bytes is left for the next round, which sees all of it.
		limit, isLast := len(data)-boxHeadLen, at+int64(len(data)) >= v.size
		if isLast {
			limit = len(data)
		}
		i := 0
		for i < limit && g.next == 0 {
			plain := bytes.IndexByte(data[i:limit], 0xFF)
			if plain < 0 {
				plain = limit - i
			}
			if plain > 0 {
				i += plain
				g.dataEnd = at + int64(i)
			}
			if i == limit {
				break
			}
			if i+1 == len(data) || data[i+1] == 0xFF { // a fill byte
				i++
				continue
			}
			switch m := jfif.Marker(data[i+1]); {
			case m == 0: // a stuffed zero
			case m < jfif.SOF0:
				g.disordered = true
			case m >= jfif.RST0 && m <= jfif.RST7:
				g.disordered, restart = g.disordered || m != restart, jfif.RST0+(m+1)%8
			default:
				g.next = m
				continue
			}
			i += markerLen
			g.dataEnd = at + int64(i)
		}
		g.end = at + int64(i)
		if box := indexVideo(data[:min(i+boxHeadLen-1, len(data))]); seeksVideo && box >= 0 {
			end := v.videoStart(start, at+int64(box))
			return gap{dataEnd: end, end: end}, v.err
		}
		if g.next != 0 || isLast {
			return g, nil
		}
	}
}

// An MP4 file opens with a box of 4 bytes of size, and the type "ftyp" (ISO/IEC 14496-12, 4.3).
const boxSizeLen, boxHeadLen = 4, 8

// indexVideo returns where such a box begins, or -1. It is short, so two
// zeros come first. Coded data has those six bytes once in 2^48.
func indexVideo(data []byte) int {
	for at := 0; at+boxHeadLen <= len(data); at++ {
		skipped := bytes.Index(data[at+boxSizeLen:], []byte("ftyp"))
		if skipped < 0 {
			break
		}
		at += skipped
		if data[at] == 0 && data[at+1] == 0 {
			return at
		}
	}
	return -1
}

// videoStart goes back from a video's first box over Samsung's label, but not beyond an offset.
func (v *view) videoStart(earliest, box int64) int64 {
	const label = "\x00\x00\x30\x0A\x10\x00\x00\x00MotionPhoto_Data"
	if at := box - int64(len(label)); at >= earliest && bytes.HasPrefix(v.from(at), []byte(label)) {
		return at
	}
	return box
}

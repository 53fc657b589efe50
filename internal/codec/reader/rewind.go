package reader

import (
	"bytes"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

// A recording holds what a reader that cannot seek has given, up to maxLookAhead.
type recording struct {
	chunks  [][]byte // from pages.Get
	size    int
	tooLong bool
}

const chunkBytes = 256 << 10

func (r *recording) Write(p []byte) (int, error) {
	if r.tooLong || r.size+len(p) > maxLookAhead {
		r.release()
		r.tooLong = true
		return len(p), nil
	}
	for rest := p; len(rest) > 0; {
		if r.size%chunkBytes == 0 {
			r.chunks = append(r.chunks, pages.Get[byte](chunkBytes))
		}
		n := copy(r.chunks[len(r.chunks)-1][r.size%chunkBytes:], rest)
		r.size, rest = r.size+n, rest[n:]
	}
	return len(p), nil
}

func (r *recording) release() {
	for _, chunk := range r.chunks {
		pages.Put(chunk)
	}
	*r = recording{}
}

// allowRewind is called before a picture is read.
func (in *Input) allowRewind() {
	switch in.Source.(type) {
	case *bytes.Reader, *strings.Reader, *io.SectionReader, *os.File: // seeking in other readers may be costly
		if _, err := in.Source.(io.Seeker).Seek(0, io.SeekCurrent); err == nil && len(in.kept) == 0 {
			return
		}
	}
	in.copies = &in.recording
}

// stopCopying gives up the means to rewind.
func (in *Input) stopCopying() {
	in.copies = nil
	in.recording.release()
}

// rewind goes back to the picture's first byte, if it can.
func (in *Input) rewind() bool {
	switch r := &in.recording; {
	case in.err != nil || r.tooLong:
		return false
	case in.copies == nil:
		if _, err := in.Source.(io.Seeker).Seek(-in.given, io.SeekCurrent); err != nil {
			return false
		}
	default:
		in.kept = append(slices.Concat(r.chunks...)[:r.size-in.peeked], in.kept...)
		in.peeked = 0 // Source still has those
	}
	in.given = 0
	in.stopCopying()
	return true
}

// StartOver is for a caller who has laid out a picture that is InOneScan by its stated height, and has
// streamed it to find a lower one. It reports whether the scan can be streamed again, at that height.
func (r *Reader) StartOver() (bool, error) {
	if !r.options.HeightMatters || !r.input.rewind() {
		return false, nil
	}
	r.strips.release()
	r.scan.release()
	r.Frame.LayOut()
	r.progression.reset(len(r.Frame.Components))
	r.work = newWorkMeter(r.options.Limits, &r.Frame)
	r.markers.file.Reset(r.input)
	if _, err := io.CopyN(io.Discard, &r.markers.file, r.firstScanAt); err != nil {
		return false, cutOffAtEOF(err, &r.markers.file)
	}
	return true, r.beginScan()
}

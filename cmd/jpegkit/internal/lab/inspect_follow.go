package lab

import (
	"bytes"
	"context"
	"errors"
	"image"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/jfif"
)

// A follower is the common part of those that watch the reader go through a file.
type follower struct {
	frame      *frame.Frame
	scans      int // begun so far
	components []int
	layout     entropy.Scan
}

func (*follower) Segment(jfif.Marker, int64, int64) {}
func (*follower) Data([]byte)                       {}
func (*follower) Restart()                          {}
func (*follower) Token(huffman.Observation)         {}
func (*follower) Interval(int64)                    {}

func (w *follower) Scan(components []int, band entropy.Band, _ bool) {
	w.scans, w.components = w.scans+1, append(w.components[:0], components...)
	w.layout = w.frame.Scan(components, nil)
	w.layout.Band = band
}

func (w *follower) size() image.Point { return image.Pt(w.frame.Width, w.frame.Height) }

// follow reads the file for a locator that embeds w, and then calls done while the frame has its blocks.
// Damage is no error here.
func (f *storedFile) follow(w *follower, locator reader.Locator, done func()) error {
	in := &reader.Input{Source: bytes.NewReader(f.data), Context: context.Background()}
	r := reader.Open(in, reader.Options{Limits: reader.Limits{MaxPixels: f.limits.MaxPixels, MaxScans: f.limits.MaxScans}, Observer: locator})
	defer r.Close()
	w.frame = &r.Frame
	if err := r.ReadToScan(); err != nil {
		return err
	}
	if err := r.Begin(); err != nil {
		return err
	}
	if err := r.Collect(reader.UntilClose); err != nil && !errors.Is(err, fault.ErrDataLost) {
		return err
	}
	done()
	return nil
}

// A dataCursor moves forward through a restart interval's bytes as they stand in the file.
type dataCursor struct {
	file          []byte
	start, offset int64 // of the interval, and of the current byte
	unstuffed     int64 // bytes before the current one
}

// seek returns the offset of the byte that has a bit of the interval at start.
func (c *dataCursor) seek(start, bit int64) int64 {
	if start != c.start || bit/8 < c.unstuffed {
		c.start, c.offset, c.unstuffed = start, start, 0
	}
	for size := int64(len(c.file)); c.unstuffed < bit/8 && c.offset < size; c.unstuffed++ {
		// A zero is stuffed in after 0xFF (T.81 B.1.1.5), which may be repeated as fill.
		next := c.offset
		for next < size && c.file[next] == 0xFF {
			next++
		}
		c.offset++
		if next >= c.offset && next < size && c.file[next] == 0 {
			c.offset = next + 1
		}
	}
	return c.offset
}

// spell returns n bits of the interval at start as digits, as far as the file has them.
func (c *dataCursor) spell(start, from int64, n int) string {
	var digits []byte
	for bit := from; bit < from+int64(n); bit++ {
		if at := c.seek(start, bit); at < int64(len(c.file)) {
			digits = append(digits, '0'+c.file[at]>>(7-bit%8)&1)
		}
	}
	return string(digits)
}

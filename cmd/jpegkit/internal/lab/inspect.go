package lab

import (
	"bytes"
	"errors"
	"image"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/describe"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

// handleInspect adds the routes that show an open JPEG file as it came.
func (l *Lab) handleInspect() {
	l.handlePicture("GET /api/pictures/{id}/inspect/map", func(p *picture, _ *settings) (reply, error) {
		return reply{figures: mapFile(p.jpeg)}, nil
	})
	handle := func(pattern string, work func(*storedFile, *settings) (reply, error)) {
		l.handlePicture(pattern, func(p *picture, s *settings) (reply, error) {
			f, err := newStoredFile(p, l.limits.Picture.Limits())
			if err != nil {
				return reply{}, err
			}
			return work(f, s)
		})
	}
	handle("GET /api/pictures/{id}/inspect", (*storedFile).inspect)
	handle("POST /api/pictures/{id}/inspect/block", (*storedFile).block)
}

// A storedFile is a picture's JPEG file. The viewer shows it upright, and perhaps smaller.
type storedFile struct {
	data   []byte
	header jpeg.Header
	limits jpeg.DecodeOptions
	turn   orient.Turn
	shown  *image.RGBA
}

func newStoredFile(p *picture, limits jpeg.DecodeOptions) (*storedFile, error) {
	if p.jpeg == nil {
		return nil, errors.New("this picture is not a JPEG file")
	}
	limits.MaxPixels = math.MaxInt32 // its size was admitted when it was opened
	header, err := jpeg.DecodeHeader(bytes.NewReader(p.jpeg), &limits)
	if err != nil {
		return nil, err
	}
	return &storedFile{p.jpeg, header, limits, orient.TurnFor(header.Metadata.Orientation()), p.rgba}, nil
}

// storedPixel returns the pixel of a stored picture of the given size that lies under one in the viewer.
func (f *storedFile) storedPixel(at, size image.Point) image.Point {
	upright, shown := f.turn.Size(size), f.shown.Rect.Size()
	at = image.Pt(rescale(2*at.X+1, upright.X, 2*shown.X), rescale(2*at.Y+1, upright.Y, 2*shown.Y))
	return f.turn.Source(image.Rectangle{at, at.Add(image.Pt(1, 1))}, size).Min
}

// shownArea returns where the viewer has a part of the stored picture: left, top, width and height.
func (f *storedFile) shownArea(r image.Rectangle, size image.Point) [4]int {
	upright, shown := f.turn.Size(size), f.shown.Rect.Size()
	back := f.turn
	if back.Transpose {
		back.FlipX, back.FlipY = back.FlipY, back.FlipX
	}
	r = back.Source(r.Intersect(image.Rectangle{Max: size}), upright)
	return [4]int{
		rescale(r.Min.X, shown.X, upright.X), rescale(r.Min.Y, shown.Y, upright.Y),
		max(rescale(r.Dx(), shown.X, upright.X), 1), max(rescale(r.Dy(), shown.Y, upright.Y), 1),
	}
}

func rescale(v, to, from int) int { return int(int64(v) * int64(to) / int64(from)) }

// The most tables of each kind that are shown. A file may redefine them without end.
const (
	maxShownQuantTables   = 8
	maxShownHuffmanTables = 32
)

type inspection struct {
	*describe.Description
	Damage *damagePlace `json:"damage,omitempty"`
}

// inspect describes the file. A damaged one comes with a small copy of the picture.
func (f *storedFile) inspect(*settings) (reply, error) {
	d, problem := describe.File("", io.NewSectionReader(bytes.NewReader(f.data), 0, int64(len(f.data))), &f.limits)
	if d == nil {
		return reply{}, problem
	}
	d.UnlistedTables += max(len(d.QuantTables)-maxShownQuantTables, 0) + max(len(d.HuffmanTables)-maxShownHuffmanTables, 0)
	d.QuantTables = d.QuantTables[:min(len(d.QuantTables), maxShownQuantTables)]
	d.HuffmanTables = d.HuffmanTables[:min(len(d.HuffmanTables), maxShownHuffmanTables)]
	d.Metadata.Comments, d.Metadata.Other = nil, nil // the map has them, within bounds
	if problem == nil {
		var err error
		d.Bits, err = metrics.CountBits(f.data, &f.limits)
		return reply{figures: inspection{Description: d}}, err
	}
	damage, err := f.findDamage(problem)
	if err != nil {
		return reply{}, err
	}
	small := thumbnail(f.shown)
	damage.Shown, damage.Thumbnail = [2]int{f.shown.Rect.Dx(), f.shown.Rect.Dy()}, [2]int{small.Rect.Dx(), small.Rect.Dy()}
	return reply{figures: inspection{d, damage}, pixels: small}, nil
}

// thumbnail picks pixels at even steps, which is enough to find one's way.
func thumbnail(m *image.RGBA) *image.RGBA {
	const side = 480
	size := m.Rect.Size()
	step := (max(size.X, size.Y) + side - 1) / side
	small := image.NewRGBA(image.Rect(0, 0, (size.X+step-1)/step, (size.Y+step-1)/step))
	for y := range small.Rect.Dy() {
		for x := range small.Rect.Dx() {
			small.SetRGBA(x, y, m.RGBAAt(x*step, y*step))
		}
	}
	return small
}

package lab

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/imagefile"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/study"
)

// A picture is one that the lab holds.
type picture struct {
	id, name string // the name is only ever shown
	remark   string
	rgba     *image.RGBA // on white
	// What "jpegkit encode" would read from the file: usually, and if it may keep YCbCr.
	source, native image.Image
	hasMetadata    bool
	readFlags      string // with which it reads the same
	jpeg           []byte // the file as it came, if it is a JPEG file

	study     func() (*study.Picture, error)
	reference func() (*metrics.Reference, error)
	lastTuned atomic.Pointer[tunedFile]
}

// open reads a picture, or a smaller copy of a large one.
func (l Limits) open(name string, data []byte) (*picture, error) {
	most, shrinkAbove := cmp.Or(l.Picture.MaxPixels, imagefile.DefaultMaxPixels), cmp.Or(l.ShrinkAbove, DefaultShrinkAbove)
	o := l.Picture
	o.MaxPixels = min(most, shrinkAbove)
	p, err := newPicture(name, data, o)
	if !errors.Is(err, imagefile.ErrTooLarge) || most <= shrinkAbove {
		return p, err
	}
	// Detail is given up anyway, so the copy is small enough to follow the slider.
	side := min(int(math.Sqrt(float64(shrinkAbove)))/2, math.MaxUint16)
	o.MaxPixels, o.JPEG.Fit = most, image.Pt(side, side)
	p, err = newPicture(name, data, o)
	if err != nil {
		return nil, err
	}
	p.readFlags = fmt.Sprint(" --resize ", side)
	if most > imagefile.DefaultMaxPixels {
		p.readFlags += fmt.Sprint(" --max-pixels ", most)
	}
	p.remark = strings.TrimSpace(fmt.Sprintf("This is a smaller copy, of %d×%d, since the picture has over %d pixels; --shrink-above raises that. %s",
		p.rgba.Rect.Dx(), p.rgba.Rect.Dy(), shrinkAbove, p.remark))
	return p, nil
}

func newPicture(name string, data []byte, limits imagefile.Options) (*picture, error) {
	file := &imagefile.File{}
	limits.WantsSRGB = func([]byte, bool) bool { return true } // as the page shows it, and as --strip does
	var err error
	if data == nil {
		name, file.Image = "sample.bmp", sample.Picture()
	} else {
		file, err = imagefile.Decode(data, limits)
		if err != nil {
			return nil, err
		}
	}
	p := &picture{id: rand.Text(), name: cmp.Or(name, "picture"), source: file.Image, native: file.Image}
	p.hasMetadata = file.Format == imagefile.JPEG || file.DPI != (imagefile.DPI{}) || file.Metadata.ICC != nil || file.Converted
	limits.KeepYCbCr = true
	if file.Format == imagefile.JPEG {
		file, err = imagefile.Decode(data, limits)
		if err != nil {
			return nil, err
		}
		p.native, p.jpeg = file.Image, data
	}
	if file.Damage != nil {
		p.remark = fmt.Sprintf("Only a part of this picture is there: %v", file.Damage)
	}
	src, err := raster.New(p.source, white)
	if err != nil {
		return nil, fmt.Errorf("cannot use the picture: %w", err)
	}
	p.rgba = src.Copy()
	p.study = sync.OnceValues(func() (*study.Picture, error) { return study.NewPicture(p.rgba) })
	p.reference = sync.OnceValues(func() (*metrics.Reference, error) { return metrics.NewReference(p.rgba) })
	return p, nil
}

var white = color.RGBA{255, 255, 255, 255}

type pictureFigures struct {
	ID     string `json:"id"`
	Name   string `json:"name"`
	Remark string `json:"remark"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	// X and Y are a pixel in a block with an edge.
	X int `json:"x"`
	Y int `json:"y"`
}

func (p *picture) original(*settings) (reply, error) {
	size, edge := p.rgba.Rect.Size(), edgePoint(p.rgba)
	return reply{figures: pictureFigures{p.id, p.name, p.remark, size.X, size.Y, edge.X, edge.Y}, pixels: p.rgba}, nil
}

// maxPictures is how many are held: the first for good, and those used last.
const maxPictures = 4

type store struct {
	mutex sync.Mutex
	held  []*picture // the first, and then from the least recently used
}

func (s *store) add(p *picture) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.held) == maxPictures {
		s.held = slices.Delete(s.held, 1, 2)
	}
	s.held = append(s.held, p)
}

// find returns a picture by its ID, the first one for "first", or nil.
func (s *store) find(id string) *picture {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	i := slices.IndexFunc(s.held, func(p *picture) bool { return p.id == id || id == "first" })
	if i < 0 {
		return nil
	}
	p := s.held[i]
	if i > 0 {
		s.held = append(slices.Delete(s.held, i, i+1), p)
	}
	return p
}

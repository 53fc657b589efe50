package lab

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"image"
	"image/color"
	"slices"
	"sync"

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
	jpeg           []byte // the file as it came, if it is a JPEG file

	study     func() (*study.Picture, error)
	reference func() (*metrics.Reference, error)
}

func newPicture(name string, data []byte, limits imagefile.Options) (*picture, error) {
	file := &imagefile.File{}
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
	p.hasMetadata = file.Format == imagefile.JPEG || file.DPI != (imagefile.DPI{}) || file.Metadata.ICC != nil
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
}

func (p *picture) original(*settings) (reply, error) {
	size := p.rgba.Rect.Size()
	return reply{figures: pictureFigures{p.id, p.name, p.remark, size.X, size.Y}, pixels: p.rgba}, nil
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

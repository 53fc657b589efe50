package lab

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/pipeline"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/study"
)

// A picture is one that the lab holds.
type picture struct {
	id, name string // the name is only ever shown
	remark   string
	rgba     *image.RGBA // on white
	isGray   bool

	photo       *pipeline.Photo
	view        pipeline.View
	hasMetadata bool
	readFlags   string // with which "jpegkit encode" has the same view
	jpeg        []byte // the file as it came, if it is a JPEG file

	mutex   sync.Mutex
	decoded map[pipeline.Request]*pipeline.Picture // the settings make for two or three requests

	study     func() (*study.Picture, error)
	reference func() (*metrics.Reference, error)
	lastTuned atomic.Pointer[tunedFile]
}

// open reads a picture, or a smaller copy of a large one. Without data, it is the sample.
func (l Limits) open(name string, data []byte) (p *picture, err error) {
	p = &picture{id: rand.Text(), name: cmp.Or(name, "picture"), decoded: map[pipeline.Request]*pipeline.Picture{}}
	if data == nil {
		p.name, p.photo = "sample.bmp", pipeline.FromImage(sample.Picture(), l.Picture)
	} else {
		p.photo, err = pipeline.Open(context.Background(), bytes.NewReader(data), l.Picture)
	}
	if err != nil {
		return nil, err
	}
	m := p.photo.Header.Metadata
	p.hasMetadata = p.photo.IsJPEG() || m.Density.X != 0 || m.ICC != nil
	if p.photo.IsJPEG() {
		p.jpeg = data
	}
	size, shrinkAbove := p.photo.Size(), cmp.Or(l.ShrinkAbove, DefaultShrinkAbove)
	shrinks := data != nil && int64(size.X)*int64(size.Y) > shrinkAbove
	if shrinks {
		// Detail is given up anyway, so the copy is small enough to follow the slider.
		side := min(int(math.Sqrt(float64(shrinkAbove)))/2, math.MaxUint16)
		p.view, p.readFlags = pipeline.View{Width: side, Height: side}, fmt.Sprint(" --resize ", side)
	}
	if shrinks && l.Picture.MaxPixels > jpeg.DefaultMaxPixels {
		p.readFlags += fmt.Sprint(" --max-pixels ", l.Picture.MaxPixels)
	}
	shown, err := p.decode(&jpeg.Options{Subsampling: jpeg.Subsample444})
	if err != nil {
		return nil, err
	}
	src, err := raster.New(shown.Image, white)
	if err != nil {
		return nil, fmt.Errorf("cannot use the picture: %w", err)
	}
	p.rgba, p.isGray = src.Copy(), shown.IsGray()
	if shown.Damage != nil {
		p.remark = fmt.Sprintf("Only a part of this picture is there: %v", shown.Damage)
	}
	if slices.ContainsFunc(shown.Remarks, func(r remark.Remark) bool { return r.Text == pipeline.MappedToSDR }) {
		p.remark = strings.TrimSpace("This picture is HDR, and is mapped to SDR. " + p.remark)
	}
	if shrinks {
		p.remark = strings.TrimSpace(fmt.Sprintf("This is a smaller copy, of %d×%d, since the picture has over %d pixels; --shrink-above raises that. %s",
			p.rgba.Rect.Dx(), p.rgba.Rect.Dy(), shrinkAbove, p.remark))
	}
	p.study = sync.OnceValues(func() (*study.Picture, error) { return study.NewPicture(p.rgba) })
	p.reference = sync.OnceValues(func() (*metrics.Reference, error) { return metrics.NewReference(p.rgba) })
	return p, nil
}

// wishes are what the command line that the page shows asks for: the colours as the page has them, and no metadata.
func (p *picture) wishes(o *jpeg.Options) *pipeline.Options {
	return &pipeline.Options{View: p.view, Encoding: *o, Density: &jfif.Density{}}
}

// decode returns the picture that the pipeline would encode with some options.
func (p *picture) decode(o *jpeg.Options) (*pipeline.Picture, error) {
	request, err := p.photo.RequestFor(p.wishes(o))
	if err != nil {
		return nil, err
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.decoded[request] == nil {
		p.decoded[request], err = p.photo.Picture(context.Background(), request)
	}
	return p.decoded[request], err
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

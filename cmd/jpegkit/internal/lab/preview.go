package lab

import (
	"bytes"
	"image"
	"math"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/imagefile"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/quant"
	"github.com/jpegkit/jpegkit/study"
)

// previewFigures arrive with the pixels. Those from Bytes on are for real JPEG.
type previewFigures struct {
	Width  int          `json:"width"`
	Height int          `json:"height"`
	Ratio  study.Number `json:"ratio"`
	PSNR   study.Number `json:"psnr"`

	Bytes    int           `json:"bytes,omitempty"`
	Tables   []quant.Table `json:"tables,omitempty"`
	Command  string        `json:"command,omitempty"`
	FileName string        `json:"file_name,omitempty"`
}

// scoreFigures take longer, and follow a preview.
type scoreFigures struct {
	SSIMULACRA2 study.Number  `json:"ssimulacra2"` // null for a tiny picture
	Bits        *metrics.Bits `json:"bits"`
}

var unlimited = jpeg.DecodeOptions{RGBA: true, MaxPixels: math.MaxInt} // for our own files

func (p *picture) sourceFor(o *jpeg.Options) image.Image {
	if imagefile.SuitsYCbCr(o) {
		return p.native
	}
	return p.source
}

func (p *picture) encode(s *settings) ([]byte, error) {
	o, err := s.options()
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	err = jpeg.Encode(&file, p.sourceFor(o), o)
	return file.Bytes(), err
}

func (p *picture) roundTrip(s *settings) ([]byte, *image.RGBA, error) {
	file, err := p.encode(s)
	if err != nil {
		return nil, nil, err
	}
	m, err := jpeg.DecodeWith(bytes.NewReader(file), &unlimited)
	rgba, _ := m.(*image.RGBA)
	return file, rgba, err
}

func (p *picture) file(s *settings) (reply, error) {
	file, err := p.encode(s)
	return reply{file: file}, err
}

func (p *picture) preview(s *settings) (reply, error) {
	if s.Textbook != nil {
		return p.textbookPreview(*s.Textbook)
	}
	file, decoded, err := p.roundTrip(s)
	if err != nil {
		return reply{}, err
	}
	psnr, err := metrics.PSNR(p.rgba, decoded)
	size, channels := p.rgba.Rect.Size(), 3
	if _, gray := p.source.(*image.Gray); gray {
		channels = 1
	}
	f := previewFigures{
		Width: size.X, Height: size.Y, PSNR: study.Number(psnr.RGB), Bytes: len(file), Command: p.command(s), FileName: p.outputName(),
		Ratio:  study.Number(metrics.CompressionRatio(size.X, size.Y, channels, int64(len(file)))),
		Tables: []quant.Table{quant.Luma(s.Quality), quant.Chroma(s.Quality)},
	}
	return reply{figures: f, pixels: decoded}, err
}

func (p *picture) textbookPreview(m study.Matrices) (reply, error) {
	prepared, err := p.study()
	if err != nil {
		return reply{}, err
	}
	e, err := prepared.Estimate(m)
	if err != nil {
		return reply{}, err
	}
	size := e.Restored.Rect.Size()
	return reply{figures: previewFigures{Width: size.X, Height: size.Y, Ratio: e.Ratio, PSNR: e.PSNR}, pixels: e.Restored}, nil
}

func (p *picture) score(s *settings) (reply, error) {
	file, decoded, err := p.roundTrip(s)
	if err != nil {
		return reply{}, err
	}
	score := math.NaN()
	if reference, tooSmall := p.reference(); tooSmall == nil {
		score, err = reference.SSIMULACRA2(decoded)
		if err != nil {
			return reply{}, err
		}
	}
	bits, err := metrics.CountBits(file, &unlimited)
	return reply{figures: scoreFigures{study.Number(score), bits}}, err
}

package lab

import (
	"bytes"
	"context"
	"image"
	"math"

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
	Bytes       int           `json:"bytes"`
	Ratio       study.Number  `json:"ratio"`
}

var unlimited = jpeg.DecodeOptions{RGBA: true, MaxPixels: math.MaxInt} // for our own files

// encodeWith returns the file that the pipeline makes with some options.
func (p *picture) encodeWith(ctx context.Context, o *jpeg.Options) ([]byte, error) {
	source, err := p.decode(o)
	if err != nil {
		return nil, err
	}
	file, err := p.photo.EncodePicture(ctx, source, p.wishes(o))
	return file.Data, err
}

// A tunedFile is slow to make, and the preview, the score and the trip all need it.
type tunedFile struct {
	command string
	data    []byte
}

// encode returns the file, which the caller must not change.
func (p *picture) encode(s *settings) ([]byte, error) {
	o, err := s.options()
	if err != nil {
		return nil, err
	}
	command := p.command(s)
	if last := p.lastTuned.Load(); last != nil && last.command == command {
		return last.data, nil
	}
	file, err := p.encodeWith(s.context(), o)
	if err == nil && o.Tune != jpeg.TuneNone {
		p.lastTuned.Store(&tunedFile{command, file})
	}
	return file, err
}

func (p *picture) roundTrip(s *settings) ([]byte, *image.RGBA, error) {
	file, err := p.encode(s)
	if err != nil {
		return nil, nil, err
	}
	o := unlimited
	o.Restore = s.Restore
	m, err := jpeg.DecodeContext(s.context(), bytes.NewReader(file), &o)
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
	// Untuned, every coder gives the same pixels, and the arithmetic one is by far the slowest.
	coded, sizeLater := *s, s.SizeLater && s.Coder == "arithmetic" && s.Tune == ""
	if sizeLater {
		coded.Coder = "standard"
	}
	file, decoded, err := p.roundTrip(&coded)
	if err != nil {
		return reply{}, err
	}
	tables, err := tablesOf(file, s)
	if err != nil {
		return reply{}, err
	}
	psnr, err := metrics.PSNR(p.rgba, decoded)
	size := p.rgba.Rect.Size()
	f := previewFigures{
		Width: size.X, Height: size.Y, PSNR: study.Number(psnr.RGB), Tables: tables, Command: p.command(s), FileName: p.outputName(),
	}
	if !sizeLater {
		f.Bytes, f.Ratio = len(file), p.ratio(file)
	}
	return reply{figures: f, pixels: decoded}, err
}

func (p *picture) ratio(file []byte) study.Number {
	channels := 3
	if p.isGray {
		channels = 1
	}
	return study.Number(metrics.CompressionRatio(p.rgba.Rect.Dx(), p.rgba.Rect.Dy(), channels, int64(len(file))))
}

// tablesOf returns the luma and chroma tables of the quality, or those that tuning chose.
func tablesOf(file []byte, s *settings) ([]quant.Table, error) {
	tables := []quant.Table{quant.Luma(s.Quality), quant.Chroma(s.Quality)}
	if s.Tune == "" {
		return tables, nil
	}
	c, _, err := jpeg.DecodeCoefficientsContext(s.context(), bytes.NewReader(file), &unlimited)
	if err != nil {
		return nil, err
	}
	for i := range min(len(tables), len(c.Components)) {
		tables[i] = c.Components[i].Table
	}
	return tables, nil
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
	return reply{figures: scoreFigures{study.Number(score), bits, len(file), p.ratio(file)}}, err
}

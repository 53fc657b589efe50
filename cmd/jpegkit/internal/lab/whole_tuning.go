package lab

import (
	"bytes"
	"cmp"
	"image"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/bisect"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/study"
)

type comparedFile struct {
	Quality     float64      `json:"quality"`
	Bytes       int          `json:"bytes"`
	PSNR        study.Number `json:"psnr"`
	SSIMULACRA2 study.Number `json:"ssimulacra2"` // null for a tiny picture
}

type tuningFigures struct {
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Tune   string `json:"tune"`
	// Files are the untuned and the tuned one. The pixels have the first above the second.
	Files [2]comparedFile `json:"files"`
}

// compareTuning writes a tuned file, and an untuned one of the same size. Typed
// tables are left out, since they would fix the size.
func (p *picture) compareTuning(s *settings) (reply, error) {
	s.Tables, s.Quality = nil, cmp.Or(s.Quality, jpeg.DefaultQuality)
	o, err := s.options()
	if err != nil {
		return reply{}, err
	}
	size := p.rgba.Rect.Size()
	f := tuningFigures{Width: size.X, Height: size.Y, Tune: "perceptual"}
	o.Tune = jpeg.TunePerceptual
	if s.Tune == "psnr" {
		f.Tune, o.Tune = s.Tune, jpeg.TunePSNR
	}
	tuned, err := p.encodeWith(s.context(), o)
	if err != nil {
		return reply{}, err
	}
	// Tuning implies optimal Huffman tables, so the untuned file gets them too.
	o.Tune, o.Optimize = jpeg.TuneNone, true
	untuned, quality, err := p.encodeAtLeast(len(tuned), o)
	if err != nil {
		return reply{}, err
	}
	f.Files[0].Quality, f.Files[1].Quality = quality, float64(s.Quality)
	both := image.NewRGBA(image.Rect(0, 0, size.X, 2*size.Y))
	for i, file := range [][]byte{untuned, tuned} {
		decoded, err := p.judge(file, &f.Files[i])
		if err != nil {
			return reply{}, err
		}
		copy(both.Pix[i*size.Y*both.Stride:], decoded.Pix)
	}
	return reply{figures: f, pixels: both}, nil
}

// encodeAtLeast returns a file with so many bytes or just more, so that a
// comparison never favours the other file. Failing that, it has quality 100.
func (p *picture) encodeAtLeast(size int, o *jpeg.Options) (best []byte, quality float64, err error) {
	const closeEnough = 0.003
	source, err := p.decode(o)
	if err != nil {
		return nil, 0, err
	}
	prepared, err := jpeg.Prepare(source.Image, o)
	if err != nil {
		return nil, 0, err
	}
	quality, found, err := bisect.Quality(100, 1, closeEnough, func(quality float64) (excess float64, err error) {
		var file bytes.Buffer
		err = prepared.Encode(&file, quality)
		return float64(file.Len()-size) / float64(max(size, file.Len())), err
	})
	if err != nil {
		return nil, 0, err
	}
	if !found {
		quality = 100
	}
	var file bytes.Buffer
	err = prepared.Encode(&file, quality)
	return file.Bytes(), quality, err
}

// judge fills in a file's size and scores, and returns its pixels.
func (p *picture) judge(file []byte, f *comparedFile) (*image.RGBA, error) {
	decoded, err := decodeOwnFile(file)
	if err != nil {
		return nil, err
	}
	psnr, err := metrics.PSNR(p.rgba, decoded)
	if err != nil {
		return nil, err
	}
	score := math.NaN()
	if reference, tooSmall := p.reference(); tooSmall == nil {
		score, err = reference.SSIMULACRA2(decoded)
	}
	f.Bytes, f.PSNR, f.SSIMULACRA2 = len(file), study.Number(psnr.RGB), study.Number(score)
	return decoded, err
}

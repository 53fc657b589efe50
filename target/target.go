// Package target encodes to a perceptual score in place of a quality number. A
// picture and a SSIMULACRA 2 score go in, and the smallest file that reaches it
// comes out. It lies apart from package jpeg because it needs package metrics.
package target

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/bisect"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/spool"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

// ErrUnreachable means that no quality gives the score.
var ErrUnreachable = errors.New("target: the score is out of reach")

// A Result describes the file that was written.
type Result struct {
	Quality, Score float64
	Bytes          int
}

// closeEnough ends the search. A tenth of a point is about half a percent in size.
const closeEnough = 0.1

// Encode writes the smallest file whose SSIMULACRA 2 score against m is at
// least the given one. It searches the quality, so that option must be 0, as
// must MaxBytes and custom tables. Optimize is implied, but never Progressive. With SubsampleAuto,
// chroma stays at full size if the score needs that. With Gray, the file is
// scored against the gray picture. Nothing is written in case of an error.
//
// The options' Source is a ceiling on quality and chroma. If the score lies beyond it,
// that is no error: the file is written at the ceiling, and [Result.Score] tells what it reached.
func Encode(w io.Writer, m image.Image, score float64, o *jpeg.Options) (Result, error) {
	return EncodeContext(context.Background(), w, m, score, o)
}

// EncodeContext is [Encode], but stops soon after ctx has ended, and returns its error.
func EncodeContext(ctx context.Context, w io.Writer, m image.Image, score float64, o *jpeg.Options) (Result, error) {
	if ctx == nil {
		ctx = context.Background()
	}
	var options jpeg.Options
	if o != nil {
		options = *o
	}
	options.Optimize = true
	setsQuality := options.Quality != 0 || options.MaxBytes != 0 || options.LumaTable != nil
	switch {
	case !(score > 0 && score <= 100):
		return Result{}, fmt.Errorf("%w: score %v is outside 0 to 100", jpeg.ErrOptions, score)
	case options.Lossless || options.OmitTables:
		return Result{}, fmt.Errorf("%w: a target score conflicts with lossless coding and with omitted tables", jpeg.ErrOptions)
	case setsQuality || w == nil:
		return Result{}, fmt.Errorf("%w: a target score needs a writer, and conflicts with a quality, tables or a byte budget", jpeg.ErrOptions)
	}
	reference, err := referenceFor(ctx, m, &options)
	if err != nil {
		return Result{}, err
	}
	s := searcher{reference: reference, decoding: jpeg.DecodeOptions{RGBA: true, Workers: options.Workers, MaxPixels: math.MaxInt}}
	var file, full spool.File
	defer s.trial.Release()
	defer file.Release()
	defer full.Release()
	result, err := s.search(ctx, &file, m, score, &options)
	// Near the top of its range, 4:2:0 spends bytes for nothing.
	nearTop := result.Score < score || result.Quality > 92
	mayChoose := options.Subsampling == jpeg.SubsampleAuto && !options.Gray
	failed := err != nil && !errors.Is(err, ErrUnreachable)
	fullest := jpeg.Subsample444
	if options.Source != nil {
		fullest, _ = options.Source.Subsampling()
	}
	if nearTop && mayChoose && !failed && fullest != jpeg.Subsample420 {
		options.Subsampling = fullest
		r, fullErr := s.search(ctx, &full, m, score, &options)
		smaller := fullErr == nil && r.Score >= score && full.Len() < file.Len()
		closer := result.Score < score && r.Score > result.Score
		if err != nil || smaller || closer {
			file, full, result, err = full, file, r, fullErr
		}
	}
	if stopped := ctx.Err(); stopped != nil {
		return Result{}, stopped
	}
	if err == nil {
		_, err = file.WriteTo(w)
	}
	return result, err
}

// referenceFor prepares the picture as the encoder sees it.
func referenceFor(ctx context.Context, m image.Image, o *jpeg.Options) (*metrics.Reference, error) {
	var background color.RGBA
	if o.Background != nil {
		background = raster.Color(o.Background)
	}
	src, err := raster.New(m, background)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", jpeg.ErrImage, err)
	}
	rgba := src.CopyContext(ctx)
	if !o.Gray && o.ColorSpace != jpeg.Gray {
		return metrics.NewReferenceContext(ctx, rgba)
	}
	gray := image.NewGray(rgba.Rect)
	for y := 0; y < src.Height && ctx.Err() == nil; y++ {
		colorspace.RGBAToGray(gray.Pix[y*gray.Stride:][:src.Width], rgba.Pix[y*rgba.Stride:])
	}
	return metrics.NewReferenceContext(ctx, gray)
}

// A searcher holds the memory that all trials share.
type searcher struct {
	reference *metrics.Reference
	decoding  jpeg.DecodeOptions
	trial     spool.File
}

// search leaves in best the smallest file that has the score.
func (s *searcher) search(ctx context.Context, best *spool.File, m image.Image, want float64, o *jpeg.Options) (result Result, err error) {
	options, ceiling := *o, 100.0
	if o.Source != nil {
		// With a budget, here one that every file meets, Source is a ceiling and not the tables.
		options.MaxBytes, ceiling = math.MaxInt, float64(o.Source.Quality())
	}
	p, err := jpeg.PrepareContext(ctx, m, &options)
	if err != nil {
		return result, err
	}
	file, highest := &s.trial, math.Inf(-1)
	try := func(quality float64) (margin float64, err error) {
		file.Reset()
		if err := p.Encode(file, quality); err != nil {
			return 0, err
		}
		s.decoding.Into, err = jpeg.DecodeContext(ctx, io.NewSectionReader(file, 0, int64(file.Len())), &s.decoding)
		if err != nil {
			return 0, err
		}
		score, err := s.reference.SSIMULACRA2Context(ctx, s.decoding.Into)
		highest = max(highest, score)
		smallest := best.Len() == 0 || file.Len() < best.Len()
		if score >= want && smallest {
			result = Result{quality, score, file.Len()}
			*best, *file = *file, *best
		}
		return score - want, err
	}
	_, found, err := bisect.Quality(ceiling, 1, closeEnough, try)
	switch {
	case err != nil || found:
	case o.Source != nil:
		want = math.Inf(-1) // the ceiling's file will have to do
		_, err = try(ceiling)
	default:
		err = fmt.Errorf("%w: %v was asked for, and the best is %.2f", ErrUnreachable, want, highest)
	}
	return result, err
}

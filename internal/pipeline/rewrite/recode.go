package rewrite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/multistream"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Recode writes coefficients as [jpeg.EncodeCoefficients] does, and checks the result by
// decoding it. Progressive always comes with the search for the best scans.
func Recode(ctx context.Context, c *jpeg.Coefficients, coding jpeg.Options) ([]byte, error) {
	if coding.OmitTables {
		return nil, fault.Options("a rewritten file has quantization tables of its own, which cannot be omitted")
	}
	if coding.Progressive {
		coding.Tune = jpeg.TunePSNR // on coefficients, this only searches for the best scans
	}
	trailerLen := 0
	if coding.Metadata != nil {
		trailerLen = len(coding.Metadata.Trailer)
	}
	return recode(ctx, c, trailerLen, coding.Workers, func() ([]byte, error) {
		var file bytes.Buffer
		err := jpeg.EncodeCoefficientsContext(ctx, &file, c, &coding)
		return file.Bytes(), err
	})
}

// A coder makes a file of a picture.
type coder func() ([]byte, error)

// recode returns the smallest of the coders' files, and the last of equals. It
// fails unless that decodes to c, and then has a trailer of the given length.
func recode(ctx context.Context, c *jpeg.Coefficients, trailerLen, workers int, coders ...coder) ([]byte, error) {
	var best []byte
	for _, code := range coders {
		file, err := code()
		if err != nil {
			return nil, err
		}
		if best == nil || len(file) <= len(best) {
			best = file
		}
	}
	// The input has passed the user's limits, and the result may take more scans and steps than those allow.
	limits := reader.Limits{MaxPixels: min(1<<32, math.MaxInt), MaxScans: max(len(best), jpeg.DefaultMaxScans)}
	end, err := decode(ctx, best, reader.Options{Limits: limits, Workers: workers}, frameOf(c))
	if err == nil && end != len(best)-trailerLen {
		err = errors.New("the data after the picture differs")
	}
	if err != nil {
		return nil, cmp.Or[error](ctx.Err(), jpeg.UnsupportedError("the result failed its check: "+err.Error()))
	}
	return best, nil
}

// decode reads a picture of any process, compares it with want unless that is nil, and returns where
// it ends. It uses package reader, whose blocks are pooled: fresh memory costs as much as the decoding.
func decode(ctx context.Context, file []byte, o reader.Options, want *frame.Frame) (end int, err error) {
	o.Accelerator = multistream.Collect
	r := reader.Open(&reader.Input{Source: bytes.NewReader(file), Context: ctx}, o)
	defer r.Close()
	err = r.ReadToScan()
	if err == nil {
		err = r.Begin()
	}
	if err == nil {
		err = r.Collect(reader.UntilClose)
	}
	if err == nil && want != nil {
		err = compare(&r.Frame, want)
	}
	if err != nil {
		return 0, cmp.Or(ctx.Err(), fault.Public[jpeg.FormatError, jpeg.UnsupportedError](err))
	}
	rest, err := io.Copy(io.Discard, r.Trailer())
	return len(file) - int(rest), err
}

func frameOf(c *jpeg.Coefficients) *frame.Frame {
	f := &frame.Frame{Width: c.Width, Height: c.Height, ColorSpace: frame.ColorSpace(c.ColorSpace), Precision: c.Precision}
	for _, component := range c.Components {
		f.Components = append(f.Components, frame.Component(component))
	}
	return f
}

// compare looks at all that pixels are made from. Blocks outside the picture are no part of that.
func compare(got, want *frame.Frame) error {
	sameSize := got.Width == want.Width && got.Height == want.Height
	if !sameSize || got.ColorSpace != want.ColorSpace || got.Bits() != want.Bits() {
		return errors.New("the frame differs")
	}
	for i := range want.Components {
		g, w := &got.Components[i], &want.Components[i]
		if g.H != w.H || g.V != w.V || g.Table != w.Table {
			return fmt.Errorf("the sampling or the table of component %d differs", i)
		}
		cols, rows := want.BlocksInside(i)
		for y := range rows {
			if !slices.Equal(g.Blocks[y*g.Cols:][:cols], w.Blocks[y*w.Cols:][:cols]) {
				return fmt.Errorf("the coefficients of component %d differ", i)
			}
		}
	}
	return nil
}

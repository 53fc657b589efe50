package rewrite

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Verify decodes a file, and fails unless it has the picture and the trailer that are wanted.
// It uses package reader, whose blocks are pooled: fresh memory costs as much as the decoding.
func Verify(file []byte, want *jpeg.Coefficients, trailer []byte, workers int) error {
	// The input has passed the user's limits, and we may have written more scans than those allow.
	limits := reader.Limits{MaxPixels: want.Width * want.Height, MaxScans: max(len(file), jpeg.DefaultMaxScans)}
	in := reader.Input{Source: bytes.NewReader(file), Context: context.Background()}
	r := reader.Open(&in, reader.Options{Limits: limits, Workers: workers})
	defer r.Close()
	if err := r.ReadAhead(); err != nil {
		return err
	}
	if err := r.Begin(false); err != nil {
		return err
	}
	if err := r.Collect(false); err != nil {
		return err
	}
	if rest, err := io.ReadAll(r.Trailer()); err != nil || !bytes.Equal(rest, trailer) {
		return errors.New("the data after the picture differs")
	}
	return compare(&r.Frame, frameOf(want))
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

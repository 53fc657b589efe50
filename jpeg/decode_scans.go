package jpeg

import (
	"cmp"
	"context"
	"errors"
	"image"

	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/codec/wavefront"
)

// decodeScans is decode for a picture in several scans, as a progressive one is, or a lossless one.
func (d *Decoder) decodeScans(ctx context.Context, picture *render.Options) (m image.Image, err error) {
	file := d.file
	var sideBySide *wavefront.Wavefront
	if picture.Strips == nil { // a wavefront may give up, and strips cannot be taken back
		sideBySide, err = wavefront.Plan(file)
	}
	if sideBySide != nil {
		defer sideBySide.Close()
	}
	if err == nil {
		err = file.BeginFirstScan()
	}
	if err != nil {
		return nil, err
	}

	// Scans in good order are decoded side by side, which spares the memory for all coefficients.
	if sideBySide != nil {
		options := *picture
		options.Accelerator = sideBySide
		m, err = render.Render(ctx, &sideBySide.Frame, sideBySide, &options)
		if err == nil {
			return m, file.SkipScans()
		}
		if !errors.Is(err, wavefront.ErrIrregular) {
			return nil, err
		}
	}

	// Otherwise they are collected one after another, as T.81 G.2 describes.
	verdict := file.Collect(reader.UntilClose)
	if reader.IsFailure(verdict) {
		return nil, verdict
	}
	if verdict != nil {
		file.Smooth(render.ShowsDetail(&file.Frame, picture))
	}
	picture.Truncated = file.IsTruncated()
	m, err = render.Render(ctx, &file.Frame, render.Whole(&file.Frame), picture)
	return m, cmp.Or(err, verdict)
}

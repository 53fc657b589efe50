package pipeline

import (
	"cmp"
	"context"
	"errors"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/jpeg"
)

// withTrueHeight does some work, and does it again if that finds that a JPEG's header has overstated its height.
// The decoder lays out a plain view by the true height itself. It cannot where the pipeline has chosen a region for it.
func (p *Photo) withTrueHeight(ctx context.Context, b *budget, views []View, work func(*Photo) (damage, err error)) error {
	damage, err := work(p)
	isPlain := len(views) == 1 && views[0].Focus == Focus{} && (views[0].Crop.Empty() || views[0].turn() == orient.Turn{})
	if isPlain || !p.decoderShapes() || p.stream != nil || b.err() != nil || !errors.Is(cmp.Or(err, damage), jpeg.ErrDataLost) {
		return err
	}
	const scale = 8 // such a picture ends with a whole row of blocks
	small, measureErr := p.picture(ctx, Request{AsStored: true, Scale: scale}, b)
	if measureErr != nil || scale*small.Image.Bounds().Dy() >= p.Header.Height {
		return cmp.Or(ctx.Err(), b.err(), err)
	}
	lower := *p
	lower.Header.Height = scale * small.Image.Bounds().Dy()
	if _, lowerErr := work(&lower); !errors.Is(lowerErr, ErrCrop) {
		return lowerErr
	}
	return err
}

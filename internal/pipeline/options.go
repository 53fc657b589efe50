package pipeline

import (
	"cmp"
	"errors"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/target"
)

// Keep says what stays of a file's metadata.
type Keep = metadata.Keep

// ColorsStripped is the remark on a strip that changes how a picture looks.
const ColorsStripped = metadata.ColorsStripped

// Options ask for one file. Package photo documents the fields. Here the Encoding
// may also have Metadata and a Source, which then stand in place of the photo's.
type Options struct {
	View        View
	Keep        Keep
	Encoding    jpeg.Options
	Score       float64
	KeepQuality bool
	Density     *jfif.Density
	Comments    []string
	// SRGB applies the profile even with Keep.Profile, which then keeps only one that cannot be applied.
	SRGB bool
}

// Check refuses options that are wrong whatever the picture.
func (o *Options) Check() error {
	e := &o.Encoding
	hasChroma := e.ColorSpace == jpeg.YCbCr || e.ColorSpace == jpeg.YCCK
	setsQuality := e.Quality != 0 || e.LumaTable != nil || e.Tune != jpeg.TuneNone || e.Lossless || e.OmitTables
	switch {
	case o.KeepQuality && (setsQuality || e.Subsampling != jpeg.SubsampleAuto || o.searches()):
		return fault.Options("the photo's own quality conflicts with any other choice of tables or subsampling")
	case e.Lossless && e.Subsampling != jpeg.SubsampleAuto:
		return fault.Options("lossless coding has no subsampling to choose")
	case e.Lossless && hasChroma:
		return fault.Options("the conversion to %v rounds, and so is not lossless", e.ColorSpace)
	}
	if err := cmp.Or(o.View.check(), checkPointTransform(e)); err != nil {
		return err
	}
	// These check their options before they look at the picture.
	err := jpeg.Encode(io.Discard, nil, e)
	if o.Score != 0 && !errors.Is(err, jpeg.ErrOptions) {
		_, err = target.Encode(io.Discard, nil, o.Score, e)
	}
	if o.Score != 0 && !errors.Is(err, jpeg.ErrOptions) {
		_, err = jpeg.Prepare(nil, e)
	}
	if errors.Is(err, jpeg.ErrOptions) {
		return err
	}
	return nil
}

func (o *Options) searches() bool { return o.Encoding.MaxBytes > 0 || o.Score != 0 }

func checkPointTransform(e *jpeg.Options) error {
	if e.Lossless && e.Precision > 0 && e.PointTransform >= e.Precision {
		return fault.Options("a point transform of %d leaves nothing of %d-bit samples", e.PointTransform, e.Precision)
	}
	return nil
}

// isPlain reports whether the encoder takes the rows as they come, to 8-bit YCbCr or gray. Scores are for the picture as it is shown.
func (o *Options) isPlain() bool {
	e := &o.Encoding
	isUsual := !e.Lossless && e.Precision <= 8 && (e.ColorSpace == 0 || e.ColorSpace == jpeg.YCbCr || e.ColorSpace == jpeg.Gray)
	return isUsual && e.Tune == jpeg.TuneNone && o.Score == 0
}

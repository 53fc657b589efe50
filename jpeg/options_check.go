package jpeg

import (
	"cmp"
	"io"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/quant"
)

// checkOptions returns the options for writing to w, with nil resolved.
func checkOptions(w io.Writer, o *Options) (Options, error) {
	if w == nil {
		return Options{}, fault.Options("the writer is nil")
	}
	options := orDefault(o)
	return options, options.validate()
}

func (o *Options) validate() error {
	setsTables := o.Quality != 0 || o.LumaTable != nil || o.Tune != TuneNone
	switch {
	case !o.Subsampling.valid():
		return fault.Options("unknown %v", o.Subsampling)
	case o.Gray && o.Subsampling != SubsampleAuto:
		return fault.Options("gray output has no chroma to subsample as %v", o.Subsampling)
	case o.Tune < TuneNone || o.Tune > TunePerceptual:
		return fault.Options("unknown %v", o.Tune)
	case o.Workers < 0:
		return fault.Options("the number of workers, %d, is negative", o.Workers)
	case o.RestartInterval < 0 || o.RestartInterval > 65535:
		return fault.Options("restart interval %d is outside 0 to 65535", o.RestartInterval)
	case o.MaxBytes < 0:
		return fault.Options("the byte budget, %d, is negative", o.MaxBytes)
	case o.MaxBytes > 0 && o.LumaTable != nil:
		return fault.Options("custom quantization tables conflict with a byte budget")
	case o.Source != nil && o.Source.space == 0:
		return fault.Options("the Source was not made by DecodeQuantization")
	case o.keepsSource() && (setsTables || o.Lossless || o.OmitTables):
		return fault.Options("keeping the source's tables conflicts with a quality, custom or omitted tables, tuning and lossless coding")
	case o.ChromaTable != nil && o.LumaTable == nil:
		return fault.Options("a chroma table needs a luma table")
	case o.LumaTable != nil && o.Quality != 0:
		return fault.Options("custom quantization tables conflict with quality %d", o.Quality)
	}
	return cmp.Or(o.validateProcess(), o.validateColorSpace(), o.validateTable(o.LumaTable), o.validateTable(o.ChromaTable))
}

func (o *Options) validateProcess() error {
	quantizes := o.Quality != 0 || o.LumaTable != nil
	makesCodes := !o.Arithmetic && (o.Optimize || o.Progressive || o.Precision == 12)
	switch {
	case o.OmitTables && (makesCodes || o.Lossless || o.needsWholePicture()):
		return fault.Options("tables that are made for one picture cannot be omitted: " +
			"those of optimized, progressive, 12-bit, lossless and tuned files, and of a byte budget")
	case !o.Lossless && (o.Predictor != 0 || o.PointTransform != 0):
		return fault.Options("a predictor and a point transform are for lossless coding")
	case !o.Lossless && !slices.Contains([]int{0, 8, 12}, o.Precision):
		return fault.Options("a precision of %d bits needs lossless coding; the DCT takes 8 or 12", o.Precision)
	case o.needsPlanes() && o.needsWholePicture():
		return fault.Options("tuning and a byte budget conflict with %s", planarKinds)
	case !o.Lossless:
		return nil
	case quantizes:
		return fault.Options("lossless coding conflicts with a quality and with quantization tables")
	case o.Progressive:
		return fault.Options("lossless coding cannot be progressive")
	case o.subsamples():
		return fault.Options("lossless coding conflicts with %v subsampling", o.Subsampling)
	case o.Predictor != 0 && !o.Predictor.Valid():
		return fault.Options("predictor %d is outside 1 to 7", o.Predictor)
	case o.Precision != 0 && (o.Precision < 2 || o.Precision > 16):
		return fault.Options("a precision of %d bits is outside 2 to 16", o.Precision)
	case o.PointTransform < 0 || o.PointTransform >= cmp.Or(o.Precision, 16):
		return fault.Options("point transform %d is outside 0 to %d", o.PointTransform, cmp.Or(o.Precision, 16)-1)
	}
	return nil
}

func (o *Options) validateColorSpace() error {
	switch space := o.ColorSpace; {
	case space == 0:
	case !space.valid():
		return fault.Options("unknown %v", space)
	case o.Gray && space != Gray:
		return fault.Options("gray output conflicts with the colour space %v", space)
	case space != YCbCr && space != YCCK && o.subsamples():
		return fault.Options("%v output has no chroma to subsample as %v", space, o.Subsampling)
	}
	return nil
}

func (o *Options) validateTable(t *quant.Table) error {
	if t == nil {
		return nil
	}
	hasDeepSteps := o.Precision == 12 && !slices.Contains(t[:], 0) // T.81 Table B.4
	if err := t.Validate(); err != nil && !hasDeepSteps {
		return fault.Options("%v", err)
	}
	return nil
}

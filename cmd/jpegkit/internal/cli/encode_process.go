package cli

import (
	"cmp"
	"fmt"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/imagefile"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/predict"
)

// The flags here choose a process (T.81 4.11) or a colour space other than the usual one.

var colorSpaces = map[string]jpeg.ColorSpace{"ycbcr": jpeg.YCbCr, "rgb": jpeg.RGB, "cmyk": jpeg.CMYK, "ycck": jpeg.YCCK}

func (e *encoder) registerProcess() {
	o, flags := &e.options, e.cmd.Flags()
	flags.BoolVar(&o.Lossless, "lossless", false, "keep every sample, at the input's precision; browsers cannot open the file")
	flags.Var(between((*int)(&o.Predictor), 0, int(predict.Average)), "predictor", "with --lossless, predictor `N` from 1 to 7 (default the best)")
	flags.Var(between(&o.PointTransform, 0, 15), "point-transform", "with --lossless, drop the lowest `BITS` of each sample")
	flags.Var(between(&o.Precision, 2, 16), "precision", "`BITS` in a sample: 8 or 12, or with --lossless 2 to 16 (default 8, or with --lossless the input's)")
	flags.Var(choice(&o.ColorSpace, colorSpaces), "color-space", "store the colours in `SPACE`: ycbcr, rgb, cmyk or ycck (default ycbcr, or with --lossless the input's)")
}

// checkProcess refuses flags that mean nothing in the process or the colour space.
func (e *encoder) checkProcess() error {
	o, given := &e.options, e.cmd.Flags().Changed
	for _, name := range []string{"quality", "linear-table", "tables", "subsampling", "tune", "max-bytes", "target-score", "progressive"} {
		if err := atMostOne(e.cmd, "lossless", name); err != nil {
			return err
		}
	}
	for _, name := range []string{"predictor", "point-transform"} {
		if given(name) && !o.Lossless {
			return usagef("--%s needs --lossless", name)
		}
	}
	// These search among files of 8-bit YCbCr or gray.
	for _, name := range []string{"tune", "max-bytes", "target-score"} {
		switch {
		case !given(name), name == "tune" && o.Tune == jpeg.TuneNone:
		case o.Precision > 8:
			return usagef("--precision %d and --%s cannot be used together", o.Precision, name)
		case o.ColorSpace != 0 && o.ColorSpace != jpeg.YCbCr:
			return usagef("--color-space %s and --%s cannot be used together", e.cmd.Flag("color-space").Value, name)
		}
	}
	hasChroma := o.ColorSpace == jpeg.YCbCr || o.ColorSpace == jpeg.YCCK
	isDCTPrecision := o.Precision == 0 || o.Precision == 8 || o.Precision == 12
	switch {
	case !o.Lossless && !isDCTPrecision:
		return usagef("--precision %d needs --lossless; without it, give 8 or 12", o.Precision)
	case o.Precision != 0 && o.PointTransform >= o.Precision:
		return usagef("--point-transform %d leaves nothing of --precision %d", o.PointTransform, o.Precision)
	case o.Lossless && hasChroma:
		return usagef("--lossless and --color-space %s cannot be used together, since the conversion rounds", e.cmd.Flag("color-space").Value)
	case given("color-space") && !hasChroma && o.Subsampling > jpeg.Subsample444:
		return usagef("--subsampling and --color-space %s cannot be used together, since there is no chroma", e.cmd.Flag("color-space").Value)
	}
	return atMostOne(e.cmd, "gray", "color-space")
}

// keepsColorSpace reports whether the output is in the input's colour space, whichever that is.
func (e *encoder) keepsColorSpace() bool {
	return e.options.Lossless && !e.options.Gray && e.options.ColorSpace == 0
}

// readForProcess has pictures read with all that the output can hold.
func (e *encoder) readForProcess() {
	o, read := &e.options, &e.picture.options
	read.Deep = o.Lossless || o.Precision > 8
	read.Exact = o.Lossless && o.Precision == 0 && !o.Gray
	read.KeepInks = e.keepsColorSpace() || o.ColorSpace == jpeg.CMYK || o.ColorSpace == jpeg.YCCK
	if read.Deep || o.ColorSpace != 0 && o.ColorSpace != jpeg.YCbCr {
		read.KeepYCbCr, read.Lazy = false, false
	}
}

// processFor returns the options for a picture, and its planes if those are to be
// written in its place. It remarks on what the output loses unasked.
func (e *encoder) processFor(input string, file *imagefile.File) (jpeg.Options, *jpeg.Samples, error) {
	o := e.options
	if !o.Lossless {
		if bits := cmp.Or(o.Precision, 8); file.Format == imagefile.JPEG && file.Precision > bits {
			e.console.note(input, "its %d-bit samples are cut to %d bits; --lossless keeps them", file.Precision, bits)
		}
		return o, nil, nil
	}
	const leastPrecision = 2 // T.81 Table B.2
	o.Precision = cmp.Or(o.Precision, max(file.Precision, leastPrecision))
	switch {
	case o.PointTransform >= o.Precision:
		return o, nil, fmt.Errorf("--point-transform %d leaves nothing of its %d-bit samples", o.PointTransform, o.Precision)
	case o.Precision < file.Precision:
		e.console.note(input, "its %d-bit samples are rounded to %d bits", file.Precision, o.Precision)
	}
	if !file.IsOpaque() {
		e.console.note(input, "JPEG has no transparency, so the picture is put on the background")
	}
	switch {
	case file.Samples != nil && cmp.Or(o.ColorSpace, file.Samples.ColorSpace) == file.Samples.ColorSpace:
		o.Background = nil
		return o, file.Samples, nil
	case o.ColorSpace != 0:
		changesInks := file.IsCMYK() != (o.ColorSpace == jpeg.CMYK)
		if changesInks || file.Samples != nil {
			e.console.note(input, "the conversion to %v rounds the samples", o.ColorSpace)
		}
	case o.Gray, file.IsGray():
	case file.IsCMYK():
		o.ColorSpace = jpeg.CMYK
	default:
		o.ColorSpace = jpeg.RGB
	}
	return o, nil, nil
}

// noteBrowsers remarks on a result that only special programs read.
func (c *console) noteBrowsers(input string, lossless bool, precision int) {
	switch {
	case lossless:
		c.note(input, "the result is a lossless JPEG, which browsers and most viewers cannot open")
	case precision > 8:
		c.note(input, "the result is a %d-bit JPEG, which browsers and most viewers cannot open", precision)
	}
}

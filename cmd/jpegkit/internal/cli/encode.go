package cli

import (
	"cmp"
	"errors"
	"image/color"
	"io"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/tablefile"
	"github.com/jpegkit/jpegkit/internal/pipeline"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/predict"
	"github.com/jpegkit/jpegkit/quant"
)

// An encoder is one run of "jpegkit encode".
type encoder struct {
	console *console
	cmd     *cobra.Command

	picture       pictureFlags
	output        outputFlags
	shape         shapeFlags
	options       pipeline.Options
	strip         bool
	keepProfile   bool
	keepGainMap   bool
	stripLocation bool
	linearSlope   int
	tablesPath    string
}

func encodeCommand(c *console) *cobra.Command {
	e := &encoder{console: c, options: pipeline.Options{Encoding: jpeg.Options{Quality: jpeg.DefaultQuality}}}
	e.cmd = &cobra.Command{
		Use:   "encode IN...",
		Short: "Convert pictures to JPEG",
		Long: `Convert JPEG, BMP, PNG, GIF, TIFF, WebP and PPM/PGM/PBM pictures to JPEG.

Without -o, each result goes beside its input, with the extension .jpg.
The input - is standard input.

A photo comes out upright, and is then turned, cropped and resized, in that order.
The input's colour profile is kept, and so is a JPEG's other metadata, unless
--strip is given. That may hold a location, which --strip-location removes.
Whenever a profile is dropped, the colours are first converted to sRGB.

Choose the quality in one way: -q, --keep-quality, --target-score, --tables,
--linear-table or --lossless. Only -q goes with --max-bytes. Tuning, --max-bytes
and --target-score need 8-bit YCbCr or gray.

For lossless and 12-bit files, input keeps its depth through every edit, except a
BMP and CMYK in a TIFF. With --lossless and no --precision, the numbers stay the
same: a PGM whose maximum is 1000 gives 10 bits, and looks darker. A lossless JPEG
keeps its planes as stored, unless it is turned, cropped or resized. With --lossless,
--restart counts pixels, and must be a multiple of the width.`,
		Example: `  jpegkit encode photo.bmp
  jpegkit encode photo.jpg --resize 1600 --strip -o small.jpg
  jpegkit encode photo.png -q 90 --subsampling 444 --optimize -o best.jpg
  jpegkit encode radiograph.pgm --lossless
  jpegkit encode scans/*.tiff -o small/`,
		RunE: action(e.run),
	}
	o, flags := &e.options.Encoding, e.cmd.Flags()
	flags.SortFlags = false
	e.output.register(e.cmd)
	e.shape.registerAll(e.cmd)
	flags.VarP(between(&o.Quality, 1, 100), "quality", "q", "quality `N`, from 1 to 100")
	flags.BoolVar(&e.options.KeepQuality, "keep-quality", false, "use a JPEG input's own tables and subsampling, so that a small edit loses very little")
	flags.Var(&value[jpeg.Subsampling]{&o.Subsampling, parseSubsampling, ""}, "subsampling",
		"chroma `LAYOUT`: 444, 422, 440, 420 or 411 (default 420, or with --tune by the picture)")
	flags.BoolVar(&o.Gray, "gray", false, "drop the colour")
	flags.Var(choice(&o.Tune, tunes), "tune", "spend time on a smaller file, for a `GOAL`: psnr or perceptual")
	flags.Var(&value[int]{&o.MaxBytes, parseSize, ""}, "max-bytes",
		"give the best quality that fits into `SIZE`, such as 200k (k is 1000, KiB is 1024); -q is then the most")
	flags.Var(&value[float64]{&e.options.Score, parseScore, ""}, "target-score", "give the smallest file that reaches this SSIMULACRA 2 `SCORE`")
	registerCoding(e.cmd, o)
	e.registerProcess()
	flags.Var(&value[color.Color]{&o.Background, parseColor, "white"}, "background",
		"`COLOUR` behind transparent pixels: an SVG name, or RRGGBB or RGB in hex")
	flags.Var(&value[*jfif.Density]{&e.options.Density, parseDPI, ""}, "dpi",
		"record `N` or XxY pixels per inch, or 0 for none (default the input's)")
	flags.Var(between(&e.linearSlope, 0, 255), "linear-table", "quantize by the table 1 + (i + j) `R`, capped at 255, in place of a quality")
	flags.Var(pathValue(&e.tablesPath), "tables", "quantize by the 64 or 128 numbers in `FILE`, in place of a quality")
	flags.BoolVar(&e.strip, "strip", false, "convert to sRGB, and drop the input's colour profile and other metadata, except the DPI")
	flags.BoolVar(&e.keepProfile, "keep-profile", false, "with --strip, keep the colour profile in place of converting")
	flags.BoolVar(&e.keepGainMap, "keep-gain-map", false, "keep a photo's gain map, so that HDR displays brighten the copy too; also with --strip")
	flags.BoolVar(&e.stripLocation, "strip-location", false, stripLocationHelp)
	flags.StringArrayVar(&e.options.Comments, "comment", nil, "add `TEXT` as a comment; may be repeated")
	e.picture.register(e.cmd)
	return e.cmd
}

var colorSpaces = map[string]jpeg.ColorSpace{"ycbcr": jpeg.YCbCr, "rgb": jpeg.RGB, "cmyk": jpeg.CMYK, "ycck": jpeg.YCCK}

// registerProcess adds the flags that choose a process (T.81 4.11) or a colour space other than the usual one.
func (e *encoder) registerProcess() {
	o, flags := &e.options.Encoding, e.cmd.Flags()
	flags.BoolVar(&o.Lossless, "lossless", false, "keep every sample, at the input's precision; browsers cannot open the file")
	flags.Var(between((*int)(&o.Predictor), 0, int(predict.Average)), "predictor", "with --lossless, predictor `N` from 1 to 7 of T.81 Table H.1 (default the best)")
	flags.Var(between(&o.PointTransform, 0, 15), "point-transform", "with --lossless, drop the lowest `BITS` of each sample")
	flags.Var(between(&o.Precision, 2, 16), "precision", "`BITS` in a sample: 8 or 12, or with --lossless 2 to 16 (default 8, or with --lossless the input's)")
	flags.Var(choice(&o.ColorSpace, colorSpaces), "color-space", "store the colours in `SPACE`: ycbcr, rgb, cmyk or ycck (default ycbcr, or with --lossless the input's)")
}

func (e *encoder) run(inputs []string) error {
	if len(inputs) == 0 {
		return usagef("name a picture to encode, or - for standard input")
	}
	if e.tablesPath == standardStream && inputs[0] == standardStream {
		return usagef("standard input cannot give both the tables and the picture")
	}
	if err := e.resolve(); err != nil {
		return err
	}
	outputs, err := e.console.planOutputs(inputs, e.output, ".jpg", ".jpeg")
	if err != nil {
		return err
	}
	outputs.protect(e.tablesPath)
	return e.console.run(batch{
		batchFlags: e.output.batchFlags, inputs: inputs, extensions: pictureExtensions, outputs: outputs,
		verb: "encoded", dryRun: e.output.dryRun, strips: e.strip || e.stripLocation,
		workers: e.options.Encoding.Workers, bytesPerPixel: e.bytesPerPixel(), work: e.encode,
	})
}

// resolve completes the options from the flags.
func (e *encoder) resolve() (err error) {
	o, given := &e.options, e.cmd.Flags().Changed
	o.Keep = pipeline.Keep{Profile: !e.strip || e.keepProfile, GainMap: e.keepGainMap, Metadata: !e.strip, Location: !e.stripLocation}
	o.SRGB = e.shape.srgb
	if !given("quality") {
		o.Encoding.Quality = 0
	}
	luma, chroma := quant.Linear(e.linearSlope), quant.Linear(e.linearSlope)
	if given("linear-table") || e.tablesPath != "" {
		o.Encoding.LumaTable, o.Encoding.ChromaTable = &luma, &chroma
	}
	o.View, err = e.shape.resolve()
	err = cmp.Or(err, atMostOne(e.cmd, "linear-table", "tables"), atMostOne(e.cmd, "srgb", "keep-profile"), e.checkConflicts())
	if err != nil || e.tablesPath == "" {
		return err
	}
	return e.console.read(e.tablesPath, func(r io.Reader) (err error) {
		luma, chroma, err = tablefile.Read(r)
		return err
	})
}

func (e *encoder) bytesPerPixel() int64 {
	switch o := &e.options; {
	case o.Score != 0:
		return scoredBytesPerPixel
	case o.Encoding.Tune != jpeg.TuneNone, o.Encoding.MaxBytes != 0:
		return tunedBytesPerPixel
	}
	return usualBytesPerPixel
}

func (e *encoder) encode(c *console, input string, out output) error {
	options := e.options
	options.Encoding.Workers = c.threads
	var results []pipeline.Result
	err := c.withPhoto(input, e.picture, func(photo *pipeline.Photo, _ int64) (err error) {
		results, err = photo.Encode(c.context(), &options)
		if errors.Is(err, pipeline.ErrNoTables) {
			return errors.New("--keep-quality needs a JPEG with quantization tables; give -q for this file")
		}
		return err
	})
	if err != nil {
		return err
	}
	file := &results[0]
	if err := out.writeBytes(file.Data); err != nil {
		return err
	}
	c.record.Quality = int(file.Quality)
	c.noteAll(input, file.Remarks)
	out.noteMisnamedJPEG(c)
	return damage(input, file.Damage)
}

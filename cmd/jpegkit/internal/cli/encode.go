package cli

import (
	"cmp"
	"errors"
	"image"
	"image/color"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/imagefile"
	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/tablefile"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/quant"
)

// An encoder is one run of "jpegkit encode".
type encoder struct {
	console *console
	cmd     *cobra.Command

	picture       pictureFlags
	output        outputFlags
	options       jpeg.Options
	density       *jfif.Density // nil keeps the input's
	strip         bool
	keepProfile   bool
	keepQuality   bool
	stripLocation bool
	shape         shapeFlags
	comments      []string
	targetScore   float64
	linearSlope   int
	tablesPath    string
}

func encodeCommand(c *console) *cobra.Command {
	e := &encoder{console: c, options: jpeg.Options{Quality: jpeg.DefaultQuality, Background: color.White}}
	e.cmd = &cobra.Command{
		Use:   "encode IN...",
		Short: "Convert pictures to JPEG",
		Long: `Convert JPEG, BMP, PNG, GIF, TIFF, WebP and binary PPM/PGM pictures to JPEG.

Without -o, each result goes beside its input, with the extension .jpg.
The input - is standard input.

A photo comes out upright. The input's colour profile is kept, and so is a JPEG's
other metadata, unless --strip is given. That may hold a location, which
--strip-location removes. Whenever a profile is dropped, the colours are first
converted to sRGB.`,
		Example: `  jpegkit encode photo.bmp
  jpegkit encode photo.jpg --resize 1600 --strip -o small.jpg
  jpegkit encode photo.png -q 90 --subsampling 444 --optimize -o best.jpg
  jpegkit encode radiograph.pgm --lossless
  jpegkit encode scans/*.tiff -o small/`,
		RunE: action(e.run),
	}
	o, flags := &e.options, e.cmd.Flags()
	flags.SortFlags = false
	e.output.register(e.cmd)
	e.shape.register(e.cmd, &e.picture.options.JPEG)
	flags.VarP(between(&o.Quality, 1, 100), "quality", "q", "quality `N`, from 1 to 100")
	flags.BoolVar(&e.keepQuality, "keep-quality", false, "use a JPEG input's own tables and subsampling, so that a small edit loses very little")
	flags.Var(&value[jpeg.Subsampling]{&o.Subsampling, parseSubsampling, ""}, "subsampling",
		"chroma `LAYOUT`: 444, 422, 440, 420 or 411 (default 420, or with --tune by the picture)")
	flags.BoolVar(&o.Gray, "gray", false, "drop the colour")
	flags.Var(choice(&o.Tune, tunes), "tune", "spend time on a smaller file, for a `GOAL`: psnr or perceptual")
	flags.Var(&value[int]{&o.MaxBytes, parseSize, ""}, "max-bytes",
		"give the best quality that fits into `SIZE`, such as 200k (k is 1000, KiB is 1024); -q is then the most")
	flags.Var(&value[float64]{&e.targetScore, parseScore, ""}, "target-score", "give the smallest file that reaches this SSIMULACRA 2 `SCORE`")
	registerCoding(e.cmd, o)
	e.registerProcess()
	flags.Var(&value[color.Color]{&o.Background, parseColor, "white"}, "background",
		"`COLOUR` behind transparent pixels: a name, RRGGBB or RGB")
	flags.Var(&value[*jfif.Density]{&e.density, parseDPI, ""}, "dpi",
		"record `N` or XxY pixels per inch, or 0 for none (default the input's)")
	flags.Var(between(&e.linearSlope, 0, 255), "linear-table", "quantize by the table 1 + (i + j) `R`, in place of a quality")
	flags.Var(pathValue(&e.tablesPath), "tables", "quantize by the 64 or 128 numbers in `FILE`, in place of a quality")
	flags.BoolVar(&e.strip, "strip", false, "convert to sRGB, and drop the input's colour profile and other metadata; EXIF may hold a location")
	flags.BoolVar(&e.keepProfile, "keep-profile", false, "with --strip, keep the colour profile in place of converting")
	flags.BoolVar(&e.stripLocation, "strip-location", false, stripLocationHelp)
	flags.StringArrayVar(&e.comments, "comment", nil, "add `TEXT` as a comment")
	e.picture.register(e.cmd)
	return e.cmd
}

func (e *encoder) run(inputs []string) error {
	if len(inputs) == 0 {
		return usagef("name a picture to encode, or - for standard input")
	}
	err := cmp.Or(atMostOne(e.cmd, "quality", "linear-table", "tables", "target-score"),
		atMostOne(e.cmd, "max-bytes", "linear-table", "tables", "target-score"), atMostOne(e.cmd, "gray", "subsampling"),
		atMostOne(e.cmd, "srgb", "keep-profile"), e.shape.check(), e.checkProcess(), e.checkKeepQuality())
	if err != nil {
		return err
	}
	if e.tablesPath == standardStream && inputs[0] == standardStream {
		return usagef("standard input cannot give both the tables and the picture")
	}
	if !e.cmd.Flags().Changed("quality") {
		e.options.Quality = 0
	}
	if err := e.chooseTables(); err != nil {
		return err
	}
	outputs, err := e.console.planOutputs(inputs, e.output, ".jpg", ".jpeg")
	if err != nil {
		return err
	}
	outputs.protect(e.tablesPath)
	e.picture.options.KeepYCbCr = imagefile.SuitsYCbCr(&e.options) && e.targetScore == 0 // scores are for the picture as it is shown
	e.picture.options.Lazy = e.options.Tune == jpeg.TuneNone && e.targetScore == 0
	if e.keepQuality { // chroma keeps its size, unless the picture is resized
		e.picture.options.KeepYCbCr = e.picture.options.JPEG.Fit == image.Point{}
	}
	e.readForProcess()
	e.picture.options.WantsSRGB = e.dropsProfile
	return e.console.run(batch{
		batchFlags: e.output.batchFlags, inputs: inputs, extensions: pictureExtensions, outputs: outputs,
		verb: "encoded", workers: e.options.Workers, bytesPerPixel: e.bytesPerPixel(),
		work: func(c *console, input string, out output) error {
			own := *e
			own.console, own.options.Workers = c, c.threads
			c.record.Quality = e.fixedQuality()
			return own.encode(input, out)
		},
	})
}

func (e *encoder) bytesPerPixel() int64 {
	switch {
	case e.targetScore != 0:
		return scoredBytesPerPixel
	case e.options.Tune != jpeg.TuneNone, e.options.MaxBytes != 0:
		return tunedBytesPerPixel
	}
	return usualBytesPerPixel
}

// fixedQuality returns the quality of every output, or 0 if the flags give none.
func (e *encoder) fixedQuality() int {
	o := &e.options
	isSearched := o.MaxBytes != 0 || e.targetScore != 0
	if isSearched || e.keepQuality || o.Lossless || o.LumaTable != nil {
		return 0
	}
	return cmp.Or(o.Quality, jpeg.DefaultQuality)
}

func (e *encoder) chooseTables() error {
	var luma, chroma quant.Table
	switch {
	case e.cmd.Flags().Changed("linear-table"):
		luma = quant.Linear(e.linearSlope)
		chroma = luma
	case e.tablesPath != "":
		err := e.console.read(e.tablesPath, func(r io.Reader) (err error) {
			luma, chroma, err = tablefile.Read(r)
			return err
		})
		if err != nil {
			return err
		}
	default:
		return nil
	}
	e.options.LumaTable, e.options.ChromaTable = &luma, &chroma
	return nil
}

func (e *encoder) encode(input string, out output) error {
	file, done, err := e.console.openPicture(input, e.picture)
	if err != nil {
		return err
	}
	defer done()
	options, samples, err := e.processFor(input, file)
	if err == nil {
		err = e.sourceFor(input, file, &options)
	}
	if err != nil {
		return about(inputName(input), err)
	}
	space := cmp.Or(frame.ColorSpace(options.ColorSpace), e.colorSpace(file.IsGray()))
	if samples != nil {
		space = frame.ColorSpace(samples.ColorSpace)
	}
	options.Metadata = e.metadataFor(input, file, space)
	var remarks []string
	err = out.write(func(w io.Writer) (err error) {
		defer done() // before the output is renamed, perhaps over the input
		if samples != nil {
			return jpeg.EncodeSamples(w, samples, &options)
		}
		if e.searches() {
			remarks, err = e.search(w, file, options)
		} else {
			err = jpeg.Encode(w, file.Image, &options)
		}
		if late := file.LateError(); late != nil {
			return errors.New(late.Error()) // a PathError would be blamed on the output
		}
		return err
	})
	if err == nil {
		for _, remark := range remarks {
			e.console.note(input, "%s", remark)
		}
		e.console.noteLongSide(input, file.Image.Bounds().Size())
		e.console.noteBrowsers(input, options.Lossless, options.Precision)
	}
	return cmp.Or(err, damage(input, file.Damage))
}

// colorSpace returns the output's.
func (e *encoder) colorSpace(inputIsGray bool) frame.ColorSpace {
	if e.options.ColorSpace != 0 {
		return frame.ColorSpace(e.options.ColorSpace)
	}
	if inputIsGray || e.options.Gray {
		return frame.Gray
	}
	return frame.YCbCr
}

func (e *encoder) askedToDropProfile() bool { return e.shape.srgb || e.strip && !e.keepProfile }

// dropsProfile reports whether the output will be without an input's profile.
func (e *encoder) dropsProfile(profile []byte, inputIsGray bool) bool {
	staysCMYK := e.keepsColorSpace() && metadata.ProfileSuits(profile, frame.CMYK)
	suits := staysCMYK || metadata.ProfileSuits(profile, e.colorSpace(inputIsGray))
	return e.askedToDropProfile() || !suits
}

// metadataFor returns what the output keeps, and remarks on what it cannot.
func (e *encoder) metadataFor(input string, file *imagefile.File, space frame.ColorSpace) *jpeg.Metadata {
	edit := file.Edit // the picture was turned, shrunk and converted when it was read
	edit.ColorSpace, edit.Density, edit.Comments = space, e.density, e.comments
	edit.Strip, edit.KeepProfile, edit.StripLocation, edit.DropTrailer = e.strip, e.keepProfile, e.stripLocation, true
	if edit.Density == nil && file.Format != imagefile.JPEG {
		edit.Density = densityOf(file.DPI)
	}
	kept, report := metadata.Apply(metadata.Set(file.Metadata), edit)
	for _, remark := range report.Remarks {
		e.console.note(input, "%s", remark)
	}
	if d := kept.Density; space == frame.RGB {
		if d.Unit != jfif.NoUnit || d.X != d.Y {
			e.console.note(input, "the density of %dx%d is not recorded, since an RGB file cannot have a JFIF header", d.X, d.Y)
		}
		kept.Density = jfif.Density{}
	}
	if file.Trailer > 0 {
		advice := "; transform keeps them"
		if file.Lossless || edit.Change(file.Metadata.Orientation()).Private() {
			advice = "" // it would refuse the file, or drop most of them too
		}
		e.console.note(input, "%d bytes after the picture (EOI) are dropped%s%s", file.Trailer, holding(file.TrailerParts), advice)
	}
	const unsuited = "the colour profile is dropped, since it is not for the output's colour space"
	if report.ProfileDropped {
		e.console.note(input, unsuited)
	}
	if file.Converted && !e.askedToDropProfile() {
		e.console.note(input, unsuited+"; the colours are converted to sRGB")
	}
	e.console.noteProfileError(input, file)
	return (*jpeg.Metadata)(&kept)
}

// densityOf rounds a resolution to JFIF's whole numbers, and drops one that they cannot hold.
func densityOf(dpi imagefile.DPI) *jfif.Density {
	x, y := math.Round(dpi.X), math.Round(dpi.Y)
	if min(x, y) < 1 || max(x, y) > math.MaxUint16 {
		return &jfif.Density{}
	}
	return &jfif.Density{Unit: jfif.PerInch, X: uint16(x), Y: uint16(y)}
}

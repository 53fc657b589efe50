package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/internal/formats/bmp"
	"github.com/jpegkit/jpegkit/internal/formats/png"
	"github.com/jpegkit/jpegkit/internal/formats/pnm"
	"github.com/jpegkit/jpegkit/internal/pipeline"
	"github.com/jpegkit/jpegkit/jfif"
)

// A decoder is one run of "jpegkit decode".
type decoder struct {
	console *console
	picture pictureFlags
	output  outputFlags
	shape   shapeFlags
	request pipeline.Request
	format  string // as an extension names it
}

var outputFormats = map[string]string{"png": "png", "bmp": "bmp", "ppm": "ppm", "pgm": "pgm", "pnm": "pnm"}

func decodeCommand(c *console) *cobra.Command {
	d := &decoder{console: c}
	cmd := &cobra.Command{
		Use:   "decode IN...",
		Short: "Convert JPEG files to PNG, BMP or PPM",
		Long: `Convert JPEG files to PNG, BMP, PPM or PGM, by the extension of the output.

Without -o, each result goes beside its input, as a PNG. If a file has lost data,
what remains is written, and the exit status is 3.

The samples are the file's own unless --srgb or --restore is given. Only a PNG
keeps the colour profile, and gets one for a camera's mark for Adobe RGB. PNG and
BMP keep the DPI, which shrinking does not change.
A crop and a box apply after --scale.

Samples of over 8 bits give a PNG of 16 and a BMP of 8; PPM and PGM have the file's
own numbers and maximum value. Two components, as in DNG, alternate in the rows of
a gray picture of twice the width.`,
		Example: `  jpegkit decode photo.jpg -o photo.png
  jpegkit decode photo.jpg --scale 8 --format ppm -o - | display`,
		RunE: action(d.run),
	}
	o, flags := &d.request, cmd.Flags()
	flags.SortFlags = false
	d.output.register(cmd)
	flags.Var(choice(&d.format, outputFormats), "format", "write `FORMAT` whatever the output's name: png, bmp, ppm, pgm, or pnm for whichever of those two fits")
	flags.BoolVar(&o.AsStored, "no-orient", false, "leave the picture as stored, whatever its EXIF orientation")
	flags.Var(choice(&o.Scale, map[string]int{"1": 1, "2": 2, "4": 4, "8": 8}), "scale", "shrink by `N`: 2, 4 or 8")
	flags.BoolVar(&o.Restore, "restore", false, "estimate what quantization took away, so that blocks and ringing fade")
	d.shape.register(cmd)
	flags.Var(atLeast(&o.Workers, 0), "workers", workersHelp)
	d.picture.register(cmd)
	return cmd
}

func (d *decoder) run(inputs []string) error {
	if len(inputs) == 0 {
		return usagef("name a JPEG file, or - for standard input")
	}
	view, err := d.shape.resolve()
	if err != nil {
		return err
	}
	extension := strings.ToLower(filepath.Ext(d.output.path))
	named := outputFormats[strings.TrimPrefix(extension, ".")]
	format := cmp.Or(d.format, named, "png")
	d.request.View, d.request.SRGB, d.request.Deep = view, d.shape.srgb, format != "bmp"
	outputs, err := d.console.planOutputs(inputs, d.output, "."+format)
	if err != nil {
		return err
	}
	unknownExtension := outputs.named != "" && extension != "" && named == ""
	if unknownExtension && d.format == "" {
		return usagef("cannot write %s files; use .png, .bmp, .ppm, .pgm or .pnm, or give --format", extension)
	}
	return d.console.run(batch{
		batchFlags: d.output.batchFlags, inputs: inputs, extensions: jpegExtensions, outputs: outputs,
		verb: "decoded", dryRun: d.output.dryRun,
		workers: d.request.Workers,
		work:    func(c *console, input string, out output) error { return d.decode(c, input, out, format) },
	})
}

func (d *decoder) decode(c *console, input string, out output, format string) error {
	var picture *pipeline.Picture
	var profile []byte
	var density jfif.Density
	err := c.withPhoto(input, d.picture, func(photo *pipeline.Photo, _ int64) (err error) {
		if !photo.IsJPEG() {
			return fmt.Errorf("it is a %s file, not a JPEG", photo.Kind.Title)
		}
		request := d.request
		request.Workers = c.threads
		picture, err = photo.Picture(c.context(), request)
		if err != nil {
			return err
		}
		c.noteAll(input, picture.Remarks)
		density = photo.DensityFor(request)
		var matters bool
		profile, matters = photo.ProfileOf(picture)
		if isCarried := format == "png" && profile != nil; matters && !isCarried && !d.shape.srgb {
			c.note(input, "this %s cannot carry the colour profile, so colours will be off; --srgb converts them", strings.ToUpper(format))
		}
		return nil
	})
	if err != nil {
		return err
	}
	if format == "bmp" && picture.Precision > 8 {
		c.note(input, "its %d-bit samples are cut to the 8 bits of a BMP; PNG, PPM and PGM keep them", picture.Precision)
	}
	err = out.write(func(w io.Writer) error {
		switch format {
		case "png":
			return png.Write(w, picture.Image, profile, density)
		case "bmp":
			return bmp.Write(w, picture.Image, density)
		}
		return pnm.Write(w, picture.Image, picture.Precision, format == "pgm" || format == "pnm" && picture.IsGray())
	})
	return cmp.Or(err, damage(input, picture.Damage))
}

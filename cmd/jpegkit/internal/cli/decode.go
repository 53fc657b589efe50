package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/imagefile"
)

// A decoder is one run of "jpegkit decode".
type decoder struct {
	console *console
	picture pictureFlags
	output  outputFlags
	shape   shapeFlags
	format  imagefile.Format
}

var outputFormats = map[string]imagefile.Format{
	"png": imagefile.PNG, "bmp": imagefile.BMP, "ppm": imagefile.PPM, "pgm": imagefile.PGM, "pnm": imagefile.PNM,
}

func decodeCommand(c *console) *cobra.Command {
	d := &decoder{console: c}
	cmd := &cobra.Command{
		Use:   "decode IN...",
		Short: "Convert JPEG files to PNG, BMP or PPM",
		Long: `Convert JPEG files to PNG, BMP, PPM or PGM, by the extension of the output.

Without -o, each result goes beside its input, as a PNG. If a file has lost data,
what remains is written, and the exit status is 3.

The samples are the file's own unless --srgb is given. Only a PNG keeps the
colour profile. Samples of over 8 bits give a PNG of 16, and PPM and PGM have the
file's own maximum value.`,
		Example: `  jpegkit decode photo.jpg -o photo.png
  jpegkit decode photo.jpg --scale 8 --format ppm -o - | display`,
		RunE: action(d.run),
	}
	o, flags := &d.picture.options, cmd.Flags()
	flags.SortFlags = false
	d.output.register(cmd)
	flags.Var(choice(&d.format, outputFormats), "format", "write `FORMAT` whatever the output's name: png, bmp, ppm, pgm, or pnm for whichever of those two fits")
	flags.BoolVar(&o.NoOrient, "no-orient", false, "leave the picture as stored, whatever its EXIF orientation")
	flags.Var(choice(&o.JPEG.Scale, map[string]int{"1": 1, "2": 2, "4": 4, "8": 8}), "scale", "shrink by `N`: 2, 4 or 8")
	d.shape.register(cmd, &o.JPEG)
	flags.Var(atLeast(&o.JPEG.Workers, 0), "workers", workersHelp)
	d.picture.register(cmd)
	return cmd
}

func (d *decoder) run(inputs []string) error {
	if len(inputs) == 0 {
		return usagef("name a JPEG file, or - for standard input")
	}
	if err := d.shape.check(); err != nil {
		return err
	}
	d.picture.options.WantsSRGB = func([]byte, bool) bool { return d.shape.srgb }
	extension := strings.ToLower(filepath.Ext(d.output.path))
	named := outputFormats[strings.TrimPrefix(extension, ".")]
	format := cmp.Or(d.format, named, imagefile.PNG)
	d.picture.options.Deep = format != imagefile.BMP
	outputs, err := d.console.planOutputs(inputs, d.output, "."+strings.ToLower(string(format)))
	if err != nil {
		return err
	}
	unknownExtension := outputs.named != "" && extension != "" && named == ""
	if unknownExtension && d.format == "" {
		return usagef("cannot write %s files; use .png, .bmp, .ppm, .pgm or .pnm, or give --format", extension)
	}
	return d.console.run(batch{
		batchFlags: d.output.batchFlags, inputs: inputs, extensions: jpegExtensions, outputs: outputs,
		verb: "decoded", workers: d.picture.options.JPEG.Workers,
		work: func(c *console, input string, out output) error { return d.decode(c, input, out, format) },
	})
}

func (d *decoder) decode(c *console, input string, out output, format imagefile.Format) error {
	file, err := c.readPicture(input, d.picture)
	if err != nil {
		return err
	}
	if file.Format != imagefile.JPEG {
		return about(inputName(input), fmt.Errorf("it is a %s file, not a JPEG", file.Format))
	}
	c.noteProfileError(input, file)
	if !d.shape.srgb && file.LosesProfile(format) {
		c.note(input, "this %s cannot carry the colour profile, so colours will be off; --srgb converts them", format)
	}
	if format == imagefile.BMP && file.Precision > 8 {
		c.note(input, "its %d-bit samples are cut to the 8 bits of a BMP; PNG, PPM and PGM keep them", file.Precision)
	}
	err = out.write(func(w io.Writer) error { return imagefile.Write(w, file, format) })
	return cmp.Or(err, damage(input, file.Damage))
}

package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/describe"
	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/report"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

func infoCommand(c *console) *cobra.Command {
	var withBits bool
	var flags batchFlags
	var limits pictureFlags
	cmd := &cobra.Command{
		Use:   "info IN...",
		Short: "Describe JPEG files",
		Long: `Describe JPEG files: process, size, sampling, tables, scans and metadata, and
whether they hold a location, a gain map, a video or content credentials. The
quality is that of the nearest libjpeg table.

The coded data is checked too, and damage gives the exit status 3. A file that the
decoder does not support is described as far as its headers go. Tables beyond the
first 1024 of each kind are only counted.`,
		RunE: action(func(inputs []string) error {
			if len(inputs) == 0 {
				return usagef("name a JPEG file, or - for standard input")
			}
			work := func(c *console, input string, _ output) error {
				file, done, err := c.openJPEG(input, limits)
				if err != nil {
					return err
				}
				defer done()
				d, err := describe.File(input, file, limits.decodeOptions())
				if d == nil {
					return about(inputName(input), explainLimit(err))
				}
				if withBits && err == nil {
					d.Bits, err = countBits(file, limits.decodeOptions())
				}
				if flags.asJSON {
					c.printJSON(d)
				} else {
					c.printLines(d.Lines())
				}
				if !flags.asJSON && d.Bits != nil {
					c.printLines(append([]string{""}, report.BitLines(d.Bits, d.IsLossless())...))
				}
				otherThanDamage := err != nil && damage(input, err) == nil
				if withBits && otherThanDamage {
					return about(inputName(input), explainLimit(err))
				}
				return damage(input, err)
			}
			return c.run(batch{batchFlags: flags, inputs: inputs, extensions: jpegExtensions, work: work})
		}),
	}
	flags.register(cmd)
	cmd.Flags().BoolVar(&withBits, "bits", false, "count where the bits are, by component and by scan")
	limits.register(cmd)
	return cmd
}

func countBits(file *io.SectionReader, limits *jpeg.DecodeOptions) (*metrics.Bits, error) {
	data, err := readAll(file)
	if err != nil {
		return nil, err
	}
	return metrics.CountBits(data, limits)
}

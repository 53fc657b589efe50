package cli

import (
	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/internal/describe"
)

func infoCommand(c *console) *cobra.Command {
	var asJSON bool
	var limits pictureFlags
	cmd := &cobra.Command{
		Use:   "info IN...",
		Short: "Describe JPEG files",
		Long: `Describe JPEG files: process, size, sampling, tables, estimated quality, scans
and metadata. The coded data is checked too, and any damage is reported.`,
		RunE: action(func(inputs []string) error {
			if len(inputs) == 0 {
				return usagef("name a JPEG file, or - for standard input")
			}
			all := []*describe.Description{}
			err := c.survey(inputs, func(input string) error {
				data, err := c.readJPEG(input)
				if err != nil {
					return err
				}
				d, err := describe.File(input, data, limits.decodeOptions())
				if d == nil {
					return about(inputName(input), explainLimit(err))
				}
				if all = append(all, d); !asJSON {
					c.printLines(d.Lines())
				}
				return damage(input, err)
			})
			if asJSON {
				c.printJSON(all)
			}
			return err
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON array with an object for each file")
	limits.register(cmd)
	return cmd
}

package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/report"
	"github.com/jpegkit/jpegkit/internal/pipeline"
)

func compareCommand(c *console) *cobra.Command {
	var asJSON bool
	var limits pictureFlags
	cmd := &cobra.Command{
		Use:   "compare A B",
		Short: "Measure how far picture B is from picture A",
		Long: `Measure how far picture B is from the original A: PSNR, error statistics, SSIM and
SSIMULACRA 2. Both are taken upright and in 8 bits, with white behind transparent
pixels. If their colour spaces differ, they are compared in sRGB; a file without a
profile or a camera's mark for Adobe RGB counts as sRGB. Either may be -, for
standard input.`,
		RunE: action(func(inputs []string) error {
			bothFromStdin := slices.Equal(inputs, []string{standardStream, standardStream})
			if len(inputs) != 2 || bothFromStdin {
				return usagef("name two pictures: the original, and then the copy")
			}
			return c.compare(inputs, limits, asJSON)
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON, in which an infinite PSNR is null")
	limits.register(cmd)
	return cmd
}

func (c *console) compare(inputs []string, limits pictureFlags, asJSON bool) (err error) {
	var files [2]opened
	for i, input := range inputs {
		files[i], err = c.openPhoto(input, limits)
		if err != nil {
			return err
		}
		defer files[i].close()
	}
	request, remarks := pipeline.CommonRequest(files[0].photo, files[1].photo)
	var pictures [2]measured
	for i, file := range files {
		pictures[i], err = c.decodeOpaque(file, request)
		if err != nil {
			return err
		}
	}
	both := inputName(inputs[0]) + " and " + inputName(inputs[1])
	comparison, err := report.Compare(pictures[0].image, pictures[1].image, files[1].bytes)
	if err != nil {
		return about(both, err)
	}
	c.noteAll(both, remarks)
	if asJSON {
		c.printJSON(comparison)
	} else {
		c.printLines(comparison.Lines())
	}
	return cmp.Or(pictures[0].damage, pictures[1].damage)
}

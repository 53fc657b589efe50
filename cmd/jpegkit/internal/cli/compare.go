package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/report"
)

func compareCommand(c *console) *cobra.Command {
	var asJSON bool
	var limits pictureFlags
	cmd := &cobra.Command{
		Use:   "compare A B",
		Short: "Measure how far picture B is from picture A",
		Long: `Measure how far picture B is from the original A: PSNR, error statistics, SSIM and
SSIMULACRA 2. Both are taken upright, with white behind transparent pixels.`,
		RunE: action(func(inputs []string) (err error) {
			bothFromStdin := slices.Equal(inputs, []string{standardStream, standardStream})
			if len(inputs) != 2 || bothFromStdin {
				return usagef("name two pictures: the original, and then the copy")
			}
			var pictures [2]measured
			for i, input := range inputs {
				pictures[i], err = c.readOpaque(input, limits)
				if err != nil {
					return err
				}
			}
			comparison, err := report.Compare(pictures[0].image, pictures[1].image, pictures[1].bytes)
			switch {
			case err != nil:
				return about(inputName(inputs[0])+" and "+inputName(inputs[1]), err)
			case asJSON:
				c.printJSON(comparison)
			default:
				c.printLines(comparison.Lines())
			}
			return cmp.Or(pictures[0].damage, pictures[1].damage)
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON, in which an infinite PSNR is null")
	limits.register(cmd)
	return cmd
}

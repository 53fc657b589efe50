package cli

import (
	"errors"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/optimize"
)

// optimizeBytesPerPixel is for two sets of coefficients, a scan's tokens and the result.
const optimizeBytesPerPixel = 20

// An optimizer is one run of "jpegkit optimize".
type optimizer struct {
	console *console
	limits  pictureFlags
	output  outputFlags
	options optimize.Options
	workers int
}

func optimizeCommand(c *console) *cobra.Command {
	z := &optimizer{console: c}
	cmd := &cobra.Command{
		Use:   "optimize FILE|DIR...",
		Short: "Make JPEG files smaller without changing a pixel",
		Long: `Make JPEG files smaller without changing a pixel, in place or in a mirror under -o.

It tries progressive scans, and for a small picture also one sequential scan; never
arithmetic coding, which browsers do not read. A result is kept only if it is smaller,
and has been decoded and compared with the original. Metadata, gain maps, videos,
permissions and modification times are kept. A second run changes nothing.
A lossless JPEG can only be stripped.

A file is left alone if rewriting it would lose something: if it is damaged or holds
stray bytes, which is a failure, or if its access, hard links or content credentials
cannot be kept, which gets a remark. The flags that strip act even if nothing is
saved, and drop content credentials; a file that they cannot clean is a failure.

A mirror gets a copy of each file that cannot be improved, but never of one that
could not be cleaned. Its files and folders get the access of their originals.`,
		Example: `  jpegkit optimize Photos
  jpegkit optimize Photos --strip -o Public`,
		RunE: action(z.run),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	z.output.register(cmd)
	cmd.Flag("force").Usage = "replace a file under -o that has other content"
	cmd.Flag("recursive").Usage = "has no effect: folders are always walked"
	cmd.Flag("dry-run").Usage = "say what would be saved, and write nothing"
	flags.BoolVar(&z.options.Strip, "strip", false, "drop metadata, gain maps and videos, but keep the DPI, the orientation and the colour")
	flags.BoolVar(&z.options.StripLocation, "strip-location", false, stripLocationHelp)
	flags.Var(atLeast(&z.workers, 0), "workers", workersHelp)
	z.limits.register(cmd)
	return cmd
}

func (z *optimizer) run(inputs []string) error {
	if len(inputs) == 0 {
		return usagef("name a JPEG file or a folder, or - for standard input")
	}
	z.output.recursive, z.output.mirrorsAccess, z.options.Limits = true, true, *z.limits.decodeOptions()
	outputs, err := z.console.planOutputs(inputs, z.output, "", ".jpg", ".jpeg")
	if err != nil {
		return err
	}
	outputs.force = true // package optimize decides, since it may find its own result there
	b := batch{
		batchFlags: z.output.batchFlags, inputs: inputs, extensions: jpegExtensions,
		verb: "optimized", alwaysSums: true, dryRun: z.output.dryRun, strips: z.options.Strip || z.options.StripLocation,
		workers: z.workers, bytesPerPixel: optimizeBytesPerPixel, work: z.optimize,
	}
	if outputs.named != "" || outputs.folder != "" {
		b.outputs = outputs
	}
	return z.console.run(b)
}

func (z *optimizer) optimize(c *console, input string, out output) error {
	options, work := z.options, z.file
	options.Limits.Workers = c.threads
	toDevice := out.existing != nil && !out.existing.Mode().IsRegular()
	if input == standardStream || out.path == standardStream || toDevice {
		work = z.stream
	}
	outcome, err := work(c, input, out, options)
	if err != nil {
		return err
	}
	c.record.BytesBefore, c.record.BytesAfter = outcome.Before, outcome.After
	if !outcome.Changed {
		c.record.Status = fileUnchanged
	}
	for _, remark := range outcome.Remarks {
		c.note(input, "%s", remark)
	}
	return nil
}

func (z *optimizer) file(c *console, input string, out output, o optimize.Options) (optimize.Outcome, error) {
	to := optimize.Target{Replace: z.output.force, DryRun: z.output.dryRun}
	if out.path != "" && realPath(out.path) != realPath(input) {
		to.Path, to.Replace, to.MakeFolder = realPath(out.path), to.Replace || out.of.named != "", out.makeFolder
	}
	outcome, err := optimize.File(c.context(), input, to, o)
	switch {
	case errors.Is(err, fs.ErrExist):
		err = errExists(out.path)
	case err != nil:
	case to.Path != "":
		out.record.holds = out.path
		if outcome.Copied {
			c.record.Output = out.path
		}
	case outcome.Changed:
		c.record.Output = input
	}
	return outcome, about(input, explainLimit(err))
}

// stream is for standard input or output, or a device, which have no times or permissions to keep.
func (z *optimizer) stream(c *console, input string, out output, o optimize.Options) (optimize.Outcome, error) {
	file, done, err := c.openJPEG(input, z.limits)
	if err != nil {
		return optimize.Outcome{}, err
	}
	data, err := readAll(file)
	done()
	if err != nil {
		return optimize.Outcome{}, about(inputName(input), err)
	}
	result, remarks, err := optimize.Shrink(c.context(), data, o)
	if err != nil {
		return optimize.Outcome{}, about(inputName(input), explainLimit(err))
	}
	return optimize.OutcomeOf(data, result, remarks), out.writeBytes(result)
}

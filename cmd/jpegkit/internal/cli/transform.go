package cli

import (
	"errors"
	"fmt"
	"image"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/internal/pipeline"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
)

// A transformer is one run of "jpegkit transform".
type transformer struct {
	console *console
	limits  pictureFlags
	output  outputFlags
	options transform.Options
	flip    [2]bool
}

func transformCommand(c *console) *cobra.Command {
	t := &transformer{console: c}
	cmd := &cobra.Command{
		Use:   "transform IN...",
		Short: "Turn, crop or recode JPEG files without loss",
		Long: `Turn, mirror, crop or recode JPEG files without loss.

Edits apply in the order of the flags below. Without a coding flag the output is
baseline JPEG, where its precision and tables allow. Damaged files and lossless
JPEG are refused.

Metadata is kept, and may hold a location: see --strip-location.
Without -o, the input itself is replaced, which needs --force.`,
		Example: `  jpegkit transform photo.jpg --rotate 90 --trim -o turned.jpg
  jpegkit transform *.jpg --orient --progressive --force`,
		RunE: action(t.run),
	}
	o, flags := &t.options, cmd.Flags()
	flags.SortFlags = false
	t.output.register(cmd)
	flags.BoolVar(&o.Orient, "orient", false, "turn upright by the EXIF orientation, and reset the tag")
	flags.BoolVar(&o.Edit.Gray, "gray", false, "drop the colour")
	flags.BoolVar(&o.Edit.Transpose, "transpose", false, "mirror across the diagonal from the top left")
	registerTurn(cmd, &o.Edit.Rotate, &t.flip)
	flags.Var(&value[image.Rectangle]{&o.Edit.Crop, parseCrop, ""}, "crop", "keep the part `WxH+X+Y` of the turned picture")
	flags.BoolVar(&o.Edit.Trim, "trim", false, "drop edge blocks that cannot be turned, and extend a crop up and left to the block grid")
	registerCoding(cmd, &o.Coding)
	flags.BoolVar(&o.Strip, "strip", false, "drop all metadata but the DPI, and any data after the picture")
	flags.BoolVar(&o.KeepProfile, "keep-profile", false, "with --strip, keep the colour profile, or a camera's mark for Adobe RGB")
	flags.BoolVar(&o.StripLocation, "strip-location", false, stripLocationHelp)
	flags.BoolVar(&o.DropTrailer, "drop-trailer", false, "drop data after the picture, such as a motion photo or a gain map")
	t.limits.register(cmd)
	return cmd
}

func (t *transformer) run(inputs []string) error {
	if len(inputs) == 0 {
		return usagef("name a JPEG file, or - for standard input")
	}
	t.options.Edit.FlipHorizontal, t.options.Edit.FlipVertical = t.flip[0], t.flip[1]
	t.options.Limits = *t.limits.decodeOptions()
	outputs, err := t.console.planOutputs(inputs, t.output, "", ".jpg", ".jpeg")
	if err != nil {
		return err
	}
	return t.console.run(batch{
		batchFlags: t.output.batchFlags, inputs: inputs, extensions: jpegExtensions, outputs: outputs,
		verb: "transformed", dryRun: t.output.dryRun, strips: t.options.Strip || t.options.StripLocation,
		workers: t.options.Coding.Workers,
		work: func(c *console, input string, out output) error {
			own := *t
			own.console, own.options.Coding.Workers, own.options.Limits.Workers = c, c.threads, c.threads
			return own.transform(input, out)
		},
	})
}

func (t *transformer) transform(input string, out output) error {
	file, done, err := t.console.openJPEG(input, t.limits)
	if err != nil {
		return err
	}
	defer done()
	header, _ := jpeg.DecodeHeader(io.NewSectionReader(file, 0, file.Size()), &t.options.Limits) // Rewrite reports any fault
	if header.Metadata != nil && header.Metadata.Orientation() == 1 && t.onlyOrients() {
		return t.leave(file, out)
	}
	if header.Lossless() {
		return about(inputName(input), errors.New("a lossless JPEG has no blocks to rewrite; encode --lossless recodes and crops it"))
	}
	if header.Width > 0 && header.ColorSpace == 0 {
		return about(inputName(input), errors.New("a file of two components cannot be transformed"))
	}
	var result transform.Result
	err = out.write(func(w io.Writer) (err error) {
		defer done() // before the output is renamed, perhaps over the input
		result, err = transform.RewriteContext(t.console.context(), w, file, &t.options)
		if errors.Is(err, transform.ErrImperfect) {
			return fmt.Errorf("%w; --trim adjusts the edges", err)
		}
		return explainLimit(err)
	})
	if err == nil {
		t.remark(input, result)
		out.noteMisnamedJPEG(t.console)
		var remarks remark.List
		pipeline.NoteCompatibility(&remarks, image.Pt(result.Width, result.Height), false, header.Precision())
		t.console.noteAll(input, remarks)
	}
	return err
}

func (t *transformer) onlyOrients() bool {
	o := t.options
	o.Limits, o.Coding.Workers, o.Edit.Trim = jpeg.DecodeOptions{}, 0, false // these ask for nothing by themselves
	return o == transform.Options{Orient: true}
}

// leave is for a file that is as it should be. An output in another place gets its bytes.
func (t *transformer) leave(file *io.SectionReader, out output) error {
	t.console.record.Status = fileUnchanged
	if sameFile(out.source, out.existing) {
		return nil
	}
	return out.write(func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	})
}

func (t *transformer) remark(input string, r transform.Result) {
	note := func(when bool, format string, args ...any) {
		if when {
			t.console.note(input, format, args...)
		}
	}
	needsTurn := r.Orientation != 1
	keepsTurn := needsTurn && !t.options.Strip
	note(r.Trimmed, "adjusted to the block grid; the result is %dx%d", r.Width, r.Height)
	note(needsTurn && t.options.Strip, "EXIF orientation %d is stripped, so the picture may lie on its side; --orient straightens it", r.Orientation)
	note(keepsTurn && r.Moved, "viewers will also apply EXIF orientation %d; --orient straightens the picture first", r.Orientation)
	note(r.ProfileDropped, "the colour profile is dropped, since it is not for the output's colour space, so tones may change")
	for line := range strings.Lines(r.Remarks) {
		line = strings.TrimSpace(line)
		if line == pipeline.ColorsStripped {
			line += "; --keep-profile keeps it"
		}
		t.console.note(input, "%s", line)
	}
	note(r.TrailerDropped > 0, "%d bytes after the picture (EOI) are dropped%s", r.TrailerDropped, holding(r.DroppedParts))
	note(r.GainMapRecoded, "the gain map is recoded, since its blocks cannot follow the picture's")
	unmoved := r.TrailerKept - r.TrailerMoved
	note(unmoved > 0 && r.Moved, "%d bytes after the picture (EOI) are kept as they are, and no longer match it; --drop-trailer drops them", unmoved)
}

// holding returns the end of a remark on dropped bytes, which names their parts if any is known.
func holding(parts string) string {
	if parts == "" {
		return ""
	}
	return ", with " + parts
}

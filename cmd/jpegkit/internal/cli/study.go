package cli

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/report"
	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/tablefile"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/study"
)

// A student is one run of "jpegkit study".
type student struct {
	console *console
	cmd     *cobra.Command
	limits  pictureFlags
	output  outputFlags
	asJSON  bool

	options                study.Options
	matrixBlocks           []int
	matrixR, delta         int
	matricesPath, textPath string
	thresholds             []float64
	zones                  []int
}

func studyCommand(c *console) *cobra.Command {
	s := &student{console: c, matrixBlocks: []int{8, 12}, matrixR: 2, delta: 1}
	s.cmd = &cobra.Command{
		Use:   "study [IMAGE...]",
		Short: "Run the textbook experiments on pictures",
		Long: `Run the classic experiments of image compression on pictures, and print tables:
A, quantization and the parts of the stream; B, the ratio that matrices promise;
C, masks on large blocks; D, energy compaction, studio range and entropy coding.

Without an IMAGE, it studies a built-in sample. A picture must be at least 8x8.
A LIST has commas, and may hold ranges FIRST:LAST or FIRST:LAST:STEP.`,
		Example: `  jpegkit study photo.png -o report.html
  jpegkit study photo.png --r 0:20:4 --block 32 --zone 4,8 --json`,
		RunE: action(s.run),
	}
	o, flags := &s.options, s.cmd.Flags()
	flags.SortFlags = false
	s.output.registerDocument(s.cmd, "write to `OUT`: an illustrated page if it ends in .html, JSON for .json, or else the tables")
	flags.BoolVar(&s.asJSON, "json", false, "print JSON, in which an infinite figure is null")
	flags.Var(numbers(&o.R, 0, study.MaxR, "0:10"), "r", "A: the `LIST` of R for the tables 1 + (i + j) R")
	flags.Var(numbers(&o.ACShareR, 0, study.MaxR, "1:58:3"), "share-r", "A: the `LIST` of R for the shares of AC bits")
	flags.Var(numbers(&s.matrixBlocks, 8, 12, "8,12"), "matrix-block", "B: the `LIST` of block sizes, 8 or 12")
	flags.Var(between(&s.matrixR, 0, study.MaxR), "matrix-r", "B: `R` for both matrices")
	flags.Var(between(&s.delta, -study.MaxR, study.MaxR), "delta", "B: add `N` to R for chroma")
	flags.Var(pathValue(&s.matricesPath), "matrices", "B: take one matrix, or luma and chroma, from `FILE`: 8x8 or 12x12 steps from 0 to 200")
	flags.Var(between(&o.CurveBlock, 4, dct.MaxSize), "block", "C: blocks of `N` x N, for the masks below and both curves (default 8)")
	flags.Var(list(&s.thresholds, parseThreshold, ""), "threshold", "C: drop coefficients under each P in `LIST`")
	flags.Var(numbers(&s.zones, 0, dct.MaxSize, ""), "zone", "C: keep the top left M x M coefficients, for each M in `LIST`")
	flags.Var(list(&o.Thresholds, parseThreshold, ""), "curve-thresholds", "C: the `LIST` of P for the curve")
	flags.Var(numbers(&o.Zones, 1, dct.MaxSize, ""), "curve-zones", "C: the `LIST` of M for the curve")
	flags.Var(&value[*image.Point]{&o.Block, parsePoint, ""}, "at", "D: show the block at pixel `X,Y` (default the middle)")
	flags.Var(pathValue(&s.textPath), "text", "D: entropy code the bytes of `FILE` (default the samples of Y)")
	s.limits.register(s.cmd)
	return s.cmd
}

func parsePoint(text string) (*image.Point, error) {
	var n []int
	if err := numbers(&n, 0, 65535, "").Set(text); err != nil || len(n) != 2 {
		return nil, errors.New("want X,Y")
	}
	return &image.Point{n[0], n[1]}, nil
}

func (s *student) anyGiven(flags ...string) bool {
	return slices.ContainsFunc(flags, s.cmd.Flags().Changed)
}

// complete turns the flags that were given into options.
func (s *student) complete() error {
	o := &s.options
	for _, other := range []string{"matrix-block", "matrix-r", "delta"} {
		if err := atMostOne(s.cmd, "matrices", other); err != nil {
			return err
		}
	}
	if s.anyGiven("matrix-block", "matrix-r", "delta") {
		for _, n := range s.matrixBlocks {
			o.Matrices = append(o.Matrices, study.Matrices{Block: n, R: s.matrixR, Delta: s.delta})
		}
	}
	if s.anyGiven("block") && !s.anyGiven("threshold", "zone") {
		s.thresholds = []float64{10}
	}
	for i := 0; s.anyGiven("block", "threshold", "zone") && i < max(len(s.thresholds), 1); i++ {
		for j := range max(len(s.zones), 1) {
			o.Masks = append(o.Masks, study.Mask{Block: cmp.Or(o.CurveBlock, 8), Threshold: append(s.thresholds, 0)[i], Zone: append(s.zones, 0)[j]})
		}
	}
	if err := o.Validate(); err != nil {
		return usagef("%w", err)
	}
	if s.matricesPath != "" {
		o.Matrices = make([]study.Matrices, 1)
		if err := s.console.read(s.matricesPath, func(r io.Reader) (err error) {
			o.Matrices[0], err = tablefile.ReadMatrices(r)
			return err
		}); err != nil {
			return err
		}
	}
	if s.textPath == "" {
		return nil
	}
	return s.console.read(s.textPath, func(r io.Reader) (err error) {
		o.Data, err = io.ReadAll(r)
		return err
	})
}

func (s *student) run(inputs []string) error {
	if len(inputs) == 0 && s.output.recursive {
		return usagef("name a folder to study")
	}
	if s.output.recursive {
		var err error
		inputs, err = picturesIn(inputs)
		if err != nil {
			return err
		}
	}
	c, all := s.console, &report.Study{}
	if err := cmp.Or(s.complete(), c.checkDocument(s.output, append(inputs[:len(inputs):len(inputs)], s.matricesPath, s.textPath))); err != nil {
		return err
	}
	if err := c.checkInputs(inputs, s.output); err != nil {
		return err
	}
	read := s.read
	if len(inputs) == 0 {
		c.remark("jpegkit: no picture is named, so the built-in sample is studied")
		inputs, read = []string{"sample.bmp"}, func(string) (measured, error) { return measured{image: sample.Picture()}, nil }
	}
	s.options.Progress = func(of int) { c.progress.part(of) }
	outcome := c.longBatch(inputs, "studied", func(input string) error {
		picture, err := read(input)
		if err != nil {
			return err
		}
		m := picture.image
		result, err := study.Run(m, &s.options)
		if err != nil {
			return about(inputName(input), err)
		}
		all.Add(filepath.Base(input), m, result, s.illustrated())
		if s.illustrated() {
			measurements, err := study.Sweep(m, newSweeper(c).settings(), nil)
			if err != nil {
				return about(inputName(input), err)
			}
			all.Swept = append(all.Swept, report.Swept{Name: filepath.Base(input), Measurements: measurements})
		}
		return picture.damage
	})
	if len(all.Images) == 0 {
		return outcome
	}
	var err error
	all.Timings, err = study.TimeMethods(nil)
	if err != nil {
		return fmt.Errorf("timing the transforms: %w", err)
	}
	if s.asJSON && s.illustrated() {
		c.printJSON(all)
	}
	return cmp.Or(s.write(all), outcome)
}

func (s *student) read(input string) (measured, error) {
	if isFolder(input) {
		return measured{}, about(input, errFolder)
	}
	return s.console.readOpaque(input, s.limits)
}

func (s *student) illustrated() bool { return s.output.endsIn(".html", ".htm") }

func (s *student) write(all *report.Study) error {
	c := s.console
	return c.writeDocument(s.output, func(c *console) error {
		if s.illustrated() {
			return all.WriteHTML(c.stdout)
		}
		if s.asJSON || s.output.endsIn(".json") {
			c.printJSON(all)
		} else {
			c.printLines(all.Lines())
		}
		return nil
	})
}

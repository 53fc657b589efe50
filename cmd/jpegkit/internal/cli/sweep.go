package cli

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/report"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/study"
)

// A sweeper is one run of "jpegkit sweep".
type sweeper struct {
	console *console
	limits  pictureFlags
	output  outputFlags

	qualities    []int
	subsamplings []jpeg.Subsampling
	coders       []jpeg.Options
	workers      int
	tune         jpeg.Tune
}

func newSweeper(c *console) *sweeper {
	return &sweeper{
		console: c, qualities: []int{50, 75, 90}, subsamplings: []jpeg.Subsampling{jpeg.Subsample420, jpeg.Subsample444},
		coders: []jpeg.Options{report.Coders["standard"], report.Coders["optimal"], report.Coders["arithmetic"]}, workers: 1,
	}
}

func sweepCommand(c *console) *cobra.Command {
	s := newSweeper(c)
	cmd := &cobra.Command{
		Use:   "sweep IMAGE|DIR...",
		Short: "Measure size, time and quality over many settings",
		Long: `Encode pictures with every combination of some settings, and print size, ratio,
time, PSNR and SSIMULACRA 2 as CSV. A folder stands for the pictures below it.

A time is the best of up to three runs, and bytes saved are counted against the
uncompressed picture. A file name that a spreadsheet would take for a formula or a
number gets a ' before it.`,
		Example: `  jpegkit sweep photos/ -q 30:90:10 --subsampling 420 -o table.csv
  jpegkit sweep photos/ -o report.html`,
		RunE: action(s.run),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	s.output.registerDocument(cmd, "write to `OUT`: a page of charts if it ends in .html, or else CSV")
	flags.VarP(numbers(&s.qualities, 1, 100, "50,75,90"), "quality", "q", "the `LIST` of qualities; FIRST:LAST:STEP is a range")
	flags.Var(list(&s.subsamplings, parseSubsampling, "420,444"), "subsampling", "the `LIST` of chroma layouts")
	flags.Var(list(&s.coders, choice(new(jpeg.Options), report.Coders).parse, "standard,optimal,arithmetic"), "coder",
		"the `LIST` of coders: standard, optimal, progressive, arithmetic")
	flags.Var(choice(&s.tune, tunes), "tune", "tune every encoding for a `GOAL`: psnr or perceptual")
	flags.Var(atLeast(&s.workers, 0), "workers", "encode on `N` threads; 0 chooses by picture size")
	s.limits.register(cmd)
	return cmd
}

func (s *sweeper) settings() (all []jpeg.Options) {
	for _, quality := range s.qualities {
		for _, subsampling := range s.subsamplings {
			for _, o := range s.coders {
				o.Quality, o.Subsampling, o.Workers, o.Tune = quality, subsampling, s.workers, s.tune
				all = append(all, o)
			}
		}
	}
	return all
}

// picturesIn replaces each folder by the pictures below it, leaving out links and hidden ones.
func picturesIn(args []string) (paths []string, err error) {
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() {
			paths = append(paths, arg)
			continue
		}
		found := len(paths)
		err := fs.WalkDir(os.DirFS(arg), ".", func(name string, entry fs.DirEntry, err error) error {
			switch path := filepath.Join(arg, name); {
			case err != nil:
				return about(path, err)
			case name != "." && strings.HasPrefix(entry.Name(), "."):
				if entry.IsDir() {
					return fs.SkipDir
				}
			case entry.Type().IsRegular() && isPicture(path):
				paths = append(paths, path)
			}
			return nil
		})
		if err == nil && len(paths) == found {
			err = about(arg, errNoPictures)
		}
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func (s *sweeper) run(args []string) error {
	if len(args) == 0 {
		return usagef("name a picture or a folder")
	}
	c, settings := s.console, s.settings()
	inputs, err := picturesIn(args)
	if err = cmp.Or(err, c.checkDocument(s.output, inputs)); err != nil {
		return err
	}
	if err := c.checkInputs(inputs, s.output); err != nil {
		return err
	}
	var all []report.Swept
	outcome := c.longBatch(inputs, "measured", func(input string) error {
		picture, err := c.readOpaque(input, s.limits)
		if err != nil {
			return err
		}
		m := picture.image
		measurements, err := study.Sweep(m, settings, func() { c.progress.part(len(settings)) })
		if err != nil {
			return about(inputName(input), err)
		}
		all = append(all, report.Swept{Name: input, Width: m.Bounds().Dx(), Height: m.Bounds().Dy(), Measurements: measurements})
		return picture.damage
	})
	if len(all) == 0 {
		return outcome
	}
	return cmp.Or(c.writeDocument(s.output, func(c *console) error {
		if s.output.endsIn(".html", ".htm") {
			return report.WriteSweepHTML(c.stdout, all)
		}
		return report.WriteCSV(c.stdout, all, printable)
	}), outcome)
}

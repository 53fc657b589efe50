package lab

import (
	"context"
	"errors"
	"fmt"
	"path"
	"regexp"
	"strings"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/quant"
	"github.com/jpegkit/jpegkit/study"
)

// settings is the state of the page's controls.
type settings struct {
	// Textbook is nil for real JPEG.
	Textbook *study.Matrices `json:"textbook"`

	Quality     int    `json:"quality"`
	Subsampling string `json:"subsampling"`
	Coder       string `json:"coder"`
	// Tune is "psnr", "perceptual" or empty.
	Tune string `json:"tune"`
	// Tables are luma and chroma, in place of the quality.
	Tables *[2]quant.Table `json:"tables"`
	// Restore is for the decoder, and leaves the file as it is.
	Restore bool `json:"restore"`

	// The pixel and the component whose block is followed.
	X         int `json:"x"`
	Y         int `json:"y"`
	Component int `json:"component"`
	// Scans is how many scans of a progressive file are shown.
	Scans int `json:"scans"`
	// SizeLater lets a preview leave the size and the ratio to the score, if that is faster.
	SizeLater bool `json:"size_later"`

	request context.Context // ends when the page no longer wants the answer
}

var (
	subsamplings = map[string]jpeg.Subsampling{
		"444": jpeg.Subsample444, "422": jpeg.Subsample422, "440": jpeg.Subsample440, "420": jpeg.Subsample420, "411": jpeg.Subsample411,
	}
	coderFlags = map[string]string{"standard": "", "optimal": " --optimize", "progressive": " --progressive", "arithmetic": " --arithmetic"}
	tunes      = map[string]jpeg.Tune{"": jpeg.TuneNone, "psnr": jpeg.TunePSNR, "perceptual": jpeg.TunePerceptual}
)

func (s *settings) context() context.Context {
	if s.request == nil {
		return context.Background()
	}
	return s.request
}

func (s *settings) options() (*jpeg.Options, error) {
	o := &jpeg.Options{
		Quality: s.Quality, Subsampling: subsamplings[s.Subsampling], Background: white, Tune: tunes[s.Tune],
		Optimize: s.Coder == "optimal", Progressive: s.Coder == "progressive", Arithmetic: s.Coder == "arithmetic",
	}
	if s.Tables != nil {
		o.Quality, o.LumaTable, o.ChromaTable = 0, &s.Tables[0], &s.Tables[1]
	}
	_, knownCoder := coderFlags[s.Coder]
	_, knownTune := tunes[s.Tune]
	badQuality := s.Tables == nil && (s.Quality < 1 || s.Quality > 100)
	if !knownCoder || !knownTune || o.Subsampling == jpeg.SubsampleAuto || badQuality {
		return nil, errors.New("the quality, subsampling, coder or tuning is out of range")
	}
	return o, nil
}

const needsNoQuotes = `^[\w./][\w./-]*$`

// quoted makes a file name one word for a POSIX shell, and no flag.
func quoted(name string) string {
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	if regexp.MustCompile(needsNoQuotes).MatchString(name) {
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
}

func (p *picture) outputName() string {
	name := path.Base(p.name)
	return strings.TrimSuffix(name, path.Ext(name)) + "-lab.jpg"
}

// command returns the command line that writes the same file.
func (p *picture) command(s *settings) string {
	line := "jpegkit encode " + quoted(p.name) + p.readFlags
	if s.Tables == nil {
		line += fmt.Sprint(" -q ", s.Quality)
	} else {
		line = fmt.Sprintf("echo %s | %s --tables -", strings.NewReplacer("[", "", "]", "").Replace(fmt.Sprint(*s.Tables)), line)
	}
	line += " --subsampling " + s.Subsampling + coderFlags[s.Coder]
	if s.Tune != "" {
		line += " --tune " + s.Tune
	}
	if p.hasMetadata {
		line += " --strip --dpi 0"
	}
	return line + " -o " + quoted(p.outputName())
}

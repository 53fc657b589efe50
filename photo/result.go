package photo

import (
	"bytes"
	"io"

	"github.com/jpegkit/jpegkit/internal/pipeline"
)

// A Result describes a file that was written.
type Result struct {
	// Width and Height are the upright picture's.
	Width, Height, Bytes int
	// Quality is on libjpeg's scale. It is 0 if there is none to name, as with custom tables.
	Quality float64
	// Remarks tell what was dropped or changed unasked, and what a search chose.
	Remarks []Remark
}

// A Remark is something that the photo's owner may want to hear.
type Remark struct {
	Kind RemarkKind
	// Text is for people. Its wording may change.
	Text string
}

// A RemarkKind says what a remark is about.
type RemarkKind int

// The kinds of remark.
const (
	RemarkContent       RemarkKind = iota + 1 // a video, a gain map, frames, pages or other data is dropped
	RemarkMetadata                            // metadata is dropped
	RemarkColor                               // a profile is dropped or cannot be applied, so colours are converted or may be off
	RemarkQuality                             // which quality was chosen, or that samples lose bits
	RemarkCompatibility                       // not every viewer will show the result
)

// write returns the writer's error, or else the photo's damage.
func write(w io.Writer, file *pipeline.Result) (Result, error) {
	if _, err := bytes.NewReader(file.Data).WriteTo(w); err != nil {
		return Result{}, err
	}
	r := Result{Width: file.Size.X, Height: file.Size.Y, Bytes: len(file.Data), Quality: file.Quality}
	for _, remark := range file.Remarks {
		r.Remarks = append(r.Remarks, Remark{RemarkKind(remark.Kind), remark.Text})
	}
	return r, file.Damage
}

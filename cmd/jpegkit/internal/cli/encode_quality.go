package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/imagefile"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/target"
)

// Here the quality comes from the input, or from a search for a size or a score.

// veryLowQuality is where blocks begin to show so much that fewer pixels look better.
const veryLowQuality = 30

func (e *encoder) searches() bool { return e.options.MaxBytes > 0 || e.targetScore > 0 }

func (e *encoder) checkKeepQuality() error {
	for _, name := range []string{"quality", "linear-table", "tables", "subsampling", "tune", "max-bytes", "target-score", "lossless"} {
		if err := atMostOne(e.cmd, "keep-quality", name); err != nil {
			return err
		}
	}
	return nil
}

// sourceFor sets the options' Source, and remarks on what --keep-quality cannot keep.
func (e *encoder) sourceFor(input string, file *imagefile.File, o *jpeg.Options) error {
	if e.keepQuality || e.searches() {
		o.Source = file.Quantization
	}
	if o.Source != nil {
		e.console.record.Quality = o.Source.Quality() // unless a search finds another
	}
	if !e.keepQuality {
		return nil
	}
	if o.Source == nil {
		return errors.New("--keep-quality needs a JPEG with quantization tables; give -q for this file")
	}
	if s, exact := o.Source.Subsampling(); !exact && !o.Gray {
		e.console.note(input, "its chroma sampling cannot be written, so the result has %v", s)
	}
	return nil
}

// search writes the file that --max-bytes or --target-score asks for, and returns remarks on its quality.
func (e *encoder) search(w io.Writer, file *imagefile.File, o jpeg.Options) (remarks []string, err error) {
	if e.targetScore > 0 {
		return e.reachScore(w, file, &o)
	}
	if data, remark := e.carryOver(file, &o); data != nil {
		return writeCarried(w, data, remark, &o)
	}
	if o.Source != nil && file.Bytes < int64(o.MaxBytes) {
		noLarger := o
		noLarger.MaxBytes = int(file.Bytes)
		remarks, err = e.fitBudget(w, file.Image, &noLarger)
		if !errors.Is(err, jpeg.ErrLimit) { // added metadata can be more than the whole input
			return remarks, err
		}
	}
	return e.fitBudget(w, file.Image, &o)
}

// writeCarried writes what carryOver made, which alone can be progressive unasked.
func writeCarried(w io.Writer, data []byte, remark string, o *jpeg.Options) (remarks []string, err error) {
	remarks = []string{remark}
	if !o.Progressive && isProgressive(data) {
		remarks = append(remarks, fmt.Sprintf("the result is progressive, which some devices cannot show; a -q below %d avoids that", o.Source.Quality()))
	}
	_, err = w.Write(data)
	return remarks, err
}

func isProgressive(file []byte) bool {
	header := jfif.NewReader(bytes.NewReader(file))
	for s, err := header.Next(); err == nil && s.Marker != jfif.SOS; s, err = header.Next() {
		if s.Marker == jfif.SOF2 || s.Marker == jfif.SOF10 {
			return true
		}
	}
	return false
}

func (e *encoder) fitBudget(w io.Writer, m image.Image, o *jpeg.Options) (remarks []string, err error) {
	p, err := jpeg.Prepare(m, o)
	if err != nil {
		return nil, err
	}
	quality, err := p.EncodeWithinBudget(w)
	e.console.record.Quality = int(quality)
	remarks = []string{qualityUsed(quality, o)}
	ceiling := cmp.Or(o.Quality, 100)
	if o.Source != nil {
		ceiling = min(ceiling, o.Source.Quality())
	}
	if quality < float64(min(veryLowQuality, ceiling*3/4)) { // a poor input is not the budget's doing
		remarks = append(remarks, "that quality is very low; with --resize, fewer pixels would look better in the same bytes")
	}
	return remarks, err
}

func (e *encoder) reachScore(w io.Writer, file *imagefile.File, o *jpeg.Options) (remarks []string, err error) {
	var coded bytes.Buffer
	r, err := target.Encode(&coded, file.Image, e.targetScore, o)
	if err != nil {
		return nil, err
	}
	missed := r.Score < e.targetScore
	if missed || int64(r.Bytes) >= file.Bytes-file.Trailer {
		if data, remark := e.carryOver(file, o); data != nil {
			return writeCarried(w, data, remark, o)
		}
	}
	e.console.record.Quality = int(r.Quality)
	remarks = []string{fmt.Sprintf("%s, for a score of %.1f", qualityUsed(r.Quality, o), r.Score)}
	switch {
	case missed:
		remarks = append(remarks, fmt.Sprintf("a score of %v would take more quality than the input has; -q sets any quality", e.targetScore))
	case r.Quality < veryLowQuality && o.Source == nil, r.Quality < veryLowQuality && o.Source.Quality() > 2*veryLowQuality:
		remarks = append(remarks, "that quality is very low; --resize with a higher score may look better")
	}
	_, err = coded.WriteTo(w)
	return remarks, err
}

func qualityUsed(quality float64, o *jpeg.Options) string {
	text := fmt.Sprintf("quality %v was used", math.Floor(quality))
	if o.Source != nil && quality >= float64(o.Source.Quality()) {
		text += ", which is the input's"
	}
	return text
}

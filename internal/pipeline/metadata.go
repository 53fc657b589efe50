package pipeline

import (
	"image"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// edit describes what became of the picture, and what the user wants of its metadata.
func (e *encoding) edit() metadata.Edit {
	keep := e.wishes.Keep
	keep.GainMap, keep.Trailer = false, false // they would no longer match the picture; addGainMap makes a new map
	edit := keep.Edit()
	edit.Before, edit.Upright, edit.Turn = e.stored(), true, e.layout.turn
	if !e.IsJPEG() { // its orientation is in no metadata that is kept
		edit.Turn = e.turn.Then(edit.Turn)
	}
	edit.Crop, edit.Size, edit.Resized = e.layout.covered(), e.result.Size, e.picture.planes == nil && e.result.Size != e.layout.whole
	edit.Converted, edit.ColorSpace, edit.Density, edit.Comments = e.picture.Converted, e.space, e.wishes.Density, e.wishes.Comments
	return edit
}

// covered returns what the result covers of the turned picture. With padding, that reaches beyond it.
func (l *layout) covered() image.Rectangle {
	shown := l.shown()
	if !l.pads() {
		return shown
	}
	margin := func(canvas, size, shown int) int {
		return int(math.Ceil(float64(canvas-size) / 2 * float64(shown) / float64(size)))
	}
	around := image.Pt(margin(l.canvas.X, l.size.X, shown.Dx()), margin(l.canvas.Y, l.size.Y, shown.Dy()))
	covered := image.Rectangle{shown.Min.Sub(around), shown.Max.Add(around)}
	if covered == (image.Rectangle{Max: l.whole}) {
		covered.Max.X++ // or the crop would pass for none, and previews of the whole would stay
	}
	return covered
}

// apply returns what the output keeps of the photo's metadata after an edit.
func (e *encoding) apply(edit metadata.Edit) (*jpeg.Metadata, metadata.Report) {
	m := *e.metadata()
	if !e.wishes.Keep.Profile {
		m.DropProfile() // also one that could not be applied
	}
	kept, report := metadata.Apply(m, edit)
	return (*jpeg.Metadata)(&kept), report
}

// settleMetadata gives the encoder what the output keeps, and remarks on what it cannot.
func (e *encoding) settleMetadata() {
	keep, remarks := e.wishes.Keep, &e.result.Remarks
	kept, report := e.apply(e.edit())
	remarks.AddAll(remark.Metadata, report.Remarks)
	if keep.Metadata && e.other != nil && e.other.HasMetadata {
		remarks.Add(remark.Metadata, "the %s file's metadata, such as dates, copyright and keywords, is dropped", e.Kind.Title)
	}
	if d := kept.Density; e.space == frame.RGB {
		if d.Unit != jfif.NoUnit || d.X != d.Y {
			remarks.Add(remark.Metadata, "the density of %dx%d is not recorded, since an RGB file cannot have a JFIF header", d.X, d.Y)
		}
		kept.Density = jfif.Density{}
	}
	const unsuited = "the colour profile is dropped, since it is not for the output's colour space"
	switch onlyGamma := e.other != nil && e.other.OnlyGamma; {
	case report.ProfileDropped:
		remarks.Add(remark.Color, unsuited)
	case keep.Profile && e.picture.Converted && !e.wishes.SRGB && !onlyGamma && !e.isOtherHDR():
		remarks.Add(remark.Color, unsuited+"; the colours are converted to sRGB")
	}
	e.result.ProfileKept = kept.ICC != nil
	if e.coding.Metadata == nil {
		e.coding.Metadata = kept
	}
}

// noteTrailer finds where a JPEG's picture ends, and remarks on what follows. What follows a stream's is never read.
func (e *encoding) noteTrailer() (err error) {
	e.end = e.size
	if !e.IsJPEG() || e.stream != nil {
		return nil
	}
	// The decoder has found the end, unless a video's bytes have passed for coded data and markers.
	e.end = e.picture.end
	last, err := e.bytes(max(e.end-2, 0), min(e.end, 2))
	if err != nil {
		return err
	}
	parts, err := e.trailerParts()
	if err == nil && (string(last) != "\xFF\xD9" || trailer.Has(parts, trailer.Unknown)) {
		e.end, err = rewrite.PictureEnd(e.file, e.size)
		if err == nil {
			parts, err = e.trailerParts()
		}
	}
	if err != nil || e.end == e.size {
		return err
	}
	dropped := e.size - e.end
	if i := slices.IndexFunc(parts, func(p trailer.Part) bool { return p.Kind == trailer.GainMap }); i >= 0 && e.gainMap != nil {
		dropped -= int64(len(parts[i].Data)) // addGainMap answers for it
		parts = slices.Delete(parts, i, i+1)
	}
	if dropped == 0 {
		return nil
	}
	remedy, holding := remark.Rewrite, ""
	if edit := e.edit(); e.Header.Lossless() || edit.Change(e.metadata().Orientation()).Private() {
		remedy = 0 // a rewrite would refuse the file, or drop most of them too
	}
	if trailer.Has(parts, trailer.GainMap) && !e.wishes.Keep.GainMap {
		remedy = remark.KeepGainMap
	}
	if names := trailer.Names(parts); names != "" {
		holding = ", with " + names
	}
	e.result.Remarks.Advise(remark.Content, remedy, "%d bytes after the picture (EOI) are dropped%s", dropped, holding)
	return nil
}

// trailerParts returns those that the trailer begins with.
func (e *encoding) trailerParts() (_ []trailer.Part, err error) {
	m := *e.metadata()
	m.Trailer, err = e.bytes(e.end, min(e.size-e.end, trailerStart))
	return m.TrailerParts(), err
}

// trailerStart is enough to name a trailer's parts. A video comes last, and is known by its first bytes.
const trailerStart = 8 << 20

package rewrite

import (
	"bytes"
	"cmp"
	"context"
	"image"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/jpeg"
)

// The pictures after EOI may together have so many pixels for each of the main
// picture's, and a fixed number more. One that would need more is dropped.
const (
	embeddedPixelsPerPixel = 8
	embeddedPixelsAnyway   = 1 << 22
)

// A trailerEdit makes what follows EOI follow an edit of the main picture.
type trailerEdit struct {
	change  change.Change
	keep    metadata.Keep
	limits  jpeg.DecodeOptions
	workers int   // for coding
	gray    bool  // the main picture has lost its colour
	pixels  int64 // how many may still be decoded

	kept, dropped []trailer.Part
	changed       bool     // the trailer is not as it was
	recoded       bool     // a gain map was
	remarks       []string // on the metadata of the pictures that are kept
}

// run gives m its new trailer, and returns what is then to be done to the rest of m.
func (t *trailerEdit) run(ctx context.Context, m *metadata.Set) metadata.Edit {
	e := t.keep.Edit()
	t.change.StripLocation = e.StripLocation
	t.sort(ctx, m.TrailerParts())
	if t.changed {
		m.SetTrailer(t.kept)
	}
	e.DroppedGainMap, e.DroppedVideo = t.lacks(trailer.GainMap), t.lacks(trailer.Video)
	return e
}

// link makes the multi-picture index true of the new file. in has passed on the old one.
func (t *trailerEdit) link(file []byte, in *mpf.Tracker) {
	if t.changed {
		mpf.Anchor(file, trailer.Len(t.kept))
	} else {
		in.Relink(file, trailer.Len(t.kept))
	}
}

// sort divides the parts into those that are kept, edited if need be, and those that are dropped.
func (t *trailerEdit) sort(ctx context.Context, parts []trailer.Part) {
	t.pixels = embeddedPixelsAnyway + embeddedPixelsPerPixel*int64(t.change.Before.X)*int64(t.change.Before.Y)
	previousKept := true
	for _, p := range parts {
		data := t.follow(ctx, p)
		if p.Kind == trailer.Padding && !previousKept {
			data = nil
		}
		t.changed = t.changed || !bytes.Equal(data, p.Data)
		previousKept = data != nil
		if data == nil {
			t.dropped = append(t.dropped, p)
			continue
		}
		p.Data = data
		t.kept = append(t.kept, p)
	}
	onlyPadding := !slices.ContainsFunc(t.kept, func(p trailer.Part) bool { return p.Kind != trailer.Padding })
	if len(t.kept) > 0 && onlyPadding && (t.changed || !t.keep.Trailer) {
		t.kept, t.dropped, t.changed = nil, append(t.dropped, t.kept...), true
	}
}

// follow returns a part's data after the edit, or nil if the part must go.
func (t *trailerEdit) follow(ctx context.Context, p trailer.Part) []byte {
	isMap := p.Kind == trailer.GainMap
	// Nothing says how an unlisted picture lies, or what else points into it.
	isListed := p.Entry > 0 || p.Semantic != ""
	switch {
	case p.Kind == trailer.Padding:
		return p.Data
	case isMap && (t.gray || !t.keep.GainMap), !isMap && !t.keep.Trailer:
		return nil
	case !t.change.Moved() && t.keep.Metadata && t.keep.Location:
		return p.Data
	case !p.Kind.IsJPEG() && t.change.Private():
		return nil
	case !p.Kind.IsJPEG():
		return p.Data
	case !isMap && t.change.Cropped(), !isMap && !isListed && t.change.Moved():
		return nil
	}
	earlier, edit := t.remarks, t.cleanPicture
	if t.change.Moved() {
		edit = t.movePicture
	}
	data, err := edit(ctx, p)
	if err != nil {
		t.remarks = earlier
		return nil // it never fails the edit of the main picture
	}
	return data
}

// cleanPicture edits the metadata of an embedded picture, and copies its scans.
func (t *trailerEdit) cleanPicture(ctx context.Context, p trailer.Part) ([]byte, error) {
	s, err := open(p.Data, jpeg.DecodeOptions{MaxMetadata: t.limits.MaxMetadata}, t.keep)
	if err == nil {
		err = s.split(ctx, len(p.Data))
	}
	if err != nil || s.irregular || len(s.set.Trailer) > 0 {
		return nil, cmp.Or(err, jpeg.ErrDataLost)
	}
	size := image.Pt(s.header.Width, s.header.Height)
	head := s.head(t.editMetadata(p, s.set, size, image.Rectangle{}, size))
	if s.holdsOnly(head) {
		return p.Data, nil
	}
	return s.splice(head, nil), nil
}

// movePicture does to an embedded picture what was done to the main one. Only a gain map is ever recoded.
func (t *trailerEdit) movePicture(ctx context.Context, p trailer.Part) ([]byte, error) {
	limits := jpeg.DecodeOptions{MaxScans: t.limits.MaxScans, MaxMetadata: t.limits.MaxMetadata, Workers: t.limits.Workers}
	header, err := jpeg.DecodeHeader(bytes.NewReader(p.Data), &limits)
	if err != nil {
		return nil, err
	}
	pixels := int64(header.Width) * int64(header.Height)
	if pixels == 0 || pixels > min(t.pixels, int64(cmp.Or(t.limits.MaxPixels, jpeg.DefaultMaxPixels))) {
		return nil, jpeg.ErrLimit
	}
	t.pixels, limits.MaxPixels = t.pixels-pixels, int(pixels)
	c, m, err := jpeg.DecodeCoefficientsContext(ctx, bytes.NewReader(p.Data), &limits)
	if err != nil {
		return nil, err
	}

	w := windowOf(t.change, image.Pt(c.Width, c.Height))
	var crop image.Rectangle
	if t.change.Cropped() {
		crop = w.bounds()
	}
	kept := t.editMetadata(p, metadata.Set(*m), w.stored, crop, w.size())
	coding := jpeg.Options{Optimize: true, Workers: t.workers, Metadata: (*jpeg.Metadata)(&kept)}
	if moved, ok := w.moveBlocks(ctx, c); ok {
		return Recode(ctx, moved, coding)
	}
	hasInk := c.ColorSpace == jpeg.CMYK || c.ColorSpace == jpeg.YCCK
	if p.Kind != trailer.GainMap || hasInk {
		return nil, ErrImperfect
	}

	limits.RGBA = c.ColorSpace != jpeg.Gray
	gains, err := jpeg.DecodeContext(ctx, bytes.NewReader(p.Data), &limits)
	if err != nil {
		return nil, err
	}
	coding.Quality, coding.MaxBytes = recodingQuality, len(p.Data)+recodingSlack
	if first := c.Components[0]; c.ColorSpace != jpeg.Gray && first.H*first.V == 1 {
		coding.Subsampling = jpeg.Subsample444
	}
	var file bytes.Buffer
	err = jpeg.EncodeContext(ctx, &file, w.resample(ctx, gains), &coding)
	t.recoded = t.recoded || err == nil
	return file.Bytes(), err
}

// editMetadata returns what an embedded picture keeps. Its pixels make the
// main picture's turn, whatever orientation it states itself.
func (t *trailerEdit) editMetadata(p trailer.Part, m metadata.Set, before image.Point, crop image.Rectangle, size image.Point) metadata.Set {
	e := t.keep.Edit()
	e.Embedded, e.KeepLook = true, true
	e.Before, e.Upright, e.Turn, e.Crop, e.Size = before, t.change.Upright, t.change.Turn, crop, size
	if e.Upright {
		e.Turn = orient.TurnFor(m.Orientation()).Inverse().Then(e.Turn)
	}
	kept, report := metadata.Apply(m, e)
	for _, remark := range report.Remarks {
		t.remarks = append(t.remarks, "in "+trailer.Names([]trailer.Part{p})+": "+remark)
	}
	return kept
}

// lacks reports whether the result is sure to hold no part of a kind, where the input may have.
func (t *trailerEdit) lacks(kind trailer.Kind) bool {
	mayHide := kind == trailer.Video && trailer.Has(t.kept, trailer.Unknown)
	return t.changed && !trailer.Has(t.kept, kind) && !mayHide
}

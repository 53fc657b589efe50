package cli

import (
	"bytes"
	"io"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/imagefile"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
)

// mayCarryOver reports whether the input's coefficients are a picture that the flags allow.
func (e *encoder) mayCarryOver(file *imagefile.File, o *jpeg.Options) bool {
	if file.Original == nil || o.Source == nil {
		return false
	}
	own, exact := o.Source.Subsampling()
	resamples := o.Subsampling != jpeg.SubsampleAuto && (o.Subsampling != own || !exact)
	recolours := o.Gray && !file.IsGray() || o.ColorSpace != 0 && file.IsGray()
	lowersQuality := o.Quality != 0 && o.Quality < o.Source.Quality()
	return !resamples && !recolours && !lowersQuality
}

// carryOver returns the input's own coefficients as a file that is no larger than
// the input and meets any budget, and a remark on it. If there is none, it returns nil.
func (e *encoder) carryOver(file *imagefile.File, o *jpeg.Options) (data []byte, remark string) {
	limit := file.Bytes
	for _, comment := range e.comments {
		const markerAndLength = 4
		limit += int64(markerAndLength + len(comment))
	}
	if o.MaxBytes > 0 {
		limit = min(limit, int64(o.MaxBytes))
	}
	outOfReach := limit < (file.Bytes-file.Trailer)/2 // no coding saves that much
	if outOfReach || !e.mayCarryOver(file, o) {
		return nil, ""
	}
	const carried = "the input's own quality is kept, without loss"
	for _, upright := range []bool{true, false} {
		// Baseline first; progressive is smaller, and may be what the input had.
		for _, progressive := range []bool{false, true} {
			if o.Progressive && !progressive {
				continue
			}
			data := e.rewrite(file, o, upright, progressive)
			if data == nil {
				break
			}
			switch {
			case int64(len(data)) > limit:
			case upright:
				return data, carried
			default:
				return data, carried + "; so is its EXIF orientation, since turning would cost bytes or quality"
			}
		}
		if e.strip || file.Metadata.Orientation() == 1 { // no tag would be left to turn it, or none is needed
			break
		}
	}
	if file.Bytes <= limit && e.mayCopy(file, o) {
		if data, err := readAll(io.NewSectionReader(file.Original, 0, file.Bytes)); err == nil {
			return data, "the input is copied as it is, since no lossless coding is smaller"
		}
	}
	return nil, ""
}

// mayCopy reports whether the input's bytes are all that the flags ask for.
func (e *encoder) mayCopy(file *imagefile.File, o *jpeg.Options) bool {
	editsMetadata := e.strip || e.stripLocation || e.shape.srgb || e.density != nil || len(e.comments) > 0
	choosesCoding := o.Progressive || o.Arithmetic || o.RestartInterval > 0
	header := jfif.NewReader(io.NewSectionReader(file.Original, 0, file.Bytes))
	for s, err := header.Next(); err == nil && s.Marker != jfif.SOS; s, err = header.Next() {
		if s.Marker == jfif.SOF9 || s.Marker == jfif.SOF10 { // browsers do not read arithmetic coding
			return false
		}
	}
	dropsSomething := file.Trailer > 0 || metadata.Signed(metadata.Set(file.Metadata))
	return !editsMetadata && !choosesCoding && !dropsSomething
}

// rewrite codes the input's coefficients anew, or returns nil if that is not possible.
func (e *encoder) rewrite(file *imagefile.File, o *jpeg.Options, upright, progressive bool) []byte {
	c, _, err := jpeg.DecodeCoefficients(io.NewSectionReader(file.Original, 0, file.Bytes-file.Trailer), e.picture.decodeOptions())
	if err != nil {
		return nil
	}
	coding := jpeg.Options{
		Optimize: true, Progressive: progressive, Arithmetic: o.Arithmetic,
		RestartInterval: o.RestartInterval, Workers: o.Workers, Metadata: o.Metadata,
	}
	if progressive {
		coding.Tune = jpeg.TunePSNR // searches for the best scans
	}
	switch orientation := file.Metadata.Orientation(); {
	case !upright:
		coding.Metadata = e.metadataAsStored(file)
	case orientation != 1:
		c, err = transform.Apply(c, uprightEdits[orientation])
	}
	var data bytes.Buffer
	if err != nil || jpeg.EncodeCoefficients(&data, c, &coding) != nil {
		return nil
	}
	return data.Bytes()
}

// uprightEdits undo each EXIF orientation.
var uprightEdits = [9]transform.Edit{
	2: {FlipHorizontal: true}, 3: {Rotate: 180}, 4: {FlipVertical: true},
	5: {Transpose: true}, 6: {Rotate: 90}, 7: {Transpose: true, Rotate: 180}, 8: {Rotate: 270},
}

// metadataAsStored returns what the output keeps if the picture is not turned.
func (e *encoder) metadataAsStored(file *imagefile.File) *jpeg.Metadata {
	edit := metadata.Edit{
		Before: file.Edit.Before, Converted: file.Converted, ColorSpace: e.colorSpace(file.IsGray()),
		Density: e.density, Comments: e.comments, StripLocation: e.stripLocation, DropTrailer: true,
	}
	kept, _ := metadata.Apply(metadata.Set(file.Metadata), edit) // metadataFor has made the remarks
	return (*jpeg.Metadata)(&kept)
}

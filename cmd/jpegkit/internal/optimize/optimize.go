// Package optimize makes JPEG files smaller without changing a pixel.
//
// [Shrink] works on bytes: it settles the metadata (strip.go), tries the codings
// (coding.go) and checks the smallest (verify.go). [File] puts the result on
// disk (file.go).
package optimize

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Options say what is dropped from a file. The zero value keeps everything.
type Options struct {
	// Strip drops all metadata that does not change how the picture looks, and what follows EOI.
	Strip bool
	// StripLocation removes coordinates and place names.
	StripLocation bool
	// Limits bound the input. Their Workers also code the output.
	Limits jpeg.DecodeOptions
}

// Shrink returns the smallest file that it finds for the same picture, and remarks
// for the user. That is data itself if there is nothing to gain and nothing to strip.
func Shrink(data []byte, o Options) (smallest []byte, remarks []string, err error) {
	header, err := jpeg.DecodeHeader(bytes.NewReader(data), &o.Limits)
	switch {
	case err != nil:
		return nil, nil, err
	case header.Lossless():
		return unsupported(data, "a lossless JPEG", o)
	case header.ColorSpace == 0:
		return unsupported(data, "a file of two components", o)
	}
	source, err := read(data, o.Limits)
	if err != nil {
		return nil, nil, err
	}
	kept, remarks, err := source.strip(o)
	if err != nil {
		return nil, nil, err
	}
	if metadata.Signed(kept.set) {
		return data, []string{"left as it is, since any change would break its content credentials (C2PA)"}, nil
	}
	space := frame.ColorSpace(source.picture.ColorSpace)
	if err := kept.set.Check(space); err != nil {
		return nil, nil, err
	}
	head := kept.set.AppendSegments(jfif.AppendMarker(nil, jfif.SOI), space)
	smallest, err = rewrite.Smallest(source.picture, head, kept.set.Trailer, len(data), o.Limits.Workers)
	if err != nil {
		return nil, nil, err
	}
	switch {
	case !kept.equal(source.extras):
		if spliced := rewrite.Splice(data[:len(data)-len(source.set.Trailer)], head, kept.set.Trailer); len(spliced) <= len(smallest) {
			smallest = spliced
		}
	case len(smallest) >= len(data):
		return data, nil, nil
	}
	kept.index.Relink(smallest, len(kept.set.Trailer))
	if err := rewrite.Verify(smallest, source.picture, kept.set.Trailer, o.Limits.Workers); err != nil {
		return nil, nil, fmt.Errorf("the result failed its check: %w", err)
	}
	return smallest, remarks, nil
}

// unsupported leaves a sound file as it is. That is a failure only if it was to be stripped.
func unsupported(data []byte, kind string, o Options) ([]byte, []string, error) {
	if o.Strip || o.StripLocation {
		return nil, nil, errors.New(kind + " cannot be optimized or stripped")
	}
	return data, []string{kind + " cannot be optimized, and is left as it is"}, nil
}

// A decoded file is its bytes, and what they hold.
type decoded struct {
	data    []byte
	picture *jpeg.Coefficients
	extras
}

// extras are a file's metadata, and where its multi-picture index lay.
type extras struct {
	set   metadata.Set
	index *mpf.Tracker
}

func (e extras) equal(other extras) bool {
	sameSegments := bytes.Equal(e.set.AppendSegments(nil, 0), other.set.AppendSegments(nil, 0))
	return sameSegments && bytes.Equal(e.set.Trailer, other.set.Trailer)
}

func read(data []byte, limits jpeg.DecodeOptions) (decoded, error) {
	index := mpf.NewTracker(bytes.NewReader(data))
	picture, m, err := jpeg.DecodeCoefficients(index, &limits)
	if err != nil {
		return decoded{}, err
	}
	return decoded{data, picture, extras{metadata.Set(*m), index}}, nil
}

// Package optimize makes JPEG files smaller without changing a pixel.
//
// [Shrink] turns the command's flags into a copy, and [File] puts the result on disk.
package optimize

import (
	"bytes"
	"context"

	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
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

func (o Options) strips() bool { return o.Strip || o.StripLocation }

// Shrink returns the smallest file that it finds for the same picture, and remarks
// for the user. That is data itself if there is nothing to gain and nothing to strip.
func Shrink(ctx context.Context, data []byte, o Options) (smallest []byte, remarks []string, err error) {
	options := rewrite.CopyOptions{Smallest: true, Limits: o.Limits}
	if keep := &options.Keep; !o.Strip {
		keep.Profile, keep.GainMap, keep.Metadata, keep.Trailer, keep.Location = true, true, true, true, !o.StripLocation
	}
	smallest, list, err := rewrite.Copy(ctx, data, options)
	// Arithmetic coding is mostly smaller than the Huffman coding that takes its place.
	gainsNothing := len(smallest) >= len(data) && !bytes.Equal(smallest, data)
	if gainsNothing && !o.strips() {
		return data, nil, nil
	}
	if gainsNothing {
		options.Smallest = false
		smallest, list, err = rewrite.Copy(ctx, data, options)
	}
	if err != nil {
		return nil, nil, err
	}
	for _, remark := range list {
		remarks = append(remarks, remark.Text)
	}
	return smallest, remarks, nil
}

package main

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
	"github.com/jpegkit/jpegkit/photo/formats"
)

// derive returns the files to store for an upload, by name: a cleaned original, and three sizes.
func derive(ctx context.Context, upload io.Reader) (map[string]*bytes.Buffer, []photo.Remark, error) {
	p, err := photo.Open(ctx, upload, &photo.OpenOptions{Formats: formats.Web(), MaxPixels: maxPixels})
	if err != nil {
		return nil, nil, err
	}
	files := map[string]*bytes.Buffer{"original.jpg": {}}
	var original photo.Result
	if p.Info().Format == "jpeg" {
		original, err = p.Copy(ctx, files["original.jpg"], nil)
	} else {
		original, err = p.Encode(ctx, files["original.jpg"], &photo.Options{Encoding: jpeg.Options{Quality: 95}})
	}
	if err != nil {
		return nil, nil, err
	}
	var outputs []photo.Output
	for _, side := range []int{1600, 800, 200} {
		file := new(bytes.Buffer)
		files[fmt.Sprint(side, ".jpg")] = file
		outputs = append(outputs, photo.Output{To: file, Options: photo.Options{View: photo.View{Width: side, Height: side}}})
	}
	_, err = p.EncodeAll(ctx, outputs)
	return files, original.Remarks, err
}

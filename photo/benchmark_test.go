package photo_test

import (
	"bytes"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
	"github.com/jpegkit/jpegkit/thumbnail"
)

// BenchmarkCamera does each job on all the camera photos, from opening them, with one worker.
func BenchmarkCamera(b *testing.B) {
	var files [][]byte
	for _, path := range testenv.Corpus(b, "camera/*.jpg") {
		files = append(files, testenv.ReadFile(b, path))
	}
	alone := jpeg.Options{Workers: 1}
	sizes := func(sides ...int) func([]byte) error {
		var outputs []photo.Output
		for _, side := range sides {
			outputs = append(outputs, photo.Output{To: io.Discard, Options: photo.Options{View: photo.View{Width: side, Height: side}, Encoding: alone}})
		}
		return func(file []byte) error {
			_, err := open(b, file).EncodeAll(b.Context(), outputs)
			return err
		}
	}
	for _, job := range []struct {
		name string
		do   func(file []byte) error
	}{
		{"Make", func(file []byte) error {
			_, err := thumbnail.Make(b.Context(), io.Discard, bytes.NewReader(file), &thumbnail.Options{Width: 1600, Height: 1600, Encoding: alone})
			return err
		}},
		{"Encode", sizes(1600)},
		{"EncodeAll", sizes(1600, 800, 400, 200)},
		{"Copy", func(file []byte) error {
			_, err := open(b, file).Copy(b.Context(), io.Discard, &photo.CopyOptions{Workers: 1})
			return err
		}},
	} {
		b.Run(job.name, func(b *testing.B) {
			for b.Loop() {
				for _, file := range files {
					require.NoError(b, job.do(file))
				}
			}
		})
	}
}

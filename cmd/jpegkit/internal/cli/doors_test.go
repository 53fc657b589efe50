package cli

import (
	"bytes"
	"errors"
	"image"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
	"github.com/jpegkit/jpegkit/photo/formats"
	"github.com/jpegkit/jpegkit/thumbnail"
)

func TestTheSameRequestGivesTheSameBytesThroughEachDoor(t *testing.T) {
	all := photo.Keep{Profile: true, Metadata: true, Location: true}
	var paths []string
	for _, pattern := range []string{"wild/*.jpg", "colour/*.jpg", "metadata/*.jpg", "orientation/*6.jpg", "quirks/*/*.jpg", "jpegsuite/*/32x32x8_[cry]*.jpg"} {
		paths = append(paths, testenv.Corpus(t, pattern)...)
	}
	for _, path := range paths {
		file, err := os.ReadFile(path)
		require.NoError(t, err)
		for flags, o := range map[string]photo.Options{
			"--resize 20 --strip":           {View: photo.View{Width: 20, Height: 20}},
			"--resize 24x10 --cover":        {View: photo.View{Width: 24, Height: 10, Mode: photo.Cover}, Keep: all},
			"--resize 99 --max-bytes 90000": {View: photo.View{Width: 99, Height: 99}, Keep: all, Encoding: jpeg.Options{MaxBytes: 90000}},
		} {
			var made, encoded bytes.Buffer
			_, madeErr := thumbnail.Make(t.Context(), &made, bytes.NewReader(file), &thumbnail.Options{
				Width: o.View.Width, Height: o.View.Height, Cover: o.View.Mode == photo.Cover, Encoding: o.Encoding,
				KeepProfile: o.Keep.Profile, KeepMetadata: o.Keep.Metadata,
			})
			p, err := photo.Open(t.Context(), bytes.NewReader(file), &photo.OpenOptions{AnyJPEG: true})
			if err == nil {
				_, err = p.Encode(t.Context(), &encoded, &o)
			}
			assert.Equal(t, errors.Is(madeErr, jpeg.ErrDataLost), errors.Is(err, jpeg.ErrDataLost), "%s %s", path, flags)
			command := runWith(nil, append([]string{"encode", path, "-o", "-"}, strings.Fields(flags)...)...)
			assert.True(t, made.String() == command.stdout && encoded.String() == command.stdout, "%s %s", path, flags)
		}
	}
}

func TestTheNewShapeFlagsAreThoseOfAView(t *testing.T) {
	workIn(t, "a.bmp")
	p, err := photo.Open(t.Context(), strings.NewReader(get(t, "a.bmp")), &photo.OpenOptions{Formats: []photo.Format{formats.BMP}})
	require.NoError(t, err)
	for flags, view := range map[string]photo.View{
		"--rotate 90 --flip vertical --crop 30x60+1+2":    {Rotate: 90, FlipVertical: true, Crop: image.Rect(1, 2, 31, 62)},
		"--resize 100 --pad":                              {Width: 100, Height: 100, Mode: photo.Pad},
		"--resize 200x --enlarge --flip horizontal":       {Width: 200, Enlarge: true, FlipHorizontal: true},
		"--resize 90x30 --cover --enlarge --focus 0,-0.5": {Width: 90, Height: 30, Mode: photo.Cover, Enlarge: true, Focus: photo.Focus{Y: -0.5}},
		"--resize 20x30 --cover --focus -1,0":             {Width: 20, Height: 30, Mode: photo.Cover, Focus: photo.Focus{X: -1}},
	} {
		var want bytes.Buffer
		_, err := p.Encode(t.Context(), &want, &photo.Options{View: view})
		require.NoError(t, err)
		assert.True(t, want.String() == run("encode a.bmp -o - "+flags).require(t, 0).stdout, flags)
	}
	for flags, says := range map[string]string{
		"--pad": "needs a box", "--resize 9x --pad": "needs a box", "--enlarge": "needs a box", "--resize 9 --pad --cover": "together",
		"--resize 9 --focus 1,1": "needs --cover", "--resize 9 --cover --focus 2,0": "-1 to 1", "--rotate 45": "180",
	} {
		run("encode a.bmp "+flags).require(t, 2, says)
	}
}

package multistream_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/multistream"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

// insistent is a Stream for files of any size.
type insistent struct{ *multistream.Stream }

func (insistent) Pays(int) bool { return true }

func decode(ctx context.Context, t *testing.T, file []byte, o render.Options, accelerated bool) (image.Image, error) {
	r := reader.Open(&reader.Input{Source: bytes.NewReader(file), Context: ctx}, reader.Options{})
	defer r.Close()
	require.NoError(t, r.ReadToScan())
	require.NoError(t, r.Begin())
	if accelerated {
		s := multistream.For(r)
		defer s.Close()
		o.Accelerator = insistent{s}
	}
	o.RGBA, o.Scale, o.Workers = true, max(o.Scale, 1), max(o.Workers, 1)
	return render.Render(ctx, &r.Frame, r.Strips(), &o)
}

// plainly decodes by the layers' Go code, in order.
func plainly(t *testing.T, file []byte, o render.Options) (m image.Image) {
	o.Workers = 1
	testenv.Portable(func() {
		var err error
		m, err = decode(t.Context(), t, file, o, false)
		require.NoError(t, err)
	})
	return m
}

func requireSame(t *testing.T, want image.Image, file []byte, o render.Options) {
	t.Helper()
	got, err := decode(t.Context(), t, file, o, true)
	require.NoError(t, err)
	require.Equal(t, want.Bounds(), got.Bounds())
	require.True(t, bytes.Equal(want.(*image.RGBA).Pix, got.(*image.RGBA).Pix), "%+v", o)
}

func encode(t *testing.T, m image.Image, o jpeg.Options) []byte {
	var b bytes.Buffer
	require.NoError(t, jpeg.Encode(&b, m, &o))
	return b.Bytes()
}

func TestFusedStagesGiveThePlainPixels(t *testing.T) {
	layouts := []jpeg.Options{
		{Subsampling: jpeg.Subsample420}, {Subsampling: jpeg.Subsample422, RestartInterval: 3}, {Subsampling: jpeg.Subsample444, Quality: 100},
		{Gray: true, Optimize: true}, {Subsampling: jpeg.Subsample440}, {Subsampling: jpeg.Subsample411},
	}
	views := []render.Options{
		{}, {Scale: 2}, {Scale: 4}, {Scale: 8}, {Scale: 8, Workers: 2},
		{Region: image.Rect(37, 41, 200, 90)}, {Region: image.Rect(0, 33, 333, 90)}, {Fit: image.Pt(40, 40)}, {Fit: image.Pt(9, 9)},
	}
	for i, layout := range layouts {
		whole := encode(t, testpic.Scene(333+i, 205), layout)
		damaged := slices.Delete(slices.Clone(whole), len(whole)/2, len(whole)/2+99)
		for _, file := range [][]byte{whole, damaged} {
			for _, o := range views {
				want := plainly(t, file, o)
				testenv.EachWidth(t, func(t *testing.T) { requireSame(t, want, file, o) })
			}
		}
	}
}

// Kernels clear the blocks that they use, and the jobs are pooled.
func TestNoCoefficientOutlastsItsPicture(t *testing.T) {
	o := jpeg.Options{Quality: 90, Subsampling: jpeg.Subsample420}
	noise, scene := encode(t, testpic.Noise(500, 300), o), encode(t, testpic.Scene(500, 300), o)
	want, errStop := plainly(t, scene, render.Options{}), errors.New("stop")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, earlier := range []struct {
		file    []byte
		options render.Options
		err     error
	}{
		{noise, render.Options{Strips: func(image.Image) error { return errStop }}, errStop},
		{noise, render.Options{Region: image.Rect(200, 100, 300, 200)}, nil},
		{noise, render.Options{Scale: 8}, nil},
		{slices.Delete(slices.Clone(noise), 5000, 5101), render.Options{}, nil},
		{noise, render.Options{Strips: func(image.Image) error { cancel(); return nil }}, context.Canceled},
	} {
		_, err := decode(ctx, t, earlier.file, earlier.options, true)
		require.ErrorIs(t, err, earlier.err)
		requireSame(t, want, scene, render.Options{})
	}
}

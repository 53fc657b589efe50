package photo_test

import (
	"bytes"
	"image"
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/photo"
	"github.com/jpegkit/jpegkit/photo/formats"
)

var anything = photo.OpenOptions{Formats: append(formats.Web(), formats.BMP, formats.TIFF, formats.PNM), AnyJPEG: true}

func open(t testing.TB, file []byte) *photo.Photo {
	t.Helper()
	p, err := photo.Open(t.Context(), bytes.NewReader(file), &anything)
	require.NoError(t, err)
	return p
}

func corpusFile(t testing.TB, name string) []byte {
	return testenv.ReadFile(t, testenv.Corpus(t, name)[0])
}

func asJPEG(t testing.TB, m image.Image, o *jpeg.Options) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, m, o))
	return file.Bytes()
}

func asPNG(t testing.TB, m image.Image) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, m))
	return file.Bytes()
}

// exifWith returns EXIF data that has only an orientation.
func exifWith(orientation byte) []byte {
	return []byte("MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(orientation) + "\x00\x00\x00\x00\x00\x00")
}

func encode(t testing.TB, p *photo.Photo, o photo.Options) ([]byte, photo.Result) {
	t.Helper()
	var file bytes.Buffer
	result, err := p.Encode(t.Context(), &file, &o)
	require.NoError(t, err)
	require.Equal(t, file.Len(), result.Bytes)
	return file.Bytes(), result
}

func decode(t testing.TB, file []byte) *image.RGBA {
	t.Helper()
	m, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true})
	require.NoError(t, err)
	return m.(*image.RGBA)
}

func header(t testing.TB, file []byte) jpeg.Header {
	t.Helper()
	h, err := jpeg.DecodeHeader(bytes.NewReader(file), nil)
	require.NoError(t, err)
	return h
}

func view(t testing.TB, p *photo.Photo, v photo.View) image.Image {
	t.Helper()
	m, err := p.Image(t.Context(), v)
	require.NoError(t, err, "%+v", v)
	require.Zero(t, m.Bounds().Min)
	return m
}

// said returns the texts of one kind of remark.
func said(r photo.Result, kind photo.RemarkKind) string {
	var texts []string
	for _, remark := range r.Remarks {
		if remark.Kind == kind {
			texts = append(texts, remark.Text)
		}
	}
	return strings.Join(texts, "\n")
}

// counted is a file that counts the bytes that are read of it.
type counted struct {
	*bytes.Reader
	read int
}

func (c *counted) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.Reader.ReadAt(p, offset)
	c.read += n
	return n, err
}

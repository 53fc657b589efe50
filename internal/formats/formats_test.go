package formats_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/formats/formattest"
	"github.com/jpegkit/jpegkit/internal/formats/pnm"
)

type panicking struct{}

func (panicking) Memory(formats.Options) int64 { return 0 }

func (panicking) Decode(*formats.Source, formats.Options) (*formats.Picture, error) {
	panic("index out of range")
}

func TestPanicBecomesAnError(t *testing.T) {
	for _, open := range []func(*formats.Source, *formats.Header) (formats.Decoder, error){
		func(*formats.Source, *formats.Header) (formats.Decoder, error) { panic("index out of range") },
		func(*formats.Source, *formats.Header) (formats.Decoder, error) { return panicking{}, nil },
	} {
		formattest.Reader{Format: formats.New("bmp", open)}.Refuses(t, []byte("BM"), 1<<20, formattest.Invalid, "BMP: the decoder gave up: index out of range")
	}
}

func TestFormatOpensOnlyItsOwnFiles(t *testing.T) {
	for _, format := range []formats.Format{{}, pnm.Format} {
		formattest.Reader{Format: format}.Refuses(t, []byte("GIF89a"), 1<<20, formattest.Unknown, "GIF")
	}
}

func TestLinksNoReader(t *testing.T) {
	imported := string(testenv.Run(t, nil, "go", "list", "-deps", "."))
	assert.Contains(t, imported, "image/color\n")
	assert.NotRegexp(t, `compress/|image/(png|gif)|x/image|gobmp|internal/formats/`, imported)
}

func Example() {
	file := strings.NewReader("P5 2 1 15\n\x00\x0f")
	header, err := pnm.Format.Open(file, file.Size(), 0)
	if err != nil {
		log.Fatal(err)
	}
	picture, err := header.Decode(context.Background(), formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(header.Width, header.Height, header.Precision, picture.Image.At(1, 0))
	// Output: 2 1 4 {255}
}

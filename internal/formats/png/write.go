package png

import (
	"bytes"
	"compress/zlib"
	"hash/crc32"
	"image"
	"image/png"
	"io"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/jfif"
)

// The units of pHYs. With the first, its numbers give only the pixels' aspect ratio.
const (
	noUnit   = 0
	perMetre = 1
)

// Write writes a picture, its colour profile unless that is nil, and its density unless that says nothing.
func Write(w io.Writer, m image.Image, profile []byte, density jfif.Density) error {
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, m); err != nil {
		return err
	}
	const headerLen = len(signature) + ihdrLen // IHDR comes first
	for _, part := range [][]byte{file.Bytes()[:headerLen], profileChunk(profile), densityChunk(density), file.Bytes()[headerLen:]} {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

func profileChunk(profile []byte) []byte {
	if profile == nil {
		return nil
	}
	body := bytes.NewBufferString("ICC\x00\x00")
	z := zlib.NewWriter(body)
	_, _ = z.Write(profile) // a bytes.Buffer does not fail
	_ = z.Close()
	return framed("iCCP", body.Bytes())
}

func densityChunk(d jfif.Density) []byte {
	x, y := formats.PerMetre(d)
	unit := byte(perMetre)
	if x == 0 {
		if d.X == d.Y || min(d.X, d.Y) == 0 {
			return nil
		}
		x, y, unit = uint32(d.X), uint32(d.Y), noUnit
	}
	return framed("pHYs", append(be.AppendUint32(be.AppendUint32(nil, x), y), unit))
}

// framed returns a chunk: a body between its length and kind, and its checksum.
func framed(kind string, body []byte) []byte {
	data := append(append(be.AppendUint32(nil, uint32(len(body))), kind...), body...)
	return be.AppendUint32(data, crc32.ChecksumIEEE(data[4:]))
}

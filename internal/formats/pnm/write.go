package imagefile

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"fmt"
	"hash/crc32"
	"image"
	"image/draw"
	"image/png"
	"io"
	"math"

	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
)

// Write writes a picture as PNG, BMP, PPM or PGM. A PNG keeps the colour
// profile, and PPM and PGM have the maximum value of the file's precision.
func Write(w io.Writer, f *File, format Format) error {
	out := bufio.NewWriterSize(w, 64<<10)
	var err error
	switch format {
	case PNG:
		err = writePNG(out, f)
	case BMP:
		err = bmp.Encode(out, f.Image)
	case PNM:
		err = writePNM(out, f, f.IsGray())
	case PPM, PGM:
		err = writePNM(out, f, format == PGM)
	default:
		err = fmt.Errorf("cannot write %s", format)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

func writePNG(w io.Writer, f *File) error {
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, f.Image); err != nil {
		return err
	}
	const headerLen = len(pngSignature) + 25 // IHDR comes first
	parts := [][]byte{file.Bytes()[:headerLen], nil, file.Bytes()[headerLen:]}
	if profile := f.outputProfile(); profile != nil {
		chunk := bytes.NewBufferString("iCCP" + "ICC\x00\x00")
		z := zlib.NewWriter(chunk)
		_, _ = z.Write(profile) // a bytes.Buffer does not fail
		_ = z.Close()
		parts[1] = append(be.AppendUint32(nil, uint32(chunk.Len()-4)), chunk.Bytes()...)
		parts[1] = be.AppendUint32(parts[1], crc32.ChecksumIEEE(chunk.Bytes()))
	}
	for _, part := range parts {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// PNM is an output format only: PGM for a gray picture, and PPM for any other.
const PNM Format = "PNM"

func writePNM(w io.Writer, f *File, asGray bool) error {
	if f.Precision != 8 {
		return writeScaledPNM(w, f, asGray)
	}
	m, b := f.Image, f.Image.Bounds()
	gray, rgba := image.NewGray(image.Rect(0, 0, b.Dx(), 1)), image.NewRGBA(image.Rect(0, 0, b.Dx(), 1))
	magic, row := "P6", make([]byte, 3*b.Dx())
	if asGray {
		magic, row = "P5", gray.Pix
	}
	_, err := fmt.Fprintf(w, "%s\n%d %d\n255\n", magic, b.Dx(), b.Dy())
	for y := b.Min.Y; y < b.Max.Y && err == nil; y++ {
		if asGray {
			draw.Draw(gray, gray.Rect, m, image.Pt(b.Min.X, y), draw.Src)
		} else {
			draw.Draw(rgba, rgba.Rect, m, image.Pt(b.Min.X, y), draw.Src)
			for x := range b.Dx() {
				*(*[3]byte)(row[3*x:]) = [3]byte(rgba.Pix[4*x:])
			}
		}
		_, err = w.Write(row)
	}
	return err
}

// writeScaledPNM takes the samples back from the picture's full range to the file's own.
func writeScaledPNM(w io.Writer, f *File, asGray bool) error {
	b, maxval := f.Image.Bounds(), uint32(1)<<f.Precision-1
	gray, rgba := image.NewGray16(image.Rect(0, 0, b.Dx(), 1)), image.NewRGBA64(image.Rect(0, 0, b.Dx(), 1))
	magic, line, pix, pixelLen, channels := "P6", draw.Image(rgba), rgba.Pix, 8, 3
	if asGray {
		magic, line, pix, pixelLen, channels = "P5", gray, gray.Pix, 2, 1
	}
	_, err := fmt.Fprintf(w, "%s\n%d %d\n%d\n", magic, b.Dx(), b.Dy(), maxval)
	var row []byte
	for y := b.Min.Y; y < b.Max.Y && err == nil; y++ {
		draw.Draw(line, line.Bounds(), f.Image, image.Pt(b.Min.X, y), draw.Src)
		row = row[:0]
		for x := range b.Dx() {
			for c := range channels {
				v := rescale(uint32(be.Uint16(pix[x*pixelLen+2*c:])), math.MaxUint16, maxval)
				if f.Precision > 8 {
					row = append(row, byte(v>>8))
				}
				row = append(row, byte(v))
			}
		}
		_, err = w.Write(row)
	}
	return err
}

// outputProfile returns the colour profile, if it describes the pixels as they are written.
func (f *File) outputProfile() []byte {
	edit := metadata.Edit{ColorSpace: frame.RGB}
	if f.IsGray() {
		edit.ColorSpace = frame.Gray
	}
	kept, _ := metadata.Apply(metadata.Set(f.Metadata), edit)
	return kept.ICC
}

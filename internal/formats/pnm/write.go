package pnm

import (
	"bufio"
	"cmp"
	"fmt"
	"image"
	"image/draw"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// Write writes a PGM or a PPM file whose samples have 1 to 16 bits.
func Write(w io.Writer, m image.Image, precision int, asGray bool) error {
	out := bufio.NewWriterSize(w, 64<<10)
	var err error
	if precision == 8 {
		err = writeBytes(out, m, asGray)
	} else {
		err = writeScaled(out, m, precision, asGray)
	}
	return cmp.Or(err, out.Flush())
}

func writeBytes(w io.Writer, m image.Image, asGray bool) error {
	b := m.Bounds()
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

// writeScaled takes the samples back from the picture's full range to the file's own.
func writeScaled(w io.Writer, m image.Image, precision int, asGray bool) error {
	b, maxval := m.Bounds(), uint32(1)<<precision-1
	gray, rgba := image.NewGray16(image.Rect(0, 0, b.Dx(), 1)), image.NewRGBA64(image.Rect(0, 0, b.Dx(), 1))
	magic, line, pix, pixelLen, channels := "P6", draw.Image(rgba), rgba.Pix, 8, 3
	if asGray {
		magic, line, pix, pixelLen, channels = "P5", gray, gray.Pix, 2, 1
	}
	_, err := fmt.Fprintf(w, "%s\n%d %d\n%d\n", magic, b.Dx(), b.Dy(), maxval)
	var row []byte
	for y := b.Min.Y; y < b.Max.Y && err == nil; y++ {
		draw.Draw(line, line.Bounds(), m, image.Pt(b.Min.X, y), draw.Src)
		row = row[:0]
		for x := range b.Dx() {
			for c := range channels {
				v := formats.Rescale(uint32(be.Uint16(pix[x*pixelLen+2*c:])), math.MaxUint16, maxval)
				if precision > 8 {
					row = append(row, byte(v>>8))
				}
				row = append(row, byte(v))
			}
		}
		_, err = w.Write(row)
	}
	return err
}

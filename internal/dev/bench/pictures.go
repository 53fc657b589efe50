package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"slices"

	"github.com/jpegkit/jpegkit/jpeg"
)

type picture struct {
	pixels  *image.RGBA
	file    []byte    // nil unless it came from a JPEG file
	outputs [2][]byte // for each side to decode into
}

// output returns the same memory each time for a side.
func (p *picture) output(side, scale int) *image.RGBA {
	size := p.pixels.Rect.Size().Add(image.Pt(scale-1, scale-1)).Div(scale)
	return &image.RGBA{Pix: p.outputs[side][:4*size.X*size.Y], Stride: 4 * size.X, Rect: image.Rectangle{Max: size}}
}

// load reads a folder's PNG files or, if it has none, its JPEG files.
func load(folder string) (pictures []*picture, cases []testCase, err error) {
	read, cases := readPNG, photoCases()
	paths, _ := filepath.Glob(filepath.Join(folder, "*.png"))
	if len(paths) == 0 {
		read, cases = readJPEG, cameraCases()
		for _, pattern := range []string{"*.[jJ][pP][gG]", "*.[jJ][pP][eE][gG]"} {
			more, _ := filepath.Glob(filepath.Join(folder, pattern))
			paths = append(paths, more...)
		}
	}
	if len(paths) == 0 {
		return nil, nil, fmt.Errorf("%s holds no PNG or JPEG file", folder)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, nil, err
		}
		p, err := read(data)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", path, err)
		}
		// Copies have had their page faults.
		p.outputs = [2][]byte{slices.Clone(p.pixels.Pix), slices.Clone(p.pixels.Pix)}
		pictures = append(pictures, p)
	}
	return pictures, cases, nil
}

func readPNG(data []byte) (*picture, error) {
	m, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	size := m.Bounds().Size()
	if *crop > 0 {
		size = image.Pt(*crop, *crop)
	}
	rgba := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(rgba, rgba.Rect, m, m.Bounds().Size().Sub(size).Div(2), draw.Src)
	return &picture{pixels: rgba}, nil
}

func readJPEG(data []byte) (*picture, error) {
	m, err := jpeg.DecodeWith(bytes.NewReader(data), &jpeg.DecodeOptions{RGBA: true})
	if err != nil {
		return nil, err
	}
	return &picture{pixels: m.(*image.RGBA), file: data}, nil
}

// A fileSource makes the file that a case decodes.
type fileSource func(*picture) ([]byte, error)

func (source fileSource) files(pictures []*picture) (files [][]byte, err error) {
	for _, p := range pictures {
		file, err := source(p)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

func asItIs(p *picture) ([]byte, error) { return p.file, nil }

func encodedByTurbo(o jpeg.Options) fileSource {
	return func(p *picture) ([]byte, error) {
		encoder := newTurboEncoder(o)
		defer encoder.close()
		file, err := encoder.encode(p.pixels)
		return bytes.Clone(file), err
	}
}

// recoded keeps the file's coefficients, and codes them in another way.
// Gray keeps those of luma alone.
func recoded(o jpeg.Options) fileSource {
	return func(p *picture) ([]byte, error) {
		c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(p.file), nil)
		if err != nil {
			return nil, err
		}
		if o.Gray {
			c.ColorSpace, c.Components = jpeg.Gray, c.Components[:1]
			keepCovering(&c.Components[0], c.Width, c.Height)
		}
		var out bytes.Buffer
		err = jpeg.EncodeCoefficients(&out, c, &jpeg.Options{Progressive: o.Progressive, Arithmetic: o.Arithmetic})
		return out.Bytes(), err
	}
}

// keepCovering drops the blocks that only filled MCUs, which a lone component does not have.
func keepCovering(c *jpeg.Component, width, height int) {
	kept := jpeg.Component{H: 1, V: 1, Table: c.Table, Cols: (width + 7) / 8, Rows: (height + 7) / 8}
	for y := range kept.Rows {
		kept.Blocks = append(kept.Blocks, c.Row(y)[:kept.Cols]...)
	}
	*c = kept
}

// hasRestarts reports whether a restart interval is set before the first scan.
func hasRestarts(file []byte) bool {
	const dri, sos = 0xDD, 0xDA
	for at := 2; at+6 <= len(file) && file[at+1] != sos; at += 2 + int(binary.BigEndian.Uint16(file[at+2:])) {
		if file[at+1] == dri {
			return binary.BigEndian.Uint16(file[at+4:]) != 0
		}
	}
	return false
}

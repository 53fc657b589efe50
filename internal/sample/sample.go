// Package sample draws the picture in testdata/sample.bmp: balloons over a
// mountain lake at sunset. It has what a JPEG encoder finds easy and hard:
// smooth gradients, fine texture, and hard edges between saturated colours.
package sample

import (
	"image"
	"image/color"
	"slices"
	"sync"
)

//go:generate go run ./generate ../../testdata/sample.bmp

const width, height = 320, 240

// Picture returns the sample, with the same pixels on every CPU.
func Picture() *image.RGBA {
	m := *drawn()
	m.Pix = slices.Clone(m.Pix)
	return &m
}

// Under an emulator, drawing takes seconds.
var drawn = sync.OnceValue(drawScene)

func drawScene() *image.RGBA {
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			m.SetRGBA(x, y, pixel(fixed(x)*one, fixed(y)*one))
		}
	}
	return m
}

// pixel averages four points of the scene, no two in one row or column.
func pixel(x, y fixed) color.RGBA {
	var sum rgb
	for _, eighths := range [4][2]fixed{{3, 1}, {7, 3}, {1, 5}, {5, 7}} {
		c := scene(x+eighths[0]*one/8, y+eighths[1]*one/8)
		sum = rgb{sum.r + c.r, sum.g + c.g, sum.b + c.b}
	}
	level := func(v fixed) uint8 { return uint8((v/4 + one/2) >> 16) }
	return color.RGBA{level(sum.r), level(sum.g), level(sum.b), 0xff}
}

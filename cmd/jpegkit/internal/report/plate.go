package report

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"image"
	"image/draw"
	"image/png"

	"github.com/jpegkit/jpegkit/jpeg"
)

// A plate is an overview of a picture, and a detail that the page enlarges.
type plate struct {
	Label            string
	Overview, Detail picture
	OverviewNote     string // how the overview differs from the picture
}

// A picture is a file that the page carries within it.
type picture struct {
	Data template.URL
	Size image.Point
}

const (
	// A picture is cropped to maxPlate a side, since at a smaller scale its blocks would vanish.
	maxPlate = 768
	// An overview is exact up to maxExact a side, which is about the room that the page gives it.
	maxExact = maxPlate / 2
	// overviewQuality is high so that the overview adds no visible artefacts of its own.
	overviewQuality           = 95
	detailWidth, detailHeight = 72, 48
)

type croppable interface {
	image.Image
	SubImage(image.Rectangle) image.Image
}

// plateOf shows the part of m round a point, and a detail at it.
func plateOf(label string, m croppable, at image.Point) plate {
	p := plate{Label: label, Detail: exact(window(m, at, image.Pt(detailWidth, detailHeight)))}
	part := window(m, at, image.Pt(maxPlate, maxPlate))
	size := part.Bounds().Size()
	if max(size.X, size.Y) <= maxExact {
		p.Overview, p.OverviewNote = exact(part), "Overview: exact pixels"
		return p
	}
	p.Overview, p.OverviewNote = compressed(halved(part)), "Overview: half size, recompressed"
	if part.Bounds() != m.Bounds() {
		p.OverviewNote = "Overview of a part: half size, recompressed"
	}
	return p
}

// window is the part of m round a point. It starts at the corner of a block.
func window(m croppable, at, size image.Point) image.Image {
	limit := m.Bounds().Max.Sub(size)
	corner := image.Pt(max(min(at.X-size.X/2, limit.X), 0), max(min(at.Y-size.Y/2, limit.Y), 0)).Div(8).Mul(8)
	return m.SubImage(image.Rectangle{corner, corner.Add(size)})
}

// halved averages each 2x2 pixels. An odd last row or column stands for two.
func halved(m image.Image) image.Image {
	size := m.Bounds().Size()
	full := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(full, full.Rect, m, m.Bounds().Min, draw.Src)
	half := image.NewRGBA(image.Rect(0, 0, (size.X+1)/2, (size.Y+1)/2))
	for y := range half.Rect.Dy() {
		upper, lower := full.Pix[2*y*full.Stride:], full.Pix[min(2*y+1, size.Y-1)*full.Stride:]
		for x := range half.Rect.Dx() {
			for channel := range 4 {
				left, right := 4*2*x+channel, 4*min(2*x+1, size.X-1)+channel
				sum := int(upper[left]) + int(upper[right]) + int(lower[left]) + int(lower[right])
				half.Pix[half.PixOffset(x, y)+channel] = uint8((sum + 2) / 4)
			}
		}
	}
	return half
}

func exact(m image.Image) picture {
	var file bytes.Buffer
	_ = png.Encode(&file, m) // not empty, and in memory
	return pictureOf("image/png", file.Bytes(), m)
}

func compressed(m image.Image) picture {
	var file bytes.Buffer
	_ = jpeg.Encode(&file, m, &jpeg.Options{Quality: overviewQuality, Subsampling: jpeg.Subsample444, Optimize: true}) // small, not empty, and in memory
	return pictureOf("image/jpeg", file.Bytes(), m)
}

func pictureOf(mediaType string, file []byte, m image.Image) picture {
	return picture{template.URL("data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(file)), m.Bounds().Size()}
}

package lab

import (
	"bytes"
	"image"

	"github.com/jpegkit/jpegkit/jpeg"
)

// handleWhole registers the views of the whole picture.
func (l *Lab) handleWhole() {
	l.handlePicture("POST /api/pictures/{id}/planes", (*picture).planes)
	l.handlePicture("POST /api/pictures/{id}/block-bits", (*picture).blockBits)
	l.handlePicture("POST /api/pictures/{id}/scans", new(scanPlayer).show)
	l.handlePicture("POST /api/pictures/{id}/tuning", (*picture).compareTuning)
}

type planeSize struct {
	Width  int `json:"width"`
	Height int `json:"height"`
}

// planes returns the file's decoded planes, before upsampling. Plane i is in
// channel i of the pixels, from their top left corner.
func (p *picture) planes(s *settings) (reply, error) {
	file, err := p.encode(s)
	if err != nil {
		return reply{}, err
	}
	samples, err := jpeg.DecodeSamples(bytes.NewReader(file), &jpeg.DecodeOptions{MaxPixels: unlimited.MaxPixels})
	if err != nil {
		return reply{}, err
	}
	var sizes []planeSize
	pixels := image.NewRGBA(image.Rect(0, 0, samples.Width, samples.Height))
	for channel, plane := range samples.Planes {
		sizes = append(sizes, planeSize{plane.Width, plane.Height})
		for y := range plane.Height {
			for x, sample := range plane.Pix[y*plane.Width:][:plane.Width] {
				pixels.Pix[y*pixels.Stride+4*x+channel] = byte(sample)
			}
		}
	}
	return reply{figures: sizes, pixels: pixels}, nil
}

// decodeOwnFile returns the pixels of a file that the lab has written.
func decodeOwnFile(file []byte) (*image.RGBA, error) {
	m, err := jpeg.DecodeWith(bytes.NewReader(file), &unlimited)
	rgba, _ := m.(*image.RGBA)
	return rgba, err
}

package imagefile

import (
	"image"
	"image/draw"
	"image/gif"
)

// readGIF returns the first frame as a viewer shows it: in its place on the
// screen, whose uncovered part is transparent.
func readGIF(s *source) (*File, error) {
	c, err := s.admitConfig(gif.DecodeConfig)
	if err != nil {
		return nil, err
	}
	frame, err := gif.Decode(s.stream())
	if err != nil {
		return nil, err
	}
	bounds := image.Rect(0, 0, c.Width, c.Height)
	if frame.Bounds() == bounds {
		return &File{Image: frame}, nil
	}
	screen := image.NewRGBA(bounds)
	draw.Draw(screen, frame.Bounds(), frame, frame.Bounds().Min, draw.Src)
	return &File{Image: screen}, nil
}

package lab

import (
	"image"
	"image/color"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEdgePoint(t *testing.T) {
	m := image.NewRGBA(image.Rect(0, 0, 64, 48))
	assert.Equal(t, image.Pt(32, 24), edgePoint(m), "a flat picture")
	for i := range 64 {
		x, y := i%8, i/8
		m.Set(32+x, 24+y, color.Gray{uint8((x + y) % 2 * 255)})
		if x > y {
			m.Set(8+x, 32+y, color.Gray{100})
		}
	}
	assert.Equal(t, image.Pt(12, 36), edgePoint(m), "a faint edge beats a strong texture")
	assert.Equal(t, image.Pt(0, 1), edgePoint(image.NewRGBA(image.Rect(0, 0, 1, 3))), "no whole block")
}

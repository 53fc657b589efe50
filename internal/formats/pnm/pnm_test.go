package imagefile

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func ppmFile(m *image.RGBA) []byte {
	data := fmt.Appendf(nil, "P6\n%d %d\n255\n", m.Rect.Dx(), m.Rect.Dy())
	for p := range slices.Chunk(m.Pix, 4) {
		data = append(data, p[:3]...)
	}
	return data
}

func TestPGMHeadersAndDepths(t *testing.T) {
	for data, want := range map[string][]byte{
		"P5 3 1 255\n\n# ":                                     {'\n', '#', ' '},
		"P5# a 1\r\n\t3 # b\n#c\n1#d\n255#e\nabc":              {'a', 'b', 'c'},
		"P5\n#" + strings.Repeat("x", 9000) + "\n3 1 255\nabc": {'a', 'b', 'c'},
		"P5 3 1 1\n\x00\x01\x00":                               {0, 255, 0},
		"P5 3 1 100\n\x00\x21\x64":                             {0, 84, 255},
		"P5 3 1 256\n\x00\x00\x00\x40\x01\x00":                 {0, 64, 255},
		"P5 3 1 65535\n\x00\x81\x80\x00\xff\xff":               {1, 128, 255},
	} {
		assert.Equal(t, want, mustDecode(t, []byte(data)).Image.(*image.Gray).Pix, "%.40q", data)
	}
}

func TestDeepPPM(t *testing.T) {
	f := mustDecode(t, []byte("P6 1 2 1023\n\x03\xff\x02\x00\x00\x00\x00\x04\x00\x08\x00\x0c"))
	assert.Equal(t, []byte{255, 128, 0, 255, 1, 2, 3, 255}, f.Image.(*image.RGBA).Pix)
}

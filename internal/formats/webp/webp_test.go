package imagefile

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

func TestWebPKeepsItsColours(t *testing.T) {
	for _, c := range []struct {
		name   string
		alpha  int
		levels float64
	}{{"lossless", 128, 0}, {"lossy", 255, 2}, {"lossy-alpha", 128, 2}} {
		m := mustDecode(t, testenv.ReadFile(t, "testdata/"+c.name+".webp")).Image
		for i, want := range [][]int{{0, 0, 0, 255}, {255, 255, 255, 255}, {220, 30, 40, 255}, {20, 90, 200, c.alpha}} {
			got := straight(m, i%2*16+8, i/2*16+8)
			assert.InDeltaSlice(t, want, got[:], c.levels, "%s, quadrant %d", c.name, i)
		}
	}
}

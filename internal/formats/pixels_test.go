package formats

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

// A lazy picture widens each row in place, from the end of its own memory.
func TestTriplesWidenInPlace(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		for width := 1; width < 70; width++ {
			var src, wantRGB, wantBGR []byte
			for x := range byte(width) {
				a, b, c := 3*x, 3*x+1, 3*x+2
				src, wantRGB, wantBGR = append(src, a, b, c), append(wantRGB, a, b, c, 255), append(wantBGR, c, b, a, 255)
			}
			widened := func(convert func(dst, src []byte)) []byte {
				row := append(make([]byte, width), src...)
				convert(row, row[width:])
				return row
			}
			require.Equal(t, wantRGB, widened(FromRGB))
			require.Equal(t, wantBGR, widened(FromBGR))
		}
	})
}

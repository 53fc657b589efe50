package render

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestPlanesBecomeOpaquePixels(t *testing.T) {
	r, in, out := testpic.Random(1), testenv.NewFence(t, 4096), testenv.NewFence(t, 4096)
	testenv.EachPath(t, func(t *testing.T) {
		for n := 1; n <= 70; n++ {
			for invert, atEnd := range map[byte]bool{0: false, 0xFF: true} {
				planes, got := testenv.Against(in, atEnd, testpic.Bytes(r, 3*n)), testenv.Against(out, atEnd, make([]byte, 4*n))
				a, b, c := planes[:n], planes[n:2*n], planes[2*n:]
				var colour, gray []byte
				for x := range n {
					colour, gray = append(colour, a[x]^invert, b[x]^invert, c[x]^invert, 0xFF), append(gray, c[x], c[x], c[x], 0xFF)
				}
				interleave(got, a, b, c, invert)
				require.Equal(t, colour, got)
				spreadGray(got, c)
				require.Equal(t, gray, got)
			}
		}
	})
}

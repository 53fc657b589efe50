package resize

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	testenv.EachWidth(t, testKernelsMatchTheirTwins)
}

func testKernelsMatchTheirTwins(t *testing.T) {
	var fences [13]testenv.Fence
	for i := range fences {
		fences[i] = testenv.NewFence(t, 1<<16)
	}
	r := testpic.Random(13)
	for from := 1; from <= 270; from++ {
		for _, to := range []int{1 + r.IntN(9), 1 + from/3, 1 + r.IntN(2*from)} {
			f, height := filters[r.IntN(len(filters))], 1+r.IntN(8)
			across, down := NewAxis(f, from, to), NewAxis(f, height, 1)
			src := mapped(noise(from, height), func(_ int, v byte) byte { return []byte{0, 255, v}[r.IntN(3)] })
			var want []byte
			testenv.Portable(func() { want = byRows(new(Scratch), src, across, down).Pix })
			for _, atEnd := range []bool{false, true} {
				rows := make([][]byte, height)
				for y := range rows {
					rows[y] = testenv.Against(fences[4+y], atEnd, src.Row(y))
				}
				fenced := *across
				fenced.short = testenv.Against(fences[0], atEnd, across.short)
				fenced.woven = testenv.Against(fences[12], atEnd, across.woven)
				fenced.firsts = testenv.Against(fences[1], atEnd, across.firsts)
				s := Scratch{columns: testenv.Against(fences[2], atEnd, make([]int16, from+across.overread()))}
				got := testenv.Against(fences[3], atEnd, make([]byte, to))
				s.Row(got, &fenced, down, 0, rows)
				require.Equal(t, want, got, "%v, %d to %d", f, from, to)
			}
		}
	}
}

func TestSplitKeepsEverySample(t *testing.T) {
	in, out := testenv.NewFence(t, 4096), testenv.NewFence(t, 4096)
	testenv.EachPath(t, func(t *testing.T) {
		for n := 1; n <= 70; n++ {
			for _, atEnd := range []bool{false, true} {
				pixels, planes := testenv.Against(in, atEnd, noise(n, 4).Pix), colorspace.NewPlane(n, 4)
				planes.Pix = testenv.Against(out, atEnd, planes.Pix)
				split(planes, pixels)
				for i, want := range pixels {
					require.Equal(t, want, planes.Row(i % 4)[i/4])
				}
			}
		}
	})
}

// The checksums were taken on amd64. Other tests show that the values are right.
func TestBytesAndPixelsAreTheSameEverywhere(t *testing.T) {
	testenv.EachWidth(t, testBytesAndPixelsAreTheSameEverywhere)
}

func testBytesAndPixelsAreTheSameEverywhere(t *testing.T) {
	weights, pixels := crc32.NewIEEE(), crc32.NewIEEE()
	for _, f := range filters {
		for i := range 9000 {
			_, _ = weights.Write(binary.BigEndian.AppendUint64(nil, math.Float64bits(f.Weight(float64(i)/2999))))
		}
		for _, s := range shapes {
			_, _ = pixels.Write(resizedPlane(noise(s[0], s[1]), s[2], s[3], f).Pix)
		}
	}
	require.Equal(t, []uint32{0xf81d47cc, 0xc3d84865}, []uint32{weights.Sum32(), pixels.Sum32()})
}

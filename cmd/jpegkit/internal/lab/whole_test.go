package lab

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"image"
	"image/draw"
	stdjpeg "image/jpeg"
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/metrics"
)

func wholeView[T []planeSize | bitMapFigures | progressiveFigures | tuningFigures](t *testing.T, l *Lab, route string, s settings) (figures T, pixels []byte) {
	w := post(t, l, route, s)
	require.Equal(t, http.StatusOK, w.Code, w.Body)
	body := w.Body.Bytes()
	end := 4 + binary.LittleEndian.Uint32(body)
	require.NoError(t, json.Unmarshal(body[4:end], &figures))
	return figures, body[end:]
}

func TestPlanesAreThoseOfTheFile(t *testing.T) {
	l, s := newLab(t, pngOf(t, testpic.Scene(51, 37))), settings{Quality: 60, Subsampling: "420", Coder: "standard"}
	sizes, pixels := wholeView[[]planeSize](t, l, "planes", s)
	require.Equal(t, []planeSize{{51, 37}, {26, 19}, {26, 19}}, sizes)
	decoded, err := stdjpeg.Decode(post(t, l, "file", s).Body)
	require.NoError(t, err)
	for y := range 37 {
		for x := range 51 {
			want, chroma := decoded.(*image.YCbCr).YCbCrAt(x, y), pixels[4*(y/2*51+x/2):]
			require.InDeltaSlice(t, []byte{want.Y, want.Cb, want.Cr}, []byte{pixels[4*(y*51+x)], chroma[1], chroma[2]}, 1)
		}
	}
}

func TestBlockBitsAddUpToTheFile(t *testing.T) {
	for _, m := range []image.Image{testpic.Scene(101, 67), image.NewGray(image.Rect(0, 0, 9, 1))} {
		l := newLab(t, pngOf(t, m))
		for _, coder := range []string{"standard", "optimal", "progressive"} {
			for subsampling := range subsamplings {
				for _, s := range []settings{{Quality: 5}, {Quality: 100}, {Quality: 70, Tune: "psnr"}} {
					s.Coder, s.Subsampling = coder, subsampling
					want, err := metrics.CountBits(post(t, l, "file", s).Body.Bytes(), nil)
					require.NoError(t, err)
					got, _ := wholeView[bitMapFigures](t, l, "block-bits", s)
					require.Len(t, got.Maps, len(want.Components))
					for i, component := range got.Maps {
						sum := 0
						for _, bits := range component.Bits {
							sum += bits
						}
						require.EqualValues(t, want.Components[i].Total(), sum, "%+v", s)
					}
				}
			}
		}
	}
}

func TestBitsAreChargedToTheRightBlock(t *testing.T) {
	m, busy := image.NewRGBA(image.Rect(0, 0, 104, 72)), []image.Point{{3, 1}, {12, 4}, {6, 7}}
	draw.Draw(m, m.Rect, image.Black, image.Point{}, draw.Src)
	for _, block := range busy {
		for i := range 64 {
			v := byte(i * i * 37)
			copy(m.Pix[m.PixOffset(8*block.X+i%8, 8*block.Y+i/8):], []byte{v, v, v})
		}
	}
	l := newLab(t, pngOf(t, m))
	for coder := range coderFlags {
		f, _ := wholeView[bitMapFigures](t, l, "block-bits", settings{Quality: 90, Subsampling: "420", Coder: coder})
		var dear []image.Point
		for i, bits := range f.Maps[0].Bits {
			if 2*bits > slices.Max(f.Maps[0].Bits) {
				dear = append(dear, image.Pt(i%f.Maps[0].Cols, i/f.Maps[0].Cols))
			}
		}
		assert.Equal(t, busy, dear, coder)
	}
}

func TestScansLeadToTheWholeFile(t *testing.T) {
	l := newLab(t, nil)
	for _, quality := range []int{90, 50} {
		s := settings{Quality: quality, Subsampling: "420", Coder: "progressive"}
		file := post(t, l, "file", s).Body.Bytes()
		first, last := wholeView[progressiveFigures](t, l, "scans", s)
		require.Len(t, first.Scans, bytes.Count(file, []byte{0xFF, 0xDA}))
		require.Equal(t, len(file), first.Scans[len(first.Scans)-1].End)
		for s.Scans = 2; s.Scans <= len(first.Scans); s.Scans++ {
			f, pixels := wholeView[progressiveFigures](t, l, "scans", s)
			require.Equal(t, s.Scans, f.Shown)
			require.EqualValues(t, 0xFF, file[f.Scans[s.Scans-2].End], "a marker follows each scan")
			require.False(t, bytes.Equal(last, pixels), "scan %d adds something", s.Scans)
			last = pixels
		}
		whole, err := decodeOwnFile(file)
		require.NoError(t, err)
		_, beyond := wholeView[progressiveFigures](t, l, "scans", s)
		require.True(t, bytes.Equal(whole.Pix, last) && bytes.Equal(whole.Pix, beyond))
	}
}

func TestTuningIsComparedAtOneSize(t *testing.T) {
	l := newLab(t, nil)
	for tune, coder := range map[string]string{"": "standard", "psnr": "arithmetic", "perceptual": "progressive"} {
		f, pixels := wholeView[tuningFigures](t, l, "tuning", settings{Quality: 70, Subsampling: "420", Coder: coder, Tune: tune})
		untuned, tuned := f.Files[0], f.Files[1]
		require.Len(t, pixels, 2*4*f.Width*f.Height)
		assert.GreaterOrEqual(t, untuned.Bytes, tuned.Bytes)
		assert.InEpsilon(t, tuned.Bytes, untuned.Bytes, 0.02)
		if tune == "psnr" {
			assert.Greater(t, tuned.PSNR, untuned.PSNR)
		} else {
			assert.Greater(t, tuned.SSIMULACRA2, untuned.SSIMULACRA2)
		}
	}
}

func TestWholeViewsTakeOnePixelAndRefuseBadSettings(t *testing.T) {
	l := newLab(t, pngOf(t, image.NewGray(image.Rect(0, 0, 1, 1))))
	for _, route := range []string{"planes", "block-bits", "scans", "tuning"} {
		assert.Equal(t, http.StatusOK, post(t, l, route, settings{Quality: 1, Subsampling: "411", Coder: "standard", Scans: -1}).Code, route)
		assert.Equal(t, http.StatusBadRequest, post(t, l, route, settings{Quality: 101, Subsampling: "420", Coder: "standard"}).Code, route)
	}
}

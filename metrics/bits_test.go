package metrics_test

import (
	"bytes"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/quant"
)

func grayFile(t *testing.T, o *jpeg.Options, blocks ...dct.Block) []byte {
	var file bytes.Buffer
	require.NoError(t, jpeg.EncodeCoefficients(&file, &jpeg.Coefficients{
		Width: 8 * len(blocks), Height: 8, ColorSpace: jpeg.Gray,
		Components: []jpeg.Component{{H: 1, V: 1, Table: quant.Luma(50), Blocks: blocks, Cols: len(blocks), Rows: 1}},
	}, o))
	return file.Bytes()
}

func TestBitsOfASmallFile(t *testing.T) {
	// By T.81 Tables K.3 and K.5:
	//   DC 3: 011 11   AC -1: 00 0   EOB: 1010        12 bits, padded by 4, then RST0
	//   DC 1023: 11111110 1111111111   EOB: 1010      22 bits, padded by 2; the second byte is FF
	file := grayFile(t, &jpeg.Options{RestartInterval: 1, Metadata: &jpeg.Metadata{Comments: []string{"hi"}, Trailer: []byte("x")}},
		dct.Block{3, -1}, dct.Block{1023})
	file = bytes.Replace(file, []byte{0xFF, 0xD0}, []byte{0xFF, 0xFF, 0xD0}, 1)
	got, err := metrics.CountBits(file, nil)
	require.NoError(t, err)
	require.InDelta(t, 3*math.Log2(3)-2, got.Components[0].ACSymbolBound, 1e-12) // two EOBs and one other
	got.Components[0].ACSymbolBound = 0
	const soi, dqt, sof, dri, dht, sos, eoi = 2, 69, 13, 6, 4 + 29 + 179, 10, 2
	require.Equal(t, &metrics.Bits{
		Total: 8 * int64(len(file)),
		Components: []metrics.ComponentBits{
			{Name: "Y", DCCategory: 3 + 8, DCMagnitude: 2 + 10, ACSymbol: 2 + 4 + 4, ACMagnitude: 1, DCCategoryBound: 2},
		},
		Headers: 8 * (soi + dqt + sof + dri + dht + sos + eoi), Metadata: 8 * (18 + 6 + 1),
		Restarts: 16, Stuffing: 8, Padding: 4 + 2, Unused: 8,
		Scans: []metrics.ScanBits{{Components: []int{0}, Band: entropy.Band{End: 63}, Bits: 40}},
	}, got)
}

func TestBitsOfASmallProgressiveFile(t *testing.T) {
	// The two low bits of AC coefficients are held back. 13 sends 11 at once and is
	// corrected twice; -2 appears with its sign and is corrected once; 1 has only a sign.
	got, err := metrics.CountBits(grayFile(t, &jpeg.Options{Progressive: true}, dct.Block{5, 13, -2, 1}), nil)
	require.NoError(t, err)
	y := got.Components[0]
	require.Equal(t, []int64{1, 3, 2 + 1 + 1, 2 + 1, 0}, []int64{y.DCCategory, y.DCMagnitude, y.ACMagnitude, y.Refinement, got.Unused})
}

// Unused is what the other parts leave, so it proves them only where its size is known.
func requireAccounted(t *testing.T, path string, unused int64) {
	b, err := metrics.CountBits(testenv.ReadFile(t, path), nil)
	require.NoError(t, err, path)
	require.Equal(t, unused, b.Unused, path)
	coded := b.Arithmetic + b.Padding
	for _, c := range b.Components {
		coded += c.Total()
		require.LessOrEqual(t, c.DCCategoryBound, float64(c.DCCategory)+1e-6, path)
		require.LessOrEqual(t, c.ACSymbolBound, float64(c.ACSymbol)+1e-6, path)
	}
	for _, s := range b.Scans {
		coded -= s.Bits
	}
	require.Zero(t, coded, path)
}

func TestBitsAddUpForEveryCoder(t *testing.T) {
	paths, _ := filepath.Glob("../jpeg/testdata/*.jpg")
	require.NotEmpty(t, paths)
	for _, path := range paths {
		requireAccounted(t, path, 0)
	}
	_, err := metrics.CountBits(testenv.ReadFile(t, paths[0])[:500], nil)
	require.ErrorIs(t, err, jpeg.ErrDataLost)
}

func TestBitsAddUpOnTheCorpus(t *testing.T) {
	strayBytes := map[string]int64{
		"fill-bytes.jpg": 24, "no-eoi-then-trailer.jpg": 184, "stray-bytes-in-header.jpg": 3,
		"stray-bytes-before-restart.jpg": 4 * 3, "stuffed-byte-before-restart.jpg": 4,
	}
	for _, pattern := range []string{"jpegsuite/[bep]*/*x8_*.jpg", "wild/*.jpg", "orientation/*.jpg", "quirks/whole/*.jpg"} {
		for _, path := range testenv.Corpus(t, pattern) {
			if !strings.Contains(path, "incomplete") {
				requireAccounted(t, path, 8*strayBytes[filepath.Base(path)])
			}
		}
	}
}

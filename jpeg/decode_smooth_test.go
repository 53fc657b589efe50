package jpeg_test

import (
	"bytes"
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

// scanCuts returns the middle and the end of each scan's coded data, but for
// the end of the last. The file must have no restart markers.
func scanCuts(file []byte) (cuts []int) {
	for at := 2; file[at+1] != 0xD9; {
		isScan := file[at+1] == 0xDA
		at += 2 + int(file[at+2])<<8 + int(file[at+3])
		if !isScan {
			continue
		}
		start := at
		for file[at] != 0xFF || file[at+1] == 0 {
			at++
		}
		cuts = append(cuts, (start+at+1)/2, at)
	}
	return cuts[:len(cuts)-1]
}

// decodeCut returns our picture of a cut-off file, and djpeg's.
func decodeCut(t *testing.T, file []byte) (ours, theirs image.Image) {
	t.Helper()
	ours, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true})
	require.ErrorIs(t, err, jpeg.ErrDataLost)
	pnm, _, _ := testenv.Try(t, file, "djpeg") // it fails, after writing the picture
	return ours, testpic.ParsePNM(t, pnm)
}

func TestCutProgressiveFilesAreNoFurtherFromTheWholeThanDjpegs(t *testing.T) {
	photo := testpic.ReadPNG(t, testenv.Corpus(t, "kodak/kodim23.png")[0])
	photo = testpic.RGBA(photo.SubImage(image.Rect(100, 150, 359, 347)))
	for name, file := range map[string][]byte{
		"cjpeg, 4:2:0":   cjpeg(t, photo, 75, "-progressive"),
		"cjpeg, 4:4:4":   cjpeg(t, photo, 95, "-progressive", "-sample", "1x1"),
		"cjpeg, gray":    cjpeg(t, photo, 20, "-progressive", "-grayscale"),
		"cjpeg, drawing": cjpeg(t, testpic.Scene(200, 150), 75, "-progressive"),
		"ours":           encode(t, photo, &jpeg.Options{Progressive: true}),
	} {
		whole, theirWhole := decodeRGBA(t, file), djpeg(t, file)
		for _, cut := range scanCuts(file) {
			ours, theirs := decodeCut(t, file[:cut])
			require.GreaterOrEqual(t, testpic.PSNR(ours, whole), testpic.PSNR(theirs, theirWhole), "%s, cut at %d", name, cut)
		}
	}
}

func TestAFileWithOnlyDCIsSmoothed(t *testing.T) {
	whole := decodeRGBA(t, testenv.ReadFile(t, testenv.Corpus(t, "reported/plain.jpg")[0]))
	ours, theirs := decodeCut(t, testenv.ReadFile(t, testenv.Corpus(t, "reported/progressive-dc-only.jpg")[0]))
	require.Greater(t, testpic.PSNR(ours, whole), testpic.PSNR(theirs, whole))
}

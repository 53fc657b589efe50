package cli

import (
	"encoding/csv"
	"encoding/json"
	"image"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/describe"
	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/report"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/study"
)

func TestCompare(t *testing.T) {
	file := withJPEGs(t)
	var c report.Comparison
	require.NoError(t, json.Unmarshal([]byte(run("compare a.bmp a.jpg --json").require(t, 0).stdout), &c))
	assert.InDelta(t, testpic.PSNR(picture(), load(t, "a.jpg").Image), float64(c.PSNR.RGB), 1e-9)
	assert.EqualValues(t, len(file), c.Bytes)
	require.NoError(t, json.Unmarshal([]byte(run("compare a.bmp a.bmp --json").require(t, 0).stdout), &c))
	assert.True(t, c.Identical && *c.SSIMULACRA2 == 100)

	putPNG(t, "tiny.png", image.NewGray(image.Rect(0, 0, 3, 2)))
	text := run("compare tiny.png tiny.png").require(t, 0).stdout
	assert.True(t, strings.Contains(text, "inf") && strings.Contains(text, "needs 8x8"))
	run("compare a.bmp tiny.png").require(t, 1, "67x49 and 3x2")
	run("compare a.bmp cut.jpg").require(t, 3)
	run("compare a.bmp").require(t, 2)
}

func TestInfoBits(t *testing.T) {
	file := withJPEGs(t)
	var all []describe.Description
	require.NoError(t, json.Unmarshal([]byte(run("info a.jpg --bits --json").require(t, 0).stdout), &all))
	assert.EqualValues(t, 8*len(file), all[0].Bits.Total)
	assert.Contains(t, run("info a.jpg --bits").require(t, 0).stdout, "Cr AC symbols")
	run("info cut.jpg --bits").require(t, 3)
}

func TestStudyTakesItsParameters(t *testing.T) {
	testenv.Slow(t)
	workIn(t, "in/a.bmp")
	put(t, "matrix", "0 "+strings.Repeat("7 ", 143))
	put(t, "text", "abab")
	run("study in/a.bmp -o out.json --r 1,4:8:2 --share-r 9 --matrices matrix --block 16 --threshold 2.5 --zone 3,4 --at 9,17 --text text").require(t, 0)
	var all report.Study
	require.NoError(t, json.Unmarshal([]byte(get(t, "out.json")), &all))
	r := all.Images[0]
	assert.Equal(t, "a.bmp", r.Name)
	assert.Equal(t, []int{4, 6, 9, 12, 7, 16, 8, 16, 4}, []int{
		len(r.Components[0].Steps), r.Components[2].Steps[2].R, r.ACShares[0].R, r.Estimates[0].Block, r.Estimates[0].Chroma[1],
		r.ZoneCurve[0].Block, r.Compaction.X, r.Compaction.Y, r.Coding.Bytes,
	})
	assert.Equal(t, study.Mask{Block: 16, Threshold: 2.5, Zone: 4}, r.Masks[1].Mask)

	putPNG(t, "tiny.png", image.NewGray(image.Rect(0, 0, 3, 2)))
	text := run("study in/a.bmp tiny.png").require(t, 1, "tiny.png: ", "too small").stdout
	assert.Contains(t, text, "Skipped: ")
	for _, flags := range []string{"--r 5:1", "--zone 9", "--matrix-block 9", "--delta -3", "--threshold x", "--matrices matrix --delta 1"} {
		run("study in/a.bmp "+flags).require(t, 2)
	}
	run("study in/a.bmp -o in/a.bmp").require(t, 1, "--force")
	run("study in/a.bmp -o no/such.html").require(t, 1, "cannot write")
}

func TestStudyWithoutAPictureTakesTheSample(t *testing.T) {
	testenv.Slow(t)
	workIn(t)
	putPNG(t, "named.png", sample.Picture())
	put(t, "sample.bmp/x", "") // the sample's name is no path
	const flags = " --json --r 2 --share-r 9 --curve-thresholds 5 --curve-zones 2"
	var builtIn, named report.Study
	require.NoError(t, json.Unmarshal([]byte(run("study"+flags).require(t, 0, "built-in sample").stdout), &builtIn))
	require.NoError(t, json.Unmarshal([]byte(run("study named.png"+flags).require(t, 0).stdout), &named))
	require.Len(t, builtIn.Images, 1)
	assert.Equal(t, "sample.bmp", builtIn.Images[0].Name)
	assert.Equal(t, named.Images[0].Components, builtIn.Images[0].Components)
	run("study -r").require(t, 2, "name a folder")
}

func TestSweep(t *testing.T) {
	workIn(t, "=1+1.bmp", "12", "in/deep/b,c.bmp", "in/.hidden.bmp")
	put(t, "in/notes.txt", "hello")
	putPNG(t, "in/tiny.png", image.NewGray(image.Rect(0, 0, 3, 2)))
	out := run("sweep =1+1.bmp 12 in -q 40,80 --subsampling 444 --coder progressive").require(t, 0, "measured 4 of 4").stdout
	rows, err := csv.NewReader(strings.NewReader(out)).ReadAll()
	require.NoError(t, err)
	require.Len(t, rows, 9)
	assert.Equal(t, []string{"'=1+1.bmp", "'12", "in/deep/b,c.bmp", ""}, []string{rows[1][0], rows[3][0], rows[5][0], rows[8][12]})

	run("encode 12 -o want.jpg -q 80 --subsampling 444 --progressive").require(t, 0)
	assert.Equal(t, []string{"67", "49", "80", "444", "progressive", strconv.Itoa(len(get(t, "want.jpg")))}, rows[4][1:7])
	psnr, _ := strconv.ParseFloat(rows[4][11], 64)
	assert.Less(t, math.Abs(psnr-testpic.PSNR(picture(), load(t, "want.jpg").Image)), 0.001)
	run("sweep in -q 0").require(t, 2)
	put(t, "empty/x", "")
	run("sweep empty").require(t, 1, "no pictures")
}

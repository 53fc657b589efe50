package icc

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

func pixelSize(s Space) int {
	if s == Gray {
		return 1
	}
	return 4
}

// testRow returns the 256 grays, the corners of the colour space and n random pixels.
func testRow(s Space, n int) (row []byte) {
	for level := range 256 {
		row = append(row, bytes.Repeat([]byte{byte(level)}, pixelSize(s))...)
	}
	if s == Gray {
		return row
	}
	for bit := range 16 * 4 {
		row = append(row, byte(bit/4>>(bit%4)&1*255))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 4 * n {
		row = append(row, byte(random.Uint32()))
	}
	return row
}

func converted(tr *Transform, row []byte) []byte {
	out := make([]byte, len(row))
	tr.Convert(out, row)
	return out
}

// littleCMS returns the sRGB levels, unrounded, that transicc gives for a row.
func littleCMS(t *testing.T, profile []byte, s Space, row []byte) (levels []vector) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "profile.icc")
	require.NoError(t, os.WriteFile(path, profile, 0o600))
	var input bytes.Buffer
	for i := 0; i < len(row); i += pixelSize(s) {
		for _, b := range row[i:][:s.channels()] {
			value := float64(b)
			if s == CMYK {
				value /= 2.55
			}
			fmt.Fprintf(&input, "%.5f\n", value)
		}
	}
	out, remarks, err := testenv.Try(t, input.Bytes(), "transicc", "-n", "-t1", "-b", "-i"+path, "-o*sRGB")
	require.NoError(t, err, remarks)
	fields := strings.Fields(string(out))
	require.Len(t, fields, 3*len(row)/pixelSize(s), remarks)
	levels = make([]vector, len(fields)/3)
	for i, field := range fields {
		level, err := strconv.ParseFloat(field, 64)
		require.NoError(t, err)
		levels[i/3][i%3] = clamp(level, 0, 255)
	}
	return levels
}

// difference compares a converted row with unrounded levels. Rounding alone
// gives a mean of up to 0.25 and a worst of 0.5.
func difference(row []byte, want []vector) (mean, worst float64) {
	size := len(row) / len(want)
	for i, levels := range want {
		for c, level := range levels {
			d := math.Abs(float64(row[i*size+min(c, size-1)]) - level)
			mean, worst = mean+d/float64(3*len(want)), max(worst, d)
		}
	}
	return mean, worst
}

func checkAgainstLittleCMS(t *testing.T, profile []byte, s Space, row []byte) {
	t.Helper()
	tr, err := ToSRGB(profile, s)
	require.NoError(t, err)
	mean, worst := difference(converted(tr, row), littleCMS(t, profile, s, row))
	t.Logf("%v, identity %t, spline %t: mean %.3f, worst %.2f", s, tr.Identity(), tr.matrix != nil && tr.matrix.curve != nil, mean, worst)
	assert.Less(t, mean, 0.35)
	if !tr.Identity() {
		assert.Less(t, worst, 1.5)
	}
}

func checkFilesAgainstLittleCMS(t *testing.T, paths []string) {
	for _, path := range paths {
		profile := testenv.ReadFile(t, path)
		p, err := Parse(profile)
		require.NoError(t, err, path)
		t.Run(filepath.Base(path), func(t *testing.T) {
			assert.NotEmpty(t, p.Description)
			if class := file(profile).class(); p.Space == 0 || class == "nmcl" || class == "abst" {
				_, err := ToSRGB(profile, RGB)
				assert.Error(t, err)
				assert.NotErrorIs(t, err, ErrBroken)
				return
			}
			checkAgainstLittleCMS(t, profile, p.Space, testRow(p.Space, 3000))
		})
	}
}

func TestCorpusProfilesMatchLittleCMS(t *testing.T) {
	checkFilesAgainstLittleCMS(t, testenv.Corpus(t, "colour/profiles/*.icc"))
}

func TestDebiansProfilesMatchLittleCMS(t *testing.T) {
	testenv.Slow(t)
	for _, pattern := range []string{"*.[iI][cC][cM]", "colord/*.icc", "ghostscript/*.icc"} {
		checkFilesAgainstLittleCMS(t, testenv.Installed(t, "/usr/share/color/icc/"+pattern))
	}
}

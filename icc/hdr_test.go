package icc

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/metadata/cie"
)

// pqSignal and hlgSignal are BT.2100's formulas in the direction that the package does not have.
func pqSignal(nits float64) float64 {
	y := math.Pow(nits/10000, 0.1593017578125)
	return math.Pow((0.8359375+18.8515625*y)/(1+18.6875*y), 78.84375)
}

func hlgSignal(nits, luminance float64) float64 {
	scene := nits / 1000 * math.Pow(luminance/1000, -0.2/1.2)
	if scene <= 1.0/12 {
		return math.Sqrt(3 * scene)
	}
	return 0.17883277*math.Log(12*scene-0.28466892) + 0.55991073
}

func cicpProfile(primaries, transfer, fullRange byte) []byte {
	all := matrixTags(srgbToXYZ, srgbCurve)
	all["cicp"] = typed("cicp", []byte{primaries, transfer, 0, fullRange})
	return writeProfile(4, "mntr", "RGB ", "XYZ ", all)
}

func levelsOf(t *testing.T, profile []byte, signal vector) []float64 {
	t.Helper()
	tr, err := ToSRGB(profile, RGB)
	require.NoError(t, err)
	require.True(t, tr.HDR())
	m := image.NewNRGBA64(image.Rect(0, 0, 1, 1))
	m.SetNRGBA64(0, 0, color.NRGBA64{uint16(signal[0] * 65535), uint16(signal[1] * 65535), uint16(signal[2] * 65535), 65535})
	out, err := tr.Image(m)
	require.NoError(t, err)
	r, g, b, _ := out.At(0, 0).RGBA()
	return []float64{float64(r) / 257, float64(g) / 257, float64(b) / 257}
}

func TestHDRKeepsColoursBelowTheKnee(t *testing.T) {
	want := []float64{200, 100, 50}
	light := vector{decodeSRGB(200.0 / 255), decodeSRGB(100.0 / 255), decodeSRGB(50.0 / 255)}
	luminance := 203 * light.Dot(vector{0.2126, 0.7152, 0.0722})
	for primaries, fromSRGB := range map[byte]matrix{
		1:  cie.Diagonal(vector{1, 1, 1}),
		2:  cie.Diagonal(vector{1, 1, 1}), // unspecified, so the colorants count
		6:  {{1.0654, -0.0554, -0.0100}, {-0.0196, 1.0364, -0.0167}, {0.0016, 0.0044, 0.9940}},
		9:  {{0.6274, 0.3293, 0.0433}, {0.0691, 0.9195, 0.0114}, {0.0164, 0.0880, 0.8956}},
		12: {{0.8225, 0.1775, 0}, {0.0332, 0.9668, 0}, {0.0171, 0.0724, 0.9105}},
	} {
		var pq, narrow, hlg vector
		for i, nits := range fromSRGB.Scaled(203).Apply(light) {
			pq[i], hlg[i] = pqSignal(nits), hlgSignal(nits, luminance)
			narrow[i] = (16 + 219*pq[i]) / 256
		}
		assert.InDeltaSlice(t, want, levelsOf(t, cicpProfile(primaries, 16, 1), pq), 0.2, primaries)
		assert.InDeltaSlice(t, want, levelsOf(t, cicpProfile(primaries, 16, 0), narrow), 0.2, primaries)
		assert.InDeltaSlice(t, want, levelsOf(t, cicpProfile(primaries, 18, 1), hlg), 0.5, primaries)
	}
}

func TestHighlightsAreRolledOff(t *testing.T) {
	for nits, want := range map[float64]float64{0: 0, 203: 237.4, 400: 248.5, 1000: 252.8, 10000: 254.8} {
		x := pqSignal(nits)
		assert.InDeltaSlice(t, []float64{want, want, want}, levelsOf(t, cicpProfile(9, 16, 1), vector{x, x, x}), 0.2, nits)
	}
	assert.InDelta(t, 237.4, levelsOf(t, cicpProfile(9, 18, 1), vector{0.75, 0.75, 0.75})[1], 0.2)
}

func TestHDRWithoutCICP(t *testing.T) {
	named := func(name string) []byte {
		all := matrixTags(p3ToXYZ, srgbCurve)
		all["desc"] = typed("desc", be32(len(name)), []byte(name))
		return writeProfile(2, "mntr", "RGB ", "XYZ ", all)
	}
	pqTo := func(peak float64) []byte {
		return matrixProfile(p3ToXYZ, points(1024, func(x float64) float64 { return min(pqNits(x)/peak, 1) }))
	}
	signal := vector{0.5, 0.4, 0.3}
	for transfer, profiles := range map[byte][][]byte{
		16: {pqTo(10000), pqTo(100), named("ITUR_2100_PQ_FULL")},
		18: {matrixProfile(p3ToXYZ, points(256, hlgScene)), named("Display P3; HLG")},
	} {
		for i, profile := range profiles {
			assert.InDeltaSlice(t, levelsOf(t, cicpProfile(12, transfer, 1), signal), levelsOf(t, profile, signal), 0.2, "%d, %d", transfer, i)
		}
	}
	for i, profile := range [][]byte{cicpProfile(1, 13, 1), named("PQ-17 printer"), named("Rec. 2020"), matrixProfile(p3ToXYZ, parametric(0, 2.6))} {
		tr, err := ToSRGB(profile, RGB)
		require.NoError(t, err)
		assert.False(t, tr.HDR(), i)
	}
}

func TestGrayFollowsAnRGBProfile(t *testing.T) {
	gray, rgb := make([]byte, 256), make([]byte, 4*256)
	for i := range rgb {
		gray[i/4], rgb[i] = byte(i/4), byte(i/4)
	}
	profile := matrixProfile(p3ToXYZ, parametric(0, 1.8))
	tr, err := ToSRGB(profile, RGB)
	require.NoError(t, err)
	got := converted(tr.Gray(), gray)
	for level, want := range littleCMS(t, profile, RGB, rgb) {
		assert.InDelta(t, want[1], got[level], 0.55, level)
	}

	tr, err = ToSRGB(displayP3(), RGB)
	require.NoError(t, err)
	assert.True(t, tr.Gray().Identity())
	assert.True(t, new(Transform).Gray().Identity())
}

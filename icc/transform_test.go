package icc

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

func mustTransform(t testing.TB, profile []byte, s Space) *Transform {
	t.Helper()
	tr, err := ToSRGB(profile, s)
	require.NoError(t, err)
	return tr
}

// exactLevel is sRGB's curve by its definition.
func exactLevel(light float64) float64 {
	if light <= 0.0031308 {
		return 255 * 12.92 * max(light, 0)
	}
	return 255 * (1.055*math.Pow(min(light, 1), 1/2.4) - 0.055)
}

// exact returns the unrounded sRGB levels of device values from 0 to 1.
func (s specimen) exact(in ...float64) vector {
	levels := srgbToXYZ.Inverse().Apply(s.toXYZ(in))
	for i, light := range levels {
		levels[i] = exactLevel((light - s.black) / (1 - s.black))
	}
	return levels
}

func TestEveryKindOfProfileMatchesItsDefinition(t *testing.T) {
	for _, s := range specimens() {
		row := testRow(s.space, 2000)
		var want []vector
		for pixel := range slices.Chunk(row, pixelSize(s.space)) {
			in := make([]float64, s.space.channels())
			for i := range in {
				in[i] = float64(pixel[i]) / 255
			}
			want = append(want, s.exact(in...))
		}
		mean, worst := difference(converted(mustTransform(t, s.profile, s.space), row), want)
		assert.Less(t, mean, 0.3, s.name)
		assert.Less(t, worst, s.tolerance, s.name)
	}
}

func TestEveryKindOfProfileMatchesLittleCMS(t *testing.T) {
	testenv.Slow(t)
	for _, s := range specimens() {
		t.Run(s.name, func(t *testing.T) { checkAgainstLittleCMS(t, s.profile, s.space, testRow(s.space, 500)) })
	}
}

func TestFixedPointFollowsSRGBsCurve(t *testing.T) {
	levels, worst := srgbLevels(), 0.0
	for light, level := range levels {
		worst = max(worst, math.Abs(float64(level)-exactLevel(float64(light)/white)))
	}
	assert.Less(t, worst, 0.6)
}

func TestDisplayP3KeepsGraysAndAlpha(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		grays := testRow(RGB, 0)[:4*256]
		assert.Equal(t, grays, converted(mustTransform(t, displayP3(), RGB), grays))
	})
}

func TestTheFourthByteIsAlphaOrOpaque(t *testing.T) {
	for _, s := range specimens() {
		if s.space == Gray {
			continue
		}
		row := testRow(s.space, 100)
		out := converted(mustTransform(t, s.profile, s.space), row)
		for i := 3; i < len(row); i += 4 {
			require.Equal(t, map[Space]byte{RGB: row[i], CMYK: 255}[s.space], out[i], s.name)
		}
	}
}

func TestIdentity(t *testing.T) {
	toPCS := srgbToXYZ.Scaled(32768.0 / 65535)
	asTable := elementLUT("mAB ", 3, 3, curveSet(3, identityCurve),
		fixed(slices.Concat(toPCS[0][:], toPCS[1][:], toPCS[2][:], make([]float64, 3))...), curveSet(3, srgbCurve))
	for name, c := range map[string]struct {
		profile []byte
		space   Space
		want    bool
	}{
		"sRGB":           {matrixProfile(srgbToXYZ, srgbCurve), RGB, true},
		"sRGB by points": {matrixProfile(srgbToXYZ, points(1024, decodeSRGB)), RGB, true},
		"sRGB by table":  {writeProfile(4, "mntr", "RGB ", "XYZ ", tags{"A2B0": asTable}), RGB, true},
		"gray sRGB":      {grayProfile("XYZ ", srgbCurve), Gray, true},
		"gamma 2.2":      {matrixProfile(srgbToXYZ, parametric(0, 2.2)), RGB, false},
		"another blue":   {matrixProfile(srgbToXYZ, srgbCurve, srgbCurve, parametric(0, 2.2)), RGB, false},
		"gray gamma 2.2": {grayProfile("XYZ ", parametric(0, 2.2)), Gray, false},
		"Display P3":     {displayP3(), RGB, false},
	} {
		tr, row := mustTransform(t, c.profile, c.space), testRow(c.space, 100)
		assert.Equal(t, c.want, tr.Identity(), name)
		assert.Equal(t, c.want, bytes.Equal(row, converted(tr, row)), name)
	}
	assert.True(t, new(Transform).Identity())
}

func TestKernelsMatchTheirTwin(t *testing.T) {
	row := testRow(RGB, 70000) // more than one batch
	for _, s := range curveSpecimens() {
		tr := mustTransform(t, s.profile, s.space)
		if tr.matrix == nil {
			continue
		}
		var want []byte
		testenv.Portable(func() { want = converted(tr, row) })
		require.True(t, bytes.Equal(want, converted(tr, row)), s.name)
	}
}

func TestKernelsMatchTheirTwinOnEveryColour(t *testing.T) {
	testenv.Slow(t)
	tr, row := mustTransform(t, displayP3(), RGB), make([]byte, 4<<16)
	require.NotNil(t, tr.matrix.curve)
	for red := range 256 {
		for i := range 1 << 16 {
			row[4*i], row[4*i+1], row[4*i+2] = byte(red), byte(i>>8), byte(i)
		}
		var want []byte
		testenv.Portable(func() { want = converted(tr, row) })
		require.True(t, bytes.Equal(want, converted(tr, row)), "red %d", red)
	}
}

func TestRowsOfAnyLengthStayInBounds(t *testing.T) {
	source, destination := testenv.NewFence(t, 1024), testenv.NewFence(t, 1024)
	for _, s := range specimens() {
		tr, row := mustTransform(t, s.profile, s.space), testRow(RGB, 256)[1024:]
		want := converted(tr, row)
		for n := 1; n < 1024; n += 13 {
			whole := n - n%pixelSize(s.space)
			src, dst := testenv.Against(source, n%2 == 0, row[:n]), testenv.Against(destination, n%3 > 0, row[:whole])
			tr.Convert(dst, src)
			require.True(t, bytes.Equal(want[:whole], dst), "%s, %d bytes", s.name, n)
			tr.Convert(src, src)
			require.Equal(t, slices.Concat(want[:whole], row[whole:n]), src, "%s, %d bytes in place", s.name, n)
		}
	}
}

func TestBytesAndPixelsAreTheSameEverywhere(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		digest := sha256.New()
		for _, s := range specimens() {
			tr, row := mustTransform(t, s.profile, s.space), testRow(s.space, 5000)
			digest.Write(converted(tr, row))
			if s.space != CMYK {
				tr.convert16(row, 8, 3)
				digest.Write(row)
			}
		}
		assert.Equal(t, "0ac7a3f54c6e37962fc7d36194ee7df2c6d9e4056e606c27d6ba8dd6b1ccb139", fmt.Sprintf("%x", digest.Sum(nil)))
	})
}

func TestTransformsAreCachedByContent(t *testing.T) {
	profile, row := matrixProfile(p3ToXYZ, points(77, square)), testRow(RGB, 10)
	original := bytes.Clone(profile)
	tr := mustTransform(t, profile, RGB)
	clear(profile)
	assert.Same(t, tr, mustTransform(t, original, RGB))
	_, err := ToSRGB(original, CMYK)
	assert.ErrorIs(t, err, ErrWrongSpace)

	fresh, err := newTransform(original, RGB)
	require.NoError(t, err)
	got := bytes.Clone(row)
	tr.convert16(got, 8, 3) // builds its curves only now
	fresh.convert16(row, 8, 3)
	assert.Equal(t, row, got)
}

func TestTheCacheIsBounded(t *testing.T) {
	var c cache
	tr := &Transform{space: RGB}
	for i := range 40 {
		c.add([]byte{byte(i)}, tr)
		require.NotNil(t, c.find([]byte{0}, RGB), "what is in use stays")
	}
	assert.Len(t, c.entries, maxCached)
	assert.Nil(t, c.find([]byte{1}, RGB))

	for i := range 5 {
		c.add(make([]byte, 3<<20+i), tr)
	}
	c.add(make([]byte, maxProfileSize), tr)
	require.Len(t, c.entries, 2)
	assert.Len(t, c.entries[0].profile, 3<<20+4)
}

func TestConcurrentUse(t *testing.T) {
	all, row := specimens(), testRow(RGB, 10)
	var results [4][]byte
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			for _, s := range all {
				if tr, err := ToSRGB(s.profile, s.space); assert.NoError(t, err) {
					results[i] = append(results[i], converted(tr, row)...)
				}
			}
		})
	}
	group.Wait()
	for _, result := range results[1:] {
		assert.Equal(t, results[0], result)
	}
}

func BenchmarkConvert(b *testing.B) {
	for _, s := range specimens() {
		if !slices.Contains([]string{"RGB, function 3", "three curves", "lut16, press", "lutAToB, every element"}, s.name) {
			continue
		}
		b.Run(s.name, func(b *testing.B) {
			tr, src, dst := mustTransform(b, s.profile, s.space), testRow(s.space, 1600)[:4*1600], make([]byte, 4*1600)
			for b.Loop() {
				tr.Convert(dst, src)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/1600, "ns/pixel")
		})
	}
}

func BenchmarkBuildDisplayP3(b *testing.B) {
	profile := displayP3()
	b.ReportAllocs()
	for b.Loop() {
		_, err := newTransform(profile, RGB)
		require.NoError(b, err)
	}
}

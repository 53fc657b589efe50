package icc

import (
	"bytes"
	"image"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

// localized writes a multiLocalizedUnicodeType from pairs of locale and text.
func localized(pairs ...string) []byte {
	var records, texts []byte
	for pair := range slices.Chunk(pairs, 2) {
		units := utf16.Encode([]rune(pair[1]))
		records = slices.Concat(records, []byte(pair[0]), be32(2*len(units), 16+6*len(pairs)+len(texts)))
		for _, unit := range units {
			texts = append(texts, byte(unit>>8), byte(unit))
		}
	}
	return typed("mluc", be32(len(pairs)/2, 12), records, texts)
}

func TestParse(t *testing.T) {
	for want, tag := range map[string][]byte{
		"Café":                   typed("desc", be32(5), []byte("Caf\xe9\x00more")),
		"Screen 🎨":               localized("deDE", "Schirm", "enUS", "Screen 🎨"),
		"Écran":                  localized("frFR", "Écran", "deDE", "Schirm"),
		strings.Repeat("a", 256): localized("enUS", strings.Repeat("a", 1000)),
		"":                       typed("mluc", be32(-1)),
	} {
		p, err := Parse(writeProfile(4, "prtr", "CMYK", "Lab ", tags{"desc": tag}))
		require.NoError(t, err)
		assert.Equal(t, Profile{Major: 4, Minor: 3, Space: CMYK, Description: want}, *p)
	}
	p, err := Parse(writeProfile(2, "spac", "Lab ", "Lab ", nil))
	require.NoError(t, err)
	assert.Equal(t, Profile{Major: 2, Minor: 3}, *p)
}

func TestErrorsNameTheirKindAndCause(t *testing.T) {
	patched := func(at int, with string) []byte {
		profile := displayP3()
		copy(profile[at:], with)
		return profile
	}
	withCurve := func(curve []byte) []byte { return matrixProfile(p3ToXYZ, curve) }
	withTable := func(table []byte) []byte { return writeProfile(4, "scnr", "RGB ", "Lab ", tags{"A2B0": table}) }
	withGrid := func(size, width byte) []byte {
		return withTable(elementLUT("mAB ", 3, 3, nil, nil, nil, append(bytes.Repeat([]byte{size}, 16), width, 0, 0, 0)))
	}
	for _, c := range []struct {
		profile []byte
		kind    error
		cause   string
	}{
		{nil, ErrBroken, "too few"},
		{patched(36, "ACSP"), ErrBroken, "signature"},
		{patched(128, "\xff\xff\xff\xff"), ErrBroken, "tags is cut short"},
		{patched(136, "\xff\xff\xff\xff"), ErrBroken, "bTRC tag"},
		{patched(132, "none"), ErrBroken, "no bTRC"},
		{patched(20, "CMYK"), ErrBroken, "connection space"},
		{writeProfile(4, "mntr", "RGB ", "XYZ ", nil), ErrBroken, "no tag leads"},
		{matrixProfile(matrix{}, srgbCurve), ErrBroken, "primaries"},
		{withCurve(points(2, func(float64) float64 { return 1 })), ErrBroken, "same as its black"},
		{withCurve(typed("curv", be32(-1))), ErrBroken, "cut short"},
		{withCurve(parametric(3, 2.4)), ErrBroken, "cut short"},
		{withTable(elementLUT("mAB ", 4, 3)), ErrBroken, "4 channels"},
		{withGrid(255, 2), ErrBroken, "grid is cut short"},
		{withGrid(1, 2), ErrBroken, "1 points"},
		{withGrid(2, 0), ErrBroken, "0 bytes"},
		{withTable(elementLUT("mpet", 3, 3)), ErrUnsupported, "mpet"},
		{withCurve(parametric(5, 1)), ErrUnsupported, "type 5"},
		{withCurve(points(maxCurvePoints+1, square)), ErrUnsupported, "limit"},
		{append(displayP3(), make([]byte, maxProfileSize)...), ErrUnsupported, "limit"},
		{append(patched(128, "\x00\x00\x04\x01"), make([]byte, 1<<14)...), ErrUnsupported, "limit"},
		{patched(8, "\x05"), ErrUnsupported, "version 5"},
		{patched(12, "link"), ErrUnsupported, "link"},
		{patched(16, "Lab "), ErrWrongSpace, "Lab"},
		{grayProfile("XYZ ", srgbCurve), ErrWrongSpace, "GRAY"},
	} {
		tr, err := ToSRGB(c.profile, RGB)
		assert.Nil(t, tr, c.cause)
		assert.ErrorIs(t, err, c.kind, c.cause)
		assert.ErrorContains(t, err, c.cause)
	}
	for _, space := range []Space{-1, 0, 4} {
		_, err := ToSRGB(patched(16, "Lab "), space)
		assert.ErrorIs(t, err, ErrWrongSpace)
	}
}

// Each tag in turn is cut to every length, by its size in the tag table.
func TestATagThatIsCutShortIsBroken(t *testing.T) {
	for _, s := range specimens() {
		f := file(bytes.Clone(s.profile))
		for _, name := range []string{"kTRC", "gTRC", "bXYZ", "A2B1", "B2A0"} {
			entry := f.entry(name)
			if entry == nil {
				continue
			}
			size := int(u32(entry[8:]))
			for n := 0; n < size-3; n += 1 + n/100 { // up to three bytes are padding
				copy(entry[8:], be32(n))
				_, err := newTransform(f, s.space)
				require.ErrorIs(t, err, ErrBroken, "%s: %s of %d bytes", s.name, name, n)
			}
			copy(entry[8:], be32(size))
		}
	}
}

func FuzzProfile(f *testing.F) {
	for _, s := range specimens() {
		f.Add(s.profile)
	}
	f.Add(writeProfile(4, "mntr", "GRAY", "XYZ ", tags{"desc": localized("enUS", "Gray"), "kTRC": srgbCurve}))
	row := testRow(RGB, 50)
	f.Fuzz(func(t *testing.T, profile []byte) {
		testenv.Bounded(t, 1<<20+40*int64(len(profile)), func() {
			p, err := Parse(profile)
			if err != nil {
				return
			}
			tr, err := newTransform(profile, p.Space)
			if err != nil {
				return
			}
			var want []byte
			testenv.Portable(func() { want = converted(tr, row) })
			require.Equal(t, want, converted(tr, row))
			if p.Space != CMYK {
				_, err = tr.Image(image.NewNRGBA64(image.Rect(0, 0, 2, 2)))
				require.NoError(t, err)
			}
		})
	})
}

package metadata

import (
	"errors"
	"slices"
	"sync"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata/colorimetry"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
)

var adobeRGBProfile = sync.OnceValue(func() []byte {
	profile, _ := colorimetry.AdobeRGB.Profile(false) // its numbers are in range
	return slices.Clip(profile)
})

// Profile returns the profile that holds for a file of a colour space: its own, or
// else one for a camera's mark for Adobe RGB. It may be nil, and must not be written to.
func (m *Set) Profile(space frame.ColorSpace) []byte {
	return m.profileWith(exif.StatesAdobeRGB(m.EXIF), space)
}

func (m *Set) profileWith(adobeRGBMark bool, space frame.ColorSpace) []byte {
	if adobeRGBMark && !m.HasProfile() && pixelsOf(space) != icc.CMYK {
		return adobeRGBProfile()
	}
	return m.ICC
}

func pixelsOf(space frame.ColorSpace) icc.Space {
	switch space {
	case frame.Gray:
		return icc.Gray
	case frame.CMYK, frame.YCCK:
		return icc.CMYK
	}
	return icc.RGB
}

// lendsCurve reports whether a gray picture has an RGB profile, whose tone curve it then follows.
func lendsCurve(profile []byte, space frame.ColorSpace) bool {
	return space == frame.Gray && ProfileSuits(profile, frame.RGB)
}

// ToSRGB returns the transform for the pixels of a file of the given colour space.
// It is nil if they are sRGB already, or if the error says why the profile is of no use.
func (m *Set) ToSRGB(space frame.ColorSpace) (*icc.Transform, error) {
	profile, pixels := m.Profile(space), pixelsOf(space)
	switch {
	case m.HasBrokenProfile():
		return nil, ErrBrokenProfile
	case profile == nil:
		return nil, nil
	case lendsCurve(profile, space):
		pixels = icc.RGB
	}
	t, err := icc.ToSRGB(profile, pixels)
	if err == nil && space == frame.Gray {
		t = t.Gray()
	}
	if err != nil || t.Identity() {
		return nil, err
	}
	return t, nil
}

// ColorsStripped is the remark on a strip that changes how a picture looks.
const ColorsStripped = "the colour profile, or the camera's mark for Adobe RGB, is stripped, so colours will be off"

// colorsMatter reports whether the picture looks different if it is taken for sRGB. A viewer may apply a profile that we cannot.
func (m *Set) colorsMatter(space frame.ColorSpace) bool {
	t, err := m.ToSRGB(space)
	return t != nil || errors.Is(err, icc.ErrUnsupported)
}

// profileSaysNothing reports whether the profile says only what viewers would assume without it.
func (m *Set) profileSaysNothing(space frame.ColorSpace) bool {
	isRGB := space == frame.YCbCr || space == frame.RGB || lendsCurve(m.ICC, space)
	if m.ICC == nil || !isRGB || exif.StatesAdobeRGB(m.EXIF) {
		return false
	}
	t, err := m.ToSRGB(space)
	return t == nil && err == nil
}

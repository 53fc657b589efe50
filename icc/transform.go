package icc

// A Transform converts one profile's pixels to sRGB. It never changes, and may
// be used concurrently. The zero value leaves RGB pixels as they are.
type Transform struct {
	space    Space
	identity bool
	hdr      bool

	// toLight leads to linear sRGB. It is built when first needed, since 8-bit
	// rows have a faster way if gray or matrix is set.
	toLight func() pipeline
	gray    *[256]byte
	matrix  *matrixRows

	forGray func() *Transform // nil unless the space is RGB
}

// ToSRGB returns the transform from a profile to sRGB, for pixels in the given
// space. An error wraps [ErrBroken], [ErrUnsupported] or [ErrWrongSpace].
//
// A profile may have up to 16 MiB and 1,024 tags, and a curve up to 65,536
// points. The 16 transforms used last are cached, as far as they fit in 32 MiB.
// The caller's slice is not kept.
func ToSRGB(profile []byte, space Space) (*Transform, error) {
	if t := transforms.find(profile, space); t != nil {
		return t, nil
	}
	t, err := newTransform(profile, space)
	if err != nil {
		return nil, err
	}
	transforms.add(profile, t)
	return t, nil
}

// Identity reports whether the profile is sRGB in effect, or for gray whether
// it has sRGB's curve. Such a transform changes nothing, and can be skipped.
func (t *Transform) Identity() bool { return t.identity || t.space == 0 }

// HDR reports whether the profile is for PQ or HLG, so that the transform maps HDR to SDR.
func (t *Transform) HDR() bool { return t.hdr }

// Gray returns the transform for gray pixels under an RGB profile, which follow
// its tone curve. Any other transform is returned as it is.
func (t *Transform) Gray() *Transform {
	if t.forGray == nil {
		return t
	}
	return t.forGray()
}

// Convert converts a row: as many whole pixels as both slices hold. They may be
// the same slice, but must not overlap otherwise.
//
//   - Gray has one byte a pixel, in and out.
//   - RGB has four. The fourth passes through, and the others must not be
//     premultiplied by it.
//   - CMYK has four amounts of ink, as in [image.CMYK], and gives opaque RGBA.
func (t *Transform) Convert(dst, src []byte) {
	n := min(len(dst), len(src))
	if t.space != Gray {
		n -= n % 4
	}
	dst, src = dst[:n], src[:n]
	switch {
	case t.Identity():
		copy(dst, src)
	case t.gray != nil:
		for i, level := range src {
			dst[i] = t.gray[level]
		}
	case t.matrix != nil:
		t.matrix.convert(dst, src)
	default:
		t.toLight().convert(dst, src, t.space)
	}
}

package colorspace

import "image/color"

// Alpha says how a row's colours relate to its alpha.
type Alpha int

const (
	// Straight colours are independent of alpha, as in [image.NRGBA].
	Straight Alpha = iota
	// Premultiplied colours are scaled by alpha, as in [image.RGBA].
	Premultiplied
)

// Flatten lays a row of pixels over a background, whose own alpha is ignored,
// and writes len(dst)/4 opaque pixels. dst may be src.
func Flatten(dst, src []byte, alpha Alpha, background color.RGBA) {
	src = need("src", src, len(dst))
	var full uint32 // the least weight of a pixel's own colour
	if alpha == Premultiplied {
		full = 255
	}
	back := [3]uint32{uint32(background.R), uint32(background.G), uint32(background.B)}
	for x := flattenVector(dst, src, full, back); x < len(dst)/4; x++ {
		in, out := (*[4]byte)(src[4*x:]), (*[4]byte)(dst[4*x:])
		a := uint32(in[3])
		if a == 255 {
			*out = *in
			continue
		}
		for c, b := range back {
			out[c] = byte(min((uint32(in[c])*(a|full)+b*(255-a)+127)/255, 255))
		}
		out[3] = 255
	}
}

// CMYKToRGBA converts len(rgba)/4 pixels of ink, as in [image.CMYK], by the
// plain formula R = (1 - C)(1 - K), with no colour profile. rgba may be cmyk.
func CMYKToRGBA(rgba, cmyk []byte) {
	cmyk = need("cmyk", cmyk, len(rgba))
	for x := range len(rgba) / 4 {
		in, out := *(*[4]byte)(cmyk[4*x:]), (*[4]byte)(rgba[4*x:])
		white := 255 - uint32(in[3])
		for c := range 3 {
			out[c] = byte(((255-uint32(in[c]))*white + 127) / 255)
		}
		out[3] = 255
	}
}

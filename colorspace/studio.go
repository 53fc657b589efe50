package colorspace

// Video keeps a margin round its levels (ITU-R BT.601): Y runs from 16 to 235,
// and Cb and Cr from 16 to 240. Taken for JPEG's full range, they look washed out.
const (
	studioBlack      = 16
	studioLumaSpan   = 219
	studioChromaSpan = 224
)

// levels maps the level from to the level to, and a span to another.
func levels(from, span, to, newSpan int32) (table [256]byte) {
	for v := range table {
		table[v] = clamp(roundedDiv((int32(v)-from)*newSpan+to*span, span))
	}
	return table
}

// roundedDiv rounds to nearest where that matters: negative results are clipped anyway.
func roundedDiv(a, b int32) int32 { return (a + b/2) / b }

var (
	lumaToFull     = levels(studioBlack, studioLumaSpan, 0, 255)
	chromaToFull   = levels(128, studioChromaSpan, 128, 255)
	lumaToStudio   = levels(0, 255, studioBlack, studioLumaSpan)
	chromaToStudio = levels(128, 255, 128, studioChromaSpan)
)

func remap(table *[256]byte, planes ...[]byte) {
	for _, plane := range planes {
		for i, v := range plane {
			plane[i] = table[v]
		}
	}
}

// StudioToFull stretches studio-range samples, as video frames have them, to
// JPEG's full range, in place. The slices may be whole planes of any lengths.
func StudioToFull(y, cb, cr []byte) {
	remap(&lumaToFull, y)
	remap(&chromaToFull, cb, cr)
}

// FullToStudio is the inverse of [StudioToFull].
func FullToStudio(y, cb, cr []byte) {
	remap(&lumaToStudio, y)
	remap(&chromaToStudio, cb, cr)
}

// RGBAToStudio is like [RGBAToYCbCr] followed by [FullToStudio], but rounds once.
func RGBAToStudio(y, cb, cr, rgba []byte) {
	cb, cr, rgba = need("cb", cb, len(y)), need("cr", cr, len(y)), need("rgba", rgba, 4*len(y))
	narrow := func(v, span, offset int32) byte { return byte(offset + (v>>8*span/255+128)>>8) }
	for x := range y {
		r, g, b := pixel(rgba, x)
		y[x] = narrow(yR*r+yG*g+yB*b, studioLumaSpan, studioBlack)
		cb[x] = narrow(cbR*r+cbG*g+cbB*b, studioChromaSpan, 128)
		cr[x] = narrow(crR*r+crG*g+crB*b, studioChromaSpan, 128)
	}
}

// StudioToRGBA is like [StudioToFull] followed by [YCbCrToRGBA], but rounds once.
func StudioToRGBA(rgba, y, cb, cr []byte) {
	cb, cr, rgba = need("cb", cb, len(y)), need("cr", cr, len(y)), need("rgba", rgba, 4*len(y))
	for x := range y {
		// The sums have 20 fraction bits.
		l := (int32(y[x])-studioBlack)*(255<<20/studioLumaSpan) + 1<<19
		u, v := int32(cb[x])-128, int32(cr[x])-128
		const widen = 255 << 6
		*(*[4]byte)(rgba[4*x:]) = [4]byte{
			clamp((l + v*(rCr*widen/studioChromaSpan)) >> 20),
			clamp((l + u*(gCb*widen/studioChromaSpan/2) + v*(gCr*widen/studioChromaSpan/2)) >> 20),
			clamp((l + u*(bCb*widen/studioChromaSpan)) >> 20),
			255,
		}
	}
}

func clamp(v int32) byte { return byte(min(max(v, 0), 255)) }

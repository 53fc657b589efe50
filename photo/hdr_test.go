package photo_test

import (
	"bytes"
	"encoding/binary"
	"image"
	"math"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

// This file is a viewer of gain maps. It shares no code with the library's.

// A light is a picture's red, green and blue in linear light, where 1 is ordinary white.
type light struct {
	size image.Point
	pix  [][3]float32
}

// A gainFormula gives a channel's HDR light from its ordinary light and the map's sample.
type gainFormula func(channel int, base, g float64) float64

// A gainSet is a channel's least and most stops, its gamma, and its two offsets.
type gainSet [5]float64

func standardFormula(sets [3]gainSet) gainFormula {
	return func(channel int, base, g float64) float64 {
		s := sets[channel]
		if s[2] != 1 {
			g = math.Pow(g, 1/s[2])
		}
		return (base+s[3])*math.Exp2(s[0]+(s[1]-s[0])*g) - s[4]
	}
}

const isoName = "urn:iso:std:iso:ts:21496:-1\x00"

func isoSets(t testing.TB, gainMap []byte) (sets [3]gainSet) {
	_, payload, found := bytes.Cut(gainMap, []byte(isoName))
	require.True(t, found)
	for c := range sets {
		for i := range sets[c] {
			fraction := payload[4+1+16+40*c*int(payload[4]>>7)+8*i:]
			sets[c][i] = float64(int32(binary.BigEndian.Uint32(fraction))) / float64(binary.BigEndian.Uint32(fraction[4:]))
		}
	}
	return sets
}

func xmpSets(t testing.TB, gainMap []byte) (sets [3]gainSet) {
	packet := header(t, gainMap).Metadata.XMP
	for i, name := range []string{"GainMapMin", "GainMapMax", "Gamma", "OffsetSDR", "OffsetHDR"} {
		stated := regexp.MustCompile(`(?s)hdrgm:` + name + `(="[^"]*|>.*?</rdf:Seq)`).Find(packet)
		numbers := regexp.MustCompile(`-?[\d.]+`).FindAll(stated, -1)
		for c := range sets {
			sets[c][i] = gainSet{0, math.NaN(), 1, 1.0 / 64, 1.0 / 64}[i]
			if numbers != nil {
				sets[c][i], _ = strconv.ParseFloat(string(numbers[c%len(numbers)]), 64)
			}
		}
	}
	return sets
}

// mapOf returns the second picture of a file's multi-picture index, or nil if it has no index.
func mapOf(t testing.TB, file []byte) []byte {
	before, index, found := bytes.Cut(file, []byte("MPF\x00"))
	if !found {
		return nil
	}
	order := map[byte]binary.ByteOrder{'I': binary.LittleEndian, 'M': binary.BigEndian}[index[0]]
	second := index[order.Uint32(index[8+2+2*12+8:])+16:]
	gainMap := file[len(before)+4+int(order.Uint32(second[8:])):][:order.Uint32(second[4:])]
	require.Equal(t, "\xFF\xD8", string(gainMap[:2]))
	return gainMap
}

// lightOf shows a file whose curve is sRGB's. With a formula, it stretches the gain map over the picture and applies it.
func lightOf(t testing.TB, file []byte, formula gainFormula) light {
	var linear [256]float64
	for i := range linear {
		if linear[i] = float64(i) / 255 / 12.92; i > 10 {
			linear[i] = math.Pow((float64(i)/255+0.055)/1.055, 2.4)
		}
	}
	base, gains := decode(t, file), (*image.RGBA)(nil)
	if formula != nil {
		gains = decode(t, mapOf(t, file))
	}
	between := func(pixel, pixels, samples int) (first, second int, weight float64) {
		at := min(max((float64(pixel)+0.5)*float64(samples)/float64(pixels)-0.5, 0), float64(samples-1))
		return int(at), min(int(at)+1, samples-1), at - math.Floor(at)
	}
	l := light{base.Rect.Size(), make([][3]float32, len(base.Pix)/4)}
	for i := range l.pix {
		for c := range 3 {
			l.pix[i][c] = float32(linear[base.Pix[4*i+c]])
		}
		if gains == nil {
			continue
		}
		left, right, across := between(i%l.size.X, l.size.X, gains.Rect.Dx())
		top, bottom, down := between(i/l.size.X, l.size.Y, gains.Rect.Dy())
		for c := range 3 {
			row := func(y int) float64 {
				return (1-across)*float64(gains.Pix[y*gains.Stride+4*left+c]) + across*float64(gains.Pix[y*gains.Stride+4*right+c])
			}
			l.pix[i][c] = float32(formula(c, float64(l.pix[i][c]), ((1-down)*row(top)+down*row(bottom))/255))
		}
	}
	return l
}

// reduced gives each new pixel the mean of the light that falls on it.
func (l light) reduced(size image.Point) light {
	// across also transposes.
	across := func(l light, width int) light {
		out, step := light{image.Pt(l.size.Y, width), make([][3]float32, width*l.size.Y)}, float64(l.size.X)/float64(width)
		for y := range l.size.Y {
			for x := range width {
				from, to := float64(x)*step, float64(x+1)*step
				for old := int(from); float64(old) < to && old < l.size.X; old++ {
					share := float32((min(to, float64(old+1)) - max(from, float64(old))) / step)
					for c, v := range l.pix[y*l.size.X+old] {
						out.pix[x*l.size.Y+y][c] += share * v
					}
				}
			}
		}
		return out
	}
	return across(across(l, size.X), size.Y)
}

// stopsFrom returns the mean error against a larger picture. The offset is that of the format's default, and keeps black from counting as infinite.
func (l light) stopsFrom(original light) float64 {
	const offset = 1.0 / 64
	want, sum := original.reduced(l.size), 0.0
	for i, pixel := range l.pix {
		for c, v := range pixel {
			sum += math.Abs(math.Log2((float64(max(v, 0)) + offset) / (float64(max(want.pix[i][c], 0)) + offset)))
		}
	}
	return sum / float64(3*len(l.pix))
}

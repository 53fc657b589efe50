package sample

// Coordinates are in pixels, from the top left.
const (
	horizon    = 162 * one
	sunX, sunY = 128 * one, 112 * one
)

func scene(x, y fixed) rgb {
	if c, ok := shore(x, y); ok {
		return c
	}
	if y >= horizon {
		return lake(x, y)
	}
	return aboveWater(x, y)
}

func aboveWater(x, y fixed) rgb {
	for _, b := range balloons {
		if c, ok := b.at(x, y); ok {
			return c
		}
	}
	for _, r := range ridges {
		if c, ok := r.at(x, y); ok {
			return c
		}
	}
	return sky(x, y)
}

func sky(x, y fixed) rgb {
	c := gradient(ramp(0, 135*one, y), 0x1b2a6b, 0x41479b, 0x9a5aa8, 0xf07f7c, 0xffb866, 0xffdf8e)
	distance := root(mul(x-sunX, x-sunX) + mul(y-sunY, y-sunY))
	glow := ramp(115*one, 0, distance)
	c = c.mix(hex(0xffe9a8), mul(mul(glow, glow), glow))
	cloud := ease(50*percent, 76*percent, fractal(x/62+y/200+3*one, y/11, 5))
	lit := gradient(ramp(0, 110*one, y), 0x8a68b4, 0xffa598, 0xffe6b4)
	c = c.mix(lit, mul(cloud, 85*percent))
	return c.mix(hex(0xfffdf0), ramp(16*one, 15*one, distance))
}

// A ridge is one range of mountains, low below the sun and high to the sides.
type ridge struct {
	foot, rise, seed  fixed
	shade, light, fog fixed // colours
}

// From near to far.
var ridges = []ridge{
	{horizon + 3*one, 30 * one, 40 * one, 0x17203f, 0x35406a, 0x47427a},
	{horizon - 9*one, 56 * one, 21 * one, 0x383473, 0x8a548e, 0xa8689a},
	{horizon - 25*one, 78 * one, 9 * one, 0x6a4f9a, 0xf5a5a0, 0xee9b94},
}

func (r ridge) at(x, y fixed) (rgb, bool) {
	valley := lerp(30*percent, one, ease(0, 130*one, abs(x-sunX)))
	peaks := one - abs(2*fractal(x/52+r.seed, r.seed, 5)-one)*3/2
	top := r.foot - mul(r.rise, mul(valley, peaks))
	if y < top {
		return rgb{}, false
	}
	// The difference of two nearby heights lights the faces that look towards the sun.
	u, v := x/13+mul(y-top, x-sunX)/3000+r.seed, y/17
	slope := fractal(u+8*percent, v, 4) - fractal(u, v, 4)
	if x < sunX {
		slope = -slope
	}
	c := hex(r.shade).mix(hex(r.light), ease(-4*percent, 14*percent, slope))
	return c.mix(hex(r.fog), mul(ease(r.foot-r.rise*2/3, r.foot+6*one, y), 85*percent)), true
}

// lake mirrors the view through ripples that grow towards the viewer.
func lake(x, y fixed) rgb {
	depth := y - horizon
	near := ramp(0, height*one-horizon, depth)
	ripple := fractal(div(x-sunX, 9*one+depth/3), div(900*one, depth+14*one), 3) - one/2
	c := aboveWater(x+mul(ripple, 3*one+depth/4), horizon-depth*5/4+mul(ripple, depth/2))
	c = c.mix(hex(0x4a2a86), lerp(16*percent, 50*percent, near)+ripple/4)
	path := ease(10*one+depth/3, 0, abs(x-sunX))
	return c.mix(hex(0xffeeb8), mul(path, ease(2*percent, 22*percent, ripple)))
}

var pines = []struct{ x, top, foot fixed }{
	{14 * one, 92 * one, 216 * one},
	{41 * one, 132 * one, 222 * one},
	{63 * one, 178 * one, 228 * one},
}

// shore is the dark foreground: a grassy bank with pines.
func shore(x, y fixed) (rgb, bool) {
	bank := 211*one + mul(x, x)/420 - 7*noise(x*5/4+y/4, 0)
	inside := y > bank
	for _, p := range pines {
		if down := y - p.top; down > 0 && y < p.foot {
			off := abs(x - p.x)
			tier := ((down - off/3 + 90*one) / 9) & (one - 1)
			reach := mul(down/5+one/2, 35*percent+tier/2+noise(x, y*2/3)*2/5)
			inside = inside || off < reach
		}
	}
	if !inside {
		return rgb{}, false
	}
	return hex(0x060d18).mix(hex(0x1f4a3c), ease(40*percent, 90*percent, fractal(x/2, y/3, 2))), true
}

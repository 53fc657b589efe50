package sample

type balloon struct {
	x, y, radius fixed
	stripes      []fixed // colours
}

var balloons = []balloon{
	{238 * one, 52 * one, 33 * one, []fixed{0xe8262d, 0xffd21f, 0x12a89d, 0xfff6e6}},
	{72 * one, 50 * one, 13 * one, []fixed{0x1668e3, 0xfff6e6}},
	{174 * one, 84 * one, 7 * one, []fixed{0xd81b7a, 0xffc53a}},
}

func (b balloon) at(x, y fixed) (rgb, bool) {
	// In radii from the centre of the envelope.
	const shoulder, mouth, rim, floor = 50 * percent, 132 * percent, 150 * percent, 168 * percent
	u, v := div(x-b.x, b.radius), div(y-b.y, b.radius)
	switch {
	case abs(u) >= one || v <= -one || v >= floor:
		return rgb{}, false
	case v >= rim:
		return hex(0x3a1f14).mix(hex(0xa8683a), noise(x, y)), abs(u) < 13*percent
	case v >= mouth:
		rope := lerp(19*percent, 11*percent, ramp(mouth, rim, v))
		return hex(0x2a1a22), abs(abs(u)-rope) < 2*percent
	}
	half := lerp(87*percent, 20*percent, ramp(shoulder, mouth, v))
	if v < shoulder {
		half = root(one - mul(v, v))
	}
	if abs(u) >= half {
		return rgb{}, false
	}
	// The cubic term crowds the stripes towards the outline, as on a round body.
	across := div(u, half)
	around := mul(across, 7*one/2+mul(across, across)*3/2) + 8*one
	c := hex(b.stripes[int(around>>16)%len(b.stripes)])
	c = c.mix(hex(0x241a4d), mul(ease(-50*percent, 130*percent, across-v/5), 68*percent))
	return c.mix(hex(0xffe2a0), mul(ease(70*percent, mouth, v), 45*percent)), true
}

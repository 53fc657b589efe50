package sample

// A fixed is a number with 16 binary places. Unlike floats, which some CPUs
// multiply and add in one step, these give the same pixels everywhere.
type fixed int64

const (
	one     fixed = 1 << 16
	percent       = one / 100
)

func mul(a, b fixed) fixed { return a * b >> 16 }
func div(a, b fixed) fixed { return a << 16 / b }
func abs(a fixed) fixed    { return max(a, -a) }

func lerp(a, b, t fixed) fixed { return a + mul(b-a, t) }

// ramp goes from 0 to 1 as x goes from lo to hi, and is flat beyond them.
func ramp(lo, hi, x fixed) fixed { return min(one, max(0, div(x-lo, hi-lo))) }

// ease is ramp with rounded corners.
func ease(lo, hi, x fixed) fixed {
	t := ramp(lo, hi, x)
	return mul(mul(t, t), 3*one-2*t)
}

// root is the square root, found bit by bit.
func root(a fixed) fixed {
	var r fixed
	for bit := fixed(1) << 26; bit > 0; bit >>= 1 {
		if next := r | bit; next*next <= a<<16 {
			r = next
		}
	}
	return r
}

// random maps a pair of integers to a number from 0 to 1.
func random(i, j fixed) fixed {
	h := uint32(i)*0x9e3779b1 ^ uint32(j)*0x7f4a7c15
	h = (h ^ h>>15) * 0x2c9277b5
	h = (h ^ h>>13) * 0x5f356495
	return fixed(h >> 16)
}

// noise blends random values at whole coordinates.
func noise(x, y fixed) fixed {
	i, j := x>>16, y>>16
	u, v := ease(0, one, x&(one-1)), ease(0, one, y&(one-1))
	return lerp(lerp(random(i, j), random(i+1, j), u), lerp(random(i, j+1), random(i+1, j+1), u), v)
}

// fractal sums noise at doubling frequencies, to a number from 0 to 1.
func fractal(x, y fixed, octaves int) fixed {
	var sum, total fixed
	for weight := one / 2; octaves > 0; octaves, weight = octaves-1, weight/2 {
		sum, total = sum+mul(noise(x, y), weight), total+weight
		x, y = 2*x+17*one, 2*y+5*one
	}
	return div(sum, total)
}

// An rgb holds levels from 0 to 255.
type rgb struct{ r, g, b fixed }

func hex(v fixed) rgb { return rgb{v >> 16 * one, v >> 8 & 0xff * one, v & 0xff * one} }

func (c rgb) mix(d rgb, t fixed) rgb {
	return rgb{lerp(c.r, d.r, t), lerp(c.g, d.g, t), lerp(c.b, d.b, t)}
}

// gradient runs through evenly spaced colours as t goes from 0 to 1.
func gradient(t fixed, stops ...fixed) rgb {
	t = min(t, one-1) * fixed(len(stops)-1)
	return hex(stops[t>>16]).mix(hex(stops[t>>16+1]), t&(one-1))
}

package icc

// Black point compensation stretches linear light so that the device's black
// becomes sRGB's, while white stays. A profile does not state its black
// reliably, so it is found as Little CMS finds it, and taken to be neutral.

// maxBlack is the Y of L* = 50. No black is taken to be lighter.
const maxBlack = 0.184187

func compensate(light, black float64) float64 { return (light - black) / (1 - black) }

// deviceBlack and deviceWhite return the ends of a space's range.
func deviceBlack(s Space) colour {
	if s == CMYK {
		return colour{1, 1, 1, 1}
	}
	return colour{}
}

func deviceWhite(s Space) colour {
	if s == CMYK {
		return colour{}
	}
	return colour{1, 1, 1}
}

// tableBlack returns the Y of black for a profile with lookup tables.
func tableBlack(f file, toXYZ pipeline) (float64, error) {
	darkest := deviceBlack(f.space())
	hasCurves := f.has("kTRC") || f.has("rTRC")
	switch {
	case f.space() == CMYK && f.class() == "prtr":
		if !f.has("B2A0") {
			return 0, nil
		}
		var err error
		darkest, err = printedBlack(f)
		if err != nil {
			return 0, err
		}
	case !f.has("A2B1") && !hasCurves:
		return 0, nil // a perceptual table has mapped black already
	}
	return float64(toXYZ.at(darkest)[1]), nil
}

// printedBlack returns the inks with which a press prints black. It cannot
// take all of each, and the perceptual table from the PCS knows its limit.
func printedBlack(f file) (colour, error) {
	l, err := readLUT(f, "B2A0")
	if err != nil {
		return colour{}, err
	}
	var black vector
	if f.major() >= 4 { // the black of the perceptual reference medium (ICC.1 6.3.4.3)
		black = vector{3.1373, 0, 0}
		if f.pcs() == "XYZ " {
			black = vector{0.003357, 0.003479, 0.002869}
		}
	}
	scale, offset := l.pcsEncoding(f.pcs())
	var encoded colour
	for i := range black {
		encoded[i] = float32((black[i] - offset[i]) / scale[i][i])
	}
	return l.stages.at(encoded), nil
}

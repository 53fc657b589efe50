package mcu

// Zigzag holds, for each place in the sequence of T.81 Figure A.6, the
// coefficient's index in row order.
var Zigzag = [64]uint8{
	0, 1, 8, 16, 9, 2, 3, 10, 17, 24, 32, 25, 18, 11, 4, 5,
	12, 19, 26, 33, 40, 48, 41, 34, 27, 20, 13, 6, 7, 14, 21, 28,
	35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23, 30, 37, 44, 51,
	58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63,
}

// places is the inverse of Zigzag.
var places = func() (p [64]uint8) {
	for place, index := range Zigzag {
		p[index] = uint8(place)
	}
	return p
}()

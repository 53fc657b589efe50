package colorspace

// Downsample averages each box of h x v samples of src into one sample of dst.
// It writes ceil(src.Width/h) x ceil(src.Height/v) samples; a box that
// overhangs src repeats the edge. Halves round as in libjpeg: up, except that
// for h = 2 they go down in even columns, so that the mean does not drift.
func Downsample(dst, src Plane, h, v int) {
	checkFactors(h, v)
	width := (src.Width + h - 1) / h
	for y := range (src.Height + v - 1) / v {
		out := need("a row of dst", dst.Row(y), width)
		top, bottom := src.Row(y*v), src.Row(min(y*v+v, src.Height)-1)
		switch {
		case h == 1 && v == 1:
			copy(out, top)
		case v <= 2:
			averageRows(out, top, bottom, h)
		default:
			averageBoxes(out, src, y*v, h, v)
		}
	}
}

// mean divides the sum of an h x v box for column x.
func mean(sum, h, v, x int) byte {
	if h == 2 {
		sum += x&1 - 1
	}
	return byte((sum + h*v/2) / (h * v))
}

// averageRows serves boxes of two rows, and of one: counting a row twice
// changes no result.
func averageRows(dst, top, bottom []byte, h int) {
	x := averageVector(dst, top, bottom, h)
	for ; h == 2 && 2*x+1 < len(top); x++ {
		dst[x] = mean(int(top[2*x])+int(top[2*x+1])+int(bottom[2*x])+int(bottom[2*x+1]), 2, 2, x)
	}
	for ; x < len(dst); x++ {
		sum := 0
		for i := range h {
			at := min(x*h+i, len(top)-1)
			sum += int(top[at]) + int(bottom[at])
		}
		dst[x] = mean(sum, h, 2, x)
	}
}

func averageBoxes(dst []byte, src Plane, top, h, v int) {
	for x := range dst {
		sum := 0
		for j := range v {
			row := src.Row(min(top+j, src.Height-1))
			for i := range h {
				sum += int(row[min(x*h+i, len(row)-1)])
			}
		}
		dst[x] = mean(sum, h, v, x)
	}
}

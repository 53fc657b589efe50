package resize

import "image"

// A Window is a part of a picture, in pixels from the top left corner of its
// bounds. Its edges need not lie between pixels.
type Window struct{ X, Y, Width, Height float64 }

// Fit returns the size of a picture that is shrunk to fit in a box, and keeps its
// shape. A side of the box that is 0 or less sets no limit. The limiting side
// comes out exactly as asked; the other is rounded to the nearest, and is at
// least 1. A picture that fits already, or is empty, keeps its size.
func Fit(size, box image.Point) image.Point {
	if size.X <= 0 || size.Y <= 0 {
		return size
	}
	if box.X <= 0 || box.X > size.X {
		box.X = size.X
	}
	if box.Y <= 0 || box.Y > size.Y {
		box.Y = size.Y
	}
	if isWider(size, box) {
		return image.Pt(box.X, scaled(size.Y, box.X, size.X))
	}
	return image.Pt(scaled(size.X, box.Y, size.Y), box.Y)
}

// Cover returns the size of a picture that is shrunk to fill a box, and the
// centred window of it that remains. It never enlarges: a picture that is no
// larger than the box on some side is only cropped, at whole pixels. With a side
// of 0 or less, the box acts as in [Fit], and the window is the whole picture.
func Cover(size, box image.Point) (out image.Point, window Window) {
	window = Window{Width: float64(size.X), Height: float64(size.Y)}
	switch {
	case min(size.X, size.Y, box.X, box.Y) <= 0:
		return Fit(size, box), window
	case size.X <= box.X || size.Y <= box.Y:
		out = image.Pt(min(size.X, box.X), min(size.Y, box.Y))
		corner := size.Sub(out).Div(2)
		return out, Window{float64(corner.X), float64(corner.Y), float64(out.X), float64(out.Y)}
	case isWider(size, box):
		window.Width = float64(size.Y) * float64(box.X) / float64(box.Y)
	default:
		window.Height = float64(size.X) * float64(box.Y) / float64(box.X)
	}
	window.X, window.Y = (float64(size.X)-window.Width)/2, (float64(size.Y)-window.Height)/2
	return box, window
}

// isWider reports whether a is wider for its height than b.
func isWider(a, b image.Point) bool { return int64(a.X)*int64(b.Y) > int64(b.X)*int64(a.Y) }

// scaled returns side * to / from, rounded, and at least 1.
func scaled(side, to, from int) int {
	return max(1, int((int64(side)*int64(to)+int64(from/2))/int64(from)))
}

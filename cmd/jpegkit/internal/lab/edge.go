package lab

import (
	"image"
	"image/color"
)

// maxEdgeBlocks is how many blocks edgePoint looks at along each side, which bounds its time.
const maxEdgeBlocks = 128

// edgePoint returns the middle of a block with a clear edge in it, or of the
// picture if there is none. Blocks near the middle are preferred, since that is
// where the eye looks, and a photo's border is often a frame.
func edgePoint(m *image.RGBA) image.Point {
	middle := m.Rect.Min.Add(m.Rect.Size().Div(2))
	grid := m.Rect.Size().Div(8)
	best, bestScore := middle, 0
	for y := 0; y < grid.Y; y += (grid.Y-1)/maxEdgeBlocks + 1 {
		for x := 0; x < grid.X; x += (grid.X-1)/maxEdgeBlocks + 1 {
			corner := m.Rect.Min.Add(image.Pt(8*x, 8*y))
			percentOff := 100*absDifference(2*x+1, grid.X)/grid.X + 100*absDifference(2*y+1, grid.Y)/grid.Y
			score := edgeStrength(m, corner) * (250 - percentOff)
			if score > bestScore {
				best, bestScore = corner.Add(image.Pt(4, 4)), score
			}
		}
	}
	return best
}

// edgeStrength is how much a block's opposite halves differ in brightness.
// Noise and texture cancel out. The two directions are added, which favours a
// slanted edge: it needs coefficients all over the block.
func edgeStrength(m *image.RGBA, corner image.Point) int {
	var columns, rows [2]int
	for i := range 64 {
		c := m.RGBAAt(corner.X+i%8, corner.Y+i/8)
		luma, _, _ := color.RGBToYCbCr(c.R, c.G, c.B)
		columns[i%8/4] += int(luma)
		rows[i/32] += int(luma)
	}
	across, down := absDifference(columns[0], columns[1]), absDifference(rows[0], rows[1])
	return across + down + min(across, down)
}

func absDifference(a, b int) int { return max(a-b, b-a) }

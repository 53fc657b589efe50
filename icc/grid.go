package icc

// A gridStage interpolates in a colour lookup table, the CLUT of ICC.1 10.12.3.
type gridStage struct {
	inputs  int      // 1, 3 or 4
	points  [4]int   // along each input
	strides [4]int   // in values; the first input varies least rapidly
	values  []uint64 // up to four outputs of 16 bits each, the first lowest
}

// An edge is the way through a cell along one input. Its upper 32 bits say how
// far along it a colour lies, out of edgeLength, and its lower bits are the
// stride. So edges sort by that distance.
type edge uint64

const edgeLength = 1 << 16

func (e edge) distance() uint64 { return uint64(e >> 32) }
func (e edge) stride() int      { return int(uint32(e)) }

// descending sorts two edges. With min and max, Go would branch, and in a
// photo's noise the CPU would often guess wrong.
func descending(a, b edge) (greater, less edge) {
	swap := (a ^ b) & edge(int64(a-b)>>63)
	return a ^ swap, b ^ swap
}

func (g *gridStage) apply(colours []colour) {
	for i := range colours {
		c := &colours[i]
		var edges [4]edge
		origin := 0
		for input := range g.inputs {
			cell, t := locate(c[input], g.points[input])
			origin += cell * g.strides[input]
			edges[input] = edge(int32(mul(t, edgeLength)+0.5))<<32 | edge(g.strides[input])
		}
		if g.inputs < 4 {
			c[0], c[1], c[2], c[3] = g.tetrahedral(origin, edges[0], edges[1], edges[2])
			continue
		}
		// Linear in the first of four inputs, as Little CMS is. Inks lead to the
		// PCS, so there are three outputs.
		x0, y0, z0, _ := g.tetrahedral(origin, edges[1], edges[2], edges[3])
		x1, y1, z1, _ := g.tetrahedral(origin+g.strides[0], edges[1], edges[2], edges[3])
		t := mul(float32(int32(edges[0].distance())), 1.0/edgeLength)
		c[0], c[1], c[2] = between(x0, x1, t), between(y0, y1, t), between(z0, z1, t)
	}
}

// tetrahedral interpolates among the four corners of a cube that surround a
// colour. They lie on the path from the origin that takes the edges in the
// order of their distances, the greatest first.
func (g *gridStage) tetrahedral(origin int, a, b, c edge) (out0, out1, out2, out3 float32) {
	first, second := descending(a, b)
	second, third := descending(second, c)
	first, second = descending(first, second)

	// The weights add up to edgeLength, so two sums fit side by side in 64 bits.
	var even, odd uint64
	add := func(corner int, weight uint64) {
		const lanes = 0x0000FFFF0000FFFF
		v := g.values[corner]
		even += v & lanes * weight
		odd += v >> 16 & lanes * weight
	}
	add(origin, edgeLength-first.distance())
	add(origin+first.stride(), first.distance()-second.distance())
	add(origin+first.stride()+second.stride(), second.distance()-third.distance())
	add(origin+first.stride()+second.stride()+third.stride(), third.distance())

	unit := func(sum uint64) float32 { return mul(float32(int32(uint32(sum)>>1)), 2.0/edgeLength/0xFFFF) }
	return unit(even), unit(odd), unit(even >> 32), unit(odd >> 32)
}

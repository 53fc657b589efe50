package jpeg

import (
	"slices"

	"github.com/jpegkit/jpegkit/jfif"
)

// layOut returns the frame for a picture, with no blocks yet. It appends to components.
func (o *Options) layOut(width, height int, gray bool, components []Component) Coefficients {
	luma, chroma := o.quantTables()
	c := Coefficients{Width: width, Height: height, ColorSpace: Gray, Components: components}
	c.Components = append(c.Components, Component{H: 1, V: 1, Table: luma})
	if !gray && !o.Gray {
		c.ColorSpace = YCbCr
		c.Components[0].H, c.Components[0].V = subsamplings[o.Subsampling].h, subsamplings[o.Subsampling].v
		c.Components = append(c.Components, Component{H: 1, V: 1, Table: chroma}, Component{H: 1, V: 1, Table: chroma})
	}
	c.layOut()
	return c
}

// componentID numbers components from 1, as JFIF does. Other colour spaces have
// their letters, by which some decoders know them.
func (c *Coefficients) componentID(i int) uint8 {
	if c.ColorSpace == RGB || c.ColorSpace == CMYK {
		return c.ColorSpace.String()[i]
	}
	return uint8(i + 1)
}

// prepareMetadata checks the metadata, and readies the start and the end of the file.
func (e *encoder) prepareMetadata(space ColorSpace) error {
	m := orDefault(e.options.Metadata)
	if err := m.check(space); err != nil {
		return err
	}
	e.metadata, e.trailer = m.appendSegments(jfif.AppendMarker(e.metadata[:0], jfif.SOI), space), m.Trailer
	return nil
}

// process returns the marker that names the coding (T.81 Table B.1).
func (e *encoder) process(c *Coefficients) jfif.Marker {
	switch o := &e.options; {
	case o.Arithmetic && o.Progressive:
		return jfif.SOF10
	case o.Arithmetic:
		return jfif.SOF9
	case o.Progressive:
		return jfif.SOF2
	}
	for i := range c.Components {
		if slices.Max(c.Components[i].Table[:]) > 255 {
			return jfif.SOF1
		}
	}
	return jfif.SOF0
}

// writeHeaders writes all that precedes the first scan.
func (e *encoder) writeHeaders(c *Coefficients) error {
	frame := jfif.Frame{
		Marker: e.process(c), Precision: 8, Width: uint16(c.Width), Height: uint16(c.Height),
		Components: make([]jfif.FrameComponent, 0, 4),
	}
	tables := make([]jfif.QuantTable, 0, 4)
	for i := range c.Components {
		p := &c.Components[i]
		id := slices.IndexFunc(tables, func(t jfif.QuantTable) bool { return t.Steps == p.Table })
		if id < 0 {
			id, tables = len(tables), append(tables, jfif.QuantTable{ID: uint8(len(tables)), Steps: p.Table})
		}
		frame.Components = append(frame.Components,
			jfif.FrameComponent{ID: c.componentID(i), H: uint8(p.H), V: uint8(p.V), QuantTable: uint8(id)})
	}
	e.header = jfif.AppendQuantTables(append(e.header[:0], e.metadata...), tables...)
	e.header = jfif.AppendFrame(e.header, frame)
	if n := e.options.RestartInterval; n > 0 {
		e.header = jfif.AppendRestartInterval(e.header, uint16(n))
	}
	_, err := e.Write(e.header)
	return err
}

func (e *encoder) writeEnd() error {
	_, err := e.Write(jfif.AppendMarker(e.header[:0], jfif.EOI))
	if err == nil && len(e.trailer) > 0 {
		_, err = e.Write(e.trailer)
	}
	return err
}

package jpeg

import (
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/jfif"
)

// layOut returns the frame for a picture, with no blocks yet. It appends to components.
func (o *Options) layOut(width, height int, gray bool, components []Component) Coefficients {
	luma, chroma := o.quantTables()
	c := Coefficients{Width: width, Height: height, ColorSpace: Gray}
	c.Components = append(components, Component{H: 1, V: 1, Table: luma})
	if !gray && !o.Gray {
		c.ColorSpace = YCbCr
		c.Components[0].H, c.Components[0].V = subsamplings[o.Subsampling].h, subsamplings[o.Subsampling].v
		c.Components = append(c.Components, Component{H: 1, V: 1, Table: chroma}, Component{H: 1, V: 1, Table: chroma})
	}
	c.layOut()
	return c
}

// componentID numbers components from 1, as JFIF does.
func componentID(index int) uint8 { return uint8(index + 1) }

// writeHeaders writes all that precedes the first scan.
func (e *encoder) writeHeaders(c *Coefficients) error {
	frame := jfif.Frame{
		Marker: jfif.SOF0, Precision: 8, Width: uint16(c.Width), Height: uint16(c.Height),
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
			jfif.FrameComponent{ID: componentID(i), H: uint8(p.H), V: uint8(p.V), QuantTable: uint8(id)})
	}
	e.header = jfif.AppendQuantTables(append(e.header[:0], e.metadata...), tables...)
	e.header = jfif.AppendFrame(e.header, frame)
	if n := e.options.RestartInterval; n > 0 {
		e.header = jfif.AppendRestartInterval(e.header, uint16(n))
	}
	_, err := e.Write(e.header)
	return err
}

func scanHeader(s *entropy.Scan, components []int) jfif.Scan {
	header := jfif.Scan{Band: entropy.Band{End: 63}, Components: make([]jfif.ScanComponent, len(s.Planes))}
	for i, p := range s.Planes {
		header.Components[i] = jfif.ScanComponent{ID: componentID(components[i]), DCTable: p.DCTable, ACTable: p.ACTable}
	}
	return header
}

package gainmap

import (
	"encoding/binary"
	"math"

	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/jfif"
)

// After its identifier, ISO 21496-1's segment has the least version that can read it and the
// writer's, of 16 bits each. In a map, flags and fractions follow. All are big-endian.
const (
	versionsLen = 4

	threeChannels     = 0x80
	inBaseSpace       = 0x40
	commonDenominator = 0x08 // only libultrahdr knows it, so it is never written
)

// Mark returns the segment by which a base picture announces its map.
func Mark() jfif.Segment {
	return jfif.Segment{Marker: jfif.APP2, Payload: append([]byte(trailer.ISOGainMap), make([]byte, versionsLen)...)}
}

// eachFraction visits the values in the segment's order, for so many channels.
func (p *Parameters) eachFraction(channels int, visit func(value *float64, signed bool)) {
	visit(&p.BaseHeadroom, false)
	visit(&p.AlternateHeadroom, false)
	for i := range channels {
		c := &p.Channels[i]
		visit(&c.Min, true)
		visit(&c.Max, true)
		visit(&c.Gamma, false)
		visit(&c.BaseOffset, true)
		visit(&c.AlternateOffset, true)
	}
}

func readISO(payload []byte) (p Parameters, err error) {
	data := payload[len(trailer.ISOGainMap):]
	if len(data) <= versionsLen || binary.BigEndian.Uint16(data) != 0 {
		return p, errBroken
	}
	flags, data := data[versionsLen], data[versionsLen+1:]
	next := func() (n uint32) {
		if len(data) < 4 {
			err = errBroken
			return 0
		}
		n, data = binary.BigEndian.Uint32(data), data[4:]
		return n
	}
	denominator := next
	if flags&commonDenominator != 0 {
		common := next()
		denominator = func() uint32 { return common }
	}
	channels := 1
	if flags&threeChannels != 0 {
		channels = 3
	}
	p.eachFraction(channels, func(value *float64, signed bool) {
		numerator := next()
		*value = float64(numerator)
		if signed {
			*value = float64(int32(numerator))
		}
		*value /= float64(denominator())
	})
	for i := channels; i < len(p.Channels); i++ {
		p.Channels[i] = p.Channels[0]
	}
	p.OwnSpace = flags&inBaseSpace == 0
	return p, err
}

// ISO returns the map's segment.
func (p *Parameters) ISO() jfif.Segment {
	s, channels, flags := Mark(), len(p.sets()), byte(0)
	if channels > 1 {
		flags |= threeChannels
	}
	if !p.OwnSpace {
		flags |= inBaseSpace
	}
	s.Payload = append(s.Payload, flags)
	p.eachFraction(channels, func(value *float64, _ bool) {
		const denominator = 1 << 24 // with mostStops, a numerator has 31 bits
		s.Payload = binary.BigEndian.AppendUint32(s.Payload, uint32(int32(math.Round(*value*denominator))))
		s.Payload = binary.BigEndian.AppendUint32(s.Payload, denominator)
	})
	return s
}

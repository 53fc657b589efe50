// Package gainmap reads and writes the parameters that say what a gain map's samples mean.
//
// A gain map is a second JPEG, which a viewer stretches over the base picture. For a sample g
// from 0 to 1, the gain is 2^(Min + (Max - Min) g^(1/Gamma)), and in linear light
//
//	alternate = (base + BaseOffset) gain - AlternateOffset
//
// The parameters come in ISO 21496-1's form, in the XMP of Ultra HDR and Adobe, or in Apple's.
package gainmap

import (
	"errors"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/internal/machine/exact"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

// Parameters are those of ISO 21496-1. Gains and headrooms are in stops.
type Parameters struct {
	BaseHeadroom, AlternateHeadroom float64
	Channels                        [3]Channel
	// OwnSpace says that the gain applies in the colours that the map's profile names, and not in the base's.
	OwnSpace bool
	// Levels, unless nil, gives the sample that must stand in place of each stored one.
	Levels *[256]uint8
}

// A Channel has the parameters for red, green or blue.
type Channel struct{ Min, Max, Gamma, BaseOffset, AlternateOffset float64 }

var (
	errNone     = errors.New("it states no parameters")
	errBroken   = errors.New("its parameters cannot be read")
	errNonsense = errors.New("its parameters make no sense")
)

// Read returns the first parameters that make sense, from a map's XMP packet and its other
// segments. Apple's older maps need the base's EXIF.
func Read(packet []byte, other []jfif.Segment, baseEXIF []byte) (p Parameters, err error) {
	err = errNone
	if i := slices.IndexFunc(other, trailer.IsISOGainMap); i >= 0 {
		if p, err = checked(readISO(other[i].Payload)); err == nil {
			return p, nil
		}
	}
	switch properties := xmp.GainMapProperties(packet); {
	case properties["GainMapMax"] != nil:
		return checked(readXMP(properties))
	case isApples(properties):
		return checked(readApple(properties, baseEXIF))
	}
	return p, err
}

// mostStops is far beyond any display, and keeps every value within a fraction of 32 bits.
const mostStops = 64

func checked(p Parameters, err error) (Parameters, error) {
	if err != nil {
		return p, err
	}
	within := func(x, least float64) bool { return x >= least && x <= mostStops } // false of NaN
	ok := within(p.BaseHeadroom, 0) && within(p.AlternateHeadroom, 0) && math.Abs(p.BaseHeadroom-p.AlternateHeadroom) > 0.001
	for _, c := range p.Channels {
		ok = ok && within(c.Min, -mostStops) && within(c.Max, c.Min) && within(c.Gamma, 1.0/mostStops) &&
			within(c.BaseOffset, -mostStops) && within(c.AlternateOffset, -mostStops)
	}
	if !ok {
		return p, errNonsense
	}
	return p, nil
}

// BaseIsHDR reports whether the map leads down, to the picture for ordinary displays.
func (p *Parameters) BaseIsHDR() bool { return p.BaseHeadroom > p.AlternateHeadroom }

// sets returns the channels' parameters, only once if they are alike.
func (p *Parameters) sets() []Channel {
	if c := &p.Channels; c[0] == c[1] && c[1] == c[2] {
		return c[:1]
	}
	return p.Channels[:]
}

// Tint returns the most stops by which the channels' gains differ for a gray sample.
func (p *Parameters) Tint() (most float64) {
	for level := range 256 {
		var stops [3]float64
		for i, c := range p.Channels {
			stops[i] = c.Min + float64((c.Max-c.Min)*exact.Pow(float64(level)/255, 1/c.Gamma))
		}
		most = max(most, slices.Max(stops[:])-slices.Min(stops[:]))
	}
	return most
}

// Neutral returns each channel's sample whose gain is nearest to none.
func (p *Parameters) Neutral() (samples [3]uint8) {
	for i, c := range p.Channels {
		if c.Min < 0 && c.Max > c.Min {
			samples[i] = level(exact.Pow(min(-c.Min/(c.Max-c.Min), 1), c.Gamma))
		}
	}
	return samples
}

func level(g float64) uint8 { return uint8(math.Round(255 * g)) }

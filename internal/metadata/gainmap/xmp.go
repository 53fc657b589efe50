package gainmap

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
)

// A property of Ultra HDR's XMP has a value for all channels, or one for each.
type property struct {
	name     string
	fallback float64 // NaN if it must be stated
	values   []*float64
}

// properties pairs the names with the parameters. XMP speaks of SDR and HDR, whichever is the base.
func (p *Parameters) properties(baseIsHDR bool) []property {
	each := func(field func(*Channel) *float64) []*float64 {
		return []*float64{field(&p.Channels[0]), field(&p.Channels[1]), field(&p.Channels[2])}
	}
	sdrOffset, hdrOffset := each(func(c *Channel) *float64 { return &c.BaseOffset }), each(func(c *Channel) *float64 { return &c.AlternateOffset })
	sdrHeadroom, hdrHeadroom := &p.BaseHeadroom, &p.AlternateHeadroom
	if baseIsHDR {
		sdrOffset, hdrOffset, sdrHeadroom, hdrHeadroom = hdrOffset, sdrOffset, hdrHeadroom, sdrHeadroom
	}
	return []property{
		{"GainMapMin", 0, each(func(c *Channel) *float64 { return &c.Min })},
		{"GainMapMax", math.NaN(), each(func(c *Channel) *float64 { return &c.Max })},
		{"Gamma", 1, each(func(c *Channel) *float64 { return &c.Gamma })},
		{"OffsetSDR", 1.0 / 64, sdrOffset},
		{"OffsetHDR", 1.0 / 64, hdrOffset},
		{"HDRCapacityMin", 0, []*float64{sdrHeadroom}},
		{"HDRCapacityMax", math.NaN(), []*float64{hdrHeadroom}},
	}
}

func readXMP(stated map[string][]string) (p Parameters, err error) {
	baseIsHDR := strings.EqualFold(strings.Join(stated["BaseRenditionIsHDR"], ""), "true")
	for _, property := range p.properties(baseIsHDR) {
		texts := stated[property.name]
		if len(texts) > 1 && len(texts) != len(property.values) {
			return p, errBroken
		}
		for i, value := range property.values {
			*value = property.fallback
			if len(texts) > 0 {
				*value, err = strconv.ParseFloat(texts[i%len(texts)], 64)
			}
			if err != nil {
				return p, errBroken
			}
		}
	}
	return p, nil
}

// XMP returns the map's packet. Values are attributes wherever they can be, since simple readers know nothing else.
func (p *Parameters) XMP() []byte {
	var attributes, elements strings.Builder
	for _, property := range p.properties(p.BaseIsHDR()) {
		var items []string
		alike := true
		for _, value := range property.values {
			items = append(items, strconv.FormatFloat(*value, 'f', -1, 32))
			alike = alike && *value == *property.values[0]
		}
		if alike {
			fmt.Fprintf(&attributes, ` hdrgm:%s="%s"`, property.name, items[0])
		} else {
			fmt.Fprintf(&elements, "<hdrgm:%s><rdf:Seq><rdf:li>%s</rdf:li></rdf:Seq></hdrgm:%[1]s>", property.name, strings.Join(items, "</rdf:li><rdf:li>"))
		}
	}
	fmt.Fprintf(&attributes, ` hdrgm:BaseRenditionIsHDR="%s"`, map[bool]string{false: "False", true: "True"}[p.BaseIsHDR()])
	return xmp.GainMapPacket(attributes.String(), elements.String())
}

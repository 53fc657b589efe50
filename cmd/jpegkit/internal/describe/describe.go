// Package describe reads a JPEG file's structure, for "jpegkit info". It also
// describes files that the codec cannot decode, as far as their syntax goes.
package describe

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/quant"
)

// A Description is all that is known about a file. Its JSON keys are stable.
type Description struct {
	File        string `json:"file"`
	Bytes       int64  `json:"bytes"`
	Width       int    `json:"width"`
	Height      int    `json:"height"`
	Process     string `json:"process"`
	Coding      string `json:"coding"`
	Precision   int    `json:"precision"`
	ColorSpace  string `json:"color_space,omitempty"`
	Subsampling string `json:"subsampling,omitempty"`
	// Quality is that of the nearest Annex K tables, and QualityExact says that they are equal.
	Quality      int  `json:"quality,omitempty"`
	QualityExact bool `json:"quality_exact"`

	Components    []Component    `json:"components"`
	QuantTables   []QuantTable   `json:"quantization_tables"`
	HuffmanTables []HuffmanTable `json:"huffman_tables"`
	Scans         []Scan         `json:"scans"`
	Metadata      Metadata       `json:"metadata"`
	// UnlistedTables counts those beyond the first 1024 of each kind.
	UnlistedTables int `json:"unlisted_tables,omitempty"`

	BitsPerPixel float64 `json:"bits_per_pixel"`
	Ratio        float64 `json:"ratio"`
	// Bits is filled in by those who want it.
	Bits *metrics.Bits `json:"bits,omitempty"`

	// Problem says why the file does not decode whole.
	Problem string `json:"problem,omitempty"`
}

// A Component is a plane of the frame.
type Component struct {
	ID         int `json:"id"`
	H          int `json:"h"`
	V          int `json:"v"`
	QuantTable int `json:"quantization_table"`
}

// A QuantTable has its steps in row order.
type QuantTable struct {
	ID    int         `json:"id"`
	Steps quant.Table `json:"steps"`
}

// A HuffmanTable is summed up.
type HuffmanTable struct {
	Class    string `json:"class"`
	ID       int    `json:"id"`
	Symbols  int    `json:"symbols"`
	Standard bool   `json:"standard"`
}

// A Scan has the fields of its header, by their names in T.81.
type Scan struct {
	Components      []int `json:"components"`
	Ss              int   `json:"ss"`
	Se              int   `json:"se"`
	Ah              int   `json:"ah"`
	Al              int   `json:"al"`
	RestartInterval int   `json:"restart_interval"`
	Bytes           int64 `json:"bytes"`
	// A lossless scan has these in place of Ss and Al (T.81 H.2.2).
	Predictor      *int `json:"predictor,omitempty"`
	PointTransform *int `json:"point_transform,omitempty"`
}

// Metadata gives small items whole, and the sizes of the others.
type Metadata struct {
	Density      *Density  `json:"density,omitempty"`
	Orientation  int       `json:"orientation"`
	EXIFBytes    int       `json:"exif_bytes"`
	ICCBytes     int       `json:"icc_bytes"`
	XMPBytes     int       `json:"xmp_bytes"`
	Comments     []string  `json:"comments,omitempty"`
	Other        []Segment `json:"other,omitempty"`
	TrailerBytes int64     `json:"trailer_bytes"`
	// Profile names the colour profile, or the one that stands for a camera's mark.
	Profile string `json:"profile,omitempty"`
	// AdobeRGBMark says that EXIF names Adobe RGB, and that no profile overrides it.
	AdobeRGBMark bool `json:"adobe_rgb_mark"`
	// HDRProfile says that the profile is for PQ or HLG.
	HDRProfile bool `json:"hdr_profile"`
	// Location says that the file holds coordinates or place names, also in an embedded picture or a video.
	Location bool `json:"location"`
	GainMap  bool `json:"gain_map"`
	Video    bool `json:"video"`
	// ContentCredentials says that the file holds a C2PA manifest, or links to one. It is not verified.
	ContentCredentials bool `json:"content_credentials"`

	trailerNames string
}

// Density is JFIF's.
type Density struct {
	X    int    `json:"x"`
	Y    int    `json:"y"`
	Unit string `json:"unit"`
}

// A Segment is an APPn segment that the codec does not interpret.
type Segment struct {
	Marker string `json:"marker"`
	Name   string `json:"name"`
	Bytes  int    `json:"bytes"`
}

// File describes a file. If it has a frame header, there is a description, and
// the error is what a decoder would say.
func File(name string, file *io.SectionReader, limits *jpeg.DecodeOptions) (*Description, error) {
	d := &Description{
		File: name, Bytes: file.Size(), Metadata: Metadata{Orientation: 1},
		QuantTables: []QuantTable{}, HuffmanTables: []HuffmanTable{}, Scans: []Scan{},
	}
	d.walk(file, cmp.Or(limits.MaxScans, jpeg.DefaultMaxScans))
	check := *limits
	check.Scale = 8 // reads all the data, with little work on pixels
	_, err := jpeg.DecodeWith(fromStart(file), &check)
	if d.Process == "" {
		return nil, err
	}
	if header, headerErr := jpeg.DecodeHeader(fromStart(file), limits); headerErr == nil {
		if header.ColorSpace == 0 {
			_, err = jpeg.DecodeSamples(fromStart(file), limits) // two components make no pixels
		} else {
			d.ColorSpace = header.ColorSpace.String()
		}
		d.Metadata.fill(header.Metadata)
		d.Metadata.nameColors((*metadata.Set)(header.Metadata), frame.ColorSpace(header.ColorSpace))
		d.Metadata.survey(metadata.Set(*header.Metadata), file, cmp.Or(limits.MaxMetadata, jpeg.DefaultMaxMetadata))
	} else if err == nil {
		err = headerErr
	}
	if err != nil {
		d.Problem = err.Error()
	}
	if d.Height > 0 {
		d.BitsPerPixel = metrics.BitsPerPixel(d.Width, d.Height, d.Bytes)
		d.Ratio = metrics.CompressionRatio(d.Width, d.Height, len(d.Components), d.Bytes) * float64(d.Precision) / 8
	}
	d.Subsampling = subsampling(d.Components)
	if !d.IsLossless() {
		d.estimateQuality()
	}
	return d, err
}

// IsLossless reports whether the file has predicted samples, and no quantization.
func (d *Description) IsLossless() bool { return d.Process == "lossless" }

func fromStart(file *io.SectionReader) io.Reader { return io.NewSectionReader(file, 0, file.Size()) }

func (m *Metadata) fill(from *jpeg.Metadata) {
	m.Orientation, m.Comments = from.Orientation(), from.Comments
	m.EXIFBytes, m.ICCBytes, m.XMPBytes = len(from.EXIF), len(from.ICC), len(from.XMP)
	if d := from.Density; d != (jfif.Density{}) {
		m.Density = &Density{int(d.X), int(d.Y), []string{"aspect", "inch", "cm"}[d.Unit]}
	}
	for _, s := range from.Other {
		name, _, _ := strings.Cut(string(s.Payload[:min(len(s.Payload), 40)]), "\x00")
		m.Other = append(m.Other, Segment{s.Marker.String(), name, len(s.Payload)})
	}
}

func (m *Metadata) nameColors(set *metadata.Set, space frame.ColorSpace) {
	profile := set.Profile(space)
	if p, err := icc.Parse(profile); err == nil {
		m.Profile = p.Description
	}
	transform, _ := set.ToSRGB(space) // a profile that cannot be applied is no fault of the file
	m.AdobeRGBMark, m.HDRProfile = profile != nil && set.ICC == nil, transform != nil && transform.HDR()
}

// survey notes a location, credentials, and what follows EOI as far as the limit allows.
func (m *Metadata) survey(set metadata.Set, file *io.SectionReader, limit int) {
	set.Trailer = make([]byte, min(m.TrailerBytes, int64(limit)))
	n, _ := file.ReadAt(set.Trailer, file.Size()-m.TrailerBytes) // what was read is described
	set.Trailer = set.Trailer[:n]
	parts := set.TrailerParts()
	m.Location, m.trailerNames = set.HasLocation(), trailer.Names(parts)
	m.ContentCredentials = metadata.Signed(set)
	m.GainMap, m.Video = trailer.Has(parts, trailer.GainMap), trailer.Has(parts, trailer.Video)
}

// subsampling gives the usual name of a layout, or else its factors.
func subsampling(c []Component) string {
	if len(c) == 1 {
		return ""
	}
	if len(c) == 3 && hasWholeRatios(c[0], c[1], c[2]) {
		names := map[[2]int]string{{1, 1}: "4:4:4", {2, 1}: "4:2:2", {1, 2}: "4:4:0", {2, 2}: "4:2:0", {4, 1}: "4:1:1", {4, 2}: "4:1:0"}
		if name, ok := names[[2]int{c[0].H / c[1].H, c[0].V / c[1].V}]; ok {
			return name
		}
	}
	var factors []string
	for _, c := range c {
		factors = append(factors, fmt.Sprintf("%dx%d", c.H, c.V))
	}
	return strings.Join(factors, ",")
}

// estimateQuality finds the Annex K luminance table whose steps are nearest, by
// ratio, to the first component's.
func (d *Description) estimateQuality() {
	steps := func(component int) (t quant.Table, ok bool) {
		i := slices.IndexFunc(d.QuantTables, func(t QuantTable) bool { return t.ID == d.Components[component].QuantTable })
		if i < 0 {
			return t, false
		}
		return d.QuantTables[i].Steps, true
	}
	luma, ok := steps(0)
	best := 0.0
	for quality := 100; ok && quality >= 1; quality-- {
		distance := 0.0
		for i, step := range quant.Luma(quality) {
			a, b := float64(step), float64(max(luma[i], 1))
			distance += max(a/b, b/a)
		}
		if d.Quality == 0 || distance < best {
			d.Quality, best = quality, distance
		}
	}
	d.QualityExact = ok
	for i := range d.Components {
		t, _ := steps(i)
		isLuma, isChroma := t == quant.Luma(d.Quality), i > 0 && t == quant.Chroma(d.Quality)
		d.QualityExact = d.QualityExact && (isLuma || isChroma)
	}
}

// hasWholeRatios reports whether both chroma components have the same sampling
// factors (T.81 A.1.1), and these divide the luminance's.
func hasWholeRatios(y, cb, cr Component) bool {
	alike := cb.H == cr.H && cb.V == cr.V
	return alike && y.H%cb.H == 0 && y.V%cb.V == 0
}

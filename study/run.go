package study

import (
	"cmp"
	"errors"
	"image"
)

// Options are the parameters of [Run]. Each that is nil takes the textbook's values.
type Options struct {
	// R lists the tables for Components: 0 to 10.
	R []int
	// ACShareR lists those for ACShares: 1, 4, ... 58.
	ACShareR []int
	// Matrices are for Estimate: blocks of 8 and of 12, with R 2 and Delta 1.
	Matrices []Matrices
	// Masks are shown one by one: threshold 10 on blocks of 8, threshold 80 on
	// blocks of 64, and zone 30 on blocks of 128.
	Masks []Mask
	// Thresholds and Zones are the points of two curves, on blocks of CurveBlock,
	// which is 8 if it is 0.
	CurveBlock int
	Thresholds []float64
	Zones      []int
	// Block is a pixel of the block that Compaction shows: the middle one.
	Block *image.Point
	// Data is for Code: the samples of Y.
	Data []byte
	// Progress is called after each experiment, with the number that there are.
	Progress func(of int)
}

// A Result holds all experiments on one picture.
type Result struct {
	Width  int `json:"width"`
	Height int `json:"height"`

	Components     []Component    `json:"components"`
	ACShares       []ACShare      `json:"ac_shares"`
	Estimates      []Estimate     `json:"estimates"`
	Masks          []Masked       `json:"masks"`
	ThresholdCurve []Masked       `json:"threshold_curve"`
	ZoneCurve      []Masked       `json:"zone_curve"`
	Compaction     *Compaction    `json:"compaction"`
	Planes         [3]*image.Gray `json:"-"`
	Studio         *Studio        `json:"studio"`
	Coding         *Coding        `json:"coding"`

	// Skipped says which of the textbook's blocks did not fit into the picture.
	Skipped []string `json:"skipped,omitempty"`
}

func series(first, step, last int) (values []int) {
	for v := first; v <= last; v += step {
		values = append(values, v)
	}
	return values
}

func or[T byte | int | float64 | Matrices | Mask](given []T, textbook ...T) []T {
	if given != nil {
		return given
	}
	return textbook
}

// curves returns the masks for both curves.
func (o *Options) curves() (thresholds, zones []Mask) {
	n := cmp.Or(o.CurveBlock, 8)
	for _, p := range or(o.Thresholds, 1, 2, 5, 10, 20, 40, 60, 80, 120, 160) {
		thresholds = append(thresholds, Mask{Block: n, Threshold: p})
	}
	step := max(min(n, 512)/8, 1)
	for _, m := range or(o.Zones, series(step, step, min(n, 512))...) {
		zones = append(zones, Mask{Block: n, Zone: m})
	}
	return thresholds, zones
}

// Validate returns an error that matches [ErrParameter] if no picture could make the options work.
func (o *Options) Validate() (err error) {
	for _, r := range append(o.R[:len(o.R):len(o.R)], o.ACShareR...) {
		err = cmp.Or(err, inRange("R", r, 0, MaxR))
	}
	for _, m := range o.Matrices {
		_, invalid := m.Filled()
		err = cmp.Or(err, invalid)
	}
	thresholds, zones := o.curves()
	for _, m := range append(append(thresholds, zones...), o.Masks...) {
		err = cmp.Or(err, m.validate())
	}
	return err
}

// Run does all the experiments. The picture must be at least 8x8, and hold any
// blocks that the options ask for.
func Run(m image.Image, o *Options) (*Result, error) {
	if o == nil {
		o = new(Options)
	}
	p, err := NewPicture(m)
	if err = cmp.Or(o.Validate(), err); err != nil {
		return nil, err
	}
	size := p.rgba.Rect.Size()
	r := &Result{Width: size.X, Height: size.Y, Planes: p.Planes(), Estimates: []Estimate{}, Masks: []Masked{}}
	skippable := func(err error, chosen bool) error {
		if chosen || !errors.Is(err, ErrTooSmall) {
			return err
		}
		r.Skipped = append(r.Skipped, err.Error())
		return nil
	}
	thresholds, zones := o.curves()
	middle := size.Div(2)
	experiments := []func(){
		func() { r.Components, err = p.Components(or(o.R, series(0, 1, 10)...)) },
		func() { r.ACShares, err = p.ACShares(or(o.ACShareR, series(1, 3, 58)...)) },
		func() { r.ThresholdCurve, err = p.Mask(thresholds...) },
		func() { r.ZoneCurve, err = p.Mask(zones...) },
		func() { r.Compaction, err = p.Compaction(*cmp.Or(o.Block, &middle)) },
		func() { r.Studio = p.Studio() },
		func() { r.Coding, err = Code(or(o.Data, r.Planes[0].Pix...)) },
	}
	for _, matrices := range or(o.Matrices, Matrices{Block: 8, R: 2, Delta: 1}, Matrices{Block: 12, R: 2, Delta: 1}) {
		experiments = append(experiments, func() {
			e, failure := p.Estimate(matrices)
			if err = skippable(failure, o.Matrices != nil); failure == nil {
				r.Estimates = append(r.Estimates, e)
			}
		})
	}
	for _, mask := range or(o.Masks, Mask{Block: 8, Threshold: 10}, Mask{Block: 64, Threshold: 80}, Mask{Block: 128, Zone: 30}) {
		experiments = append(experiments, func() {
			masked, failure := p.Mask(mask)
			r.Masks, err = append(r.Masks, masked...), skippable(failure, o.Masks != nil)
		})
	}
	for _, experiment := range experiments {
		if experiment(); err != nil {
			return nil, err
		}
		if o.Progress != nil {
			o.Progress(len(experiments))
		}
	}
	return r, nil
}

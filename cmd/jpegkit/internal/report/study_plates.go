package report

import (
	"fmt"
	"image"

	"github.com/jpegkit/jpegkit/study"
)

// plates are one picture's illustrations, already compressed.
type plates struct {
	planes, estimates, studio []plate
	quantized                 [3][]plate
	masks                     [][]plate
}

// Add takes a picture's results. It lets go of their images, which are large,
// after making plates of them if a page is wanted.
func (s *Study) Add(name string, original image.Image, r *study.Result, illustrated bool) {
	m := Studied{Name: name, Result: r}
	if whole, ok := original.(croppable); illustrated {
		if !ok {
			whole = r.Planes[0]
		}
		m.plates = illustrate(whole, r)
	}
	s.Images = append(s.Images, m)

	r.Planes, r.Studio.Misread, r.Studio.Restored = [3]*image.Gray{}, nil, nil
	for _, c := range r.Components {
		for i := range c.Steps {
			c.Steps[i].Restored = nil
		}
	}
	for i := range r.Estimates {
		r.Estimates[i].Restored = nil
	}
	for _, masks := range [][]study.Masked{r.Masks, r.ThresholdCurve, r.ZoneCurve} {
		for i, m := range masks {
			masks[i] = study.Masked{Mask: m.Mask, ErrorStats: m.ErrorStats, Edges: m.Edges, Ratio: m.Ratio}
		}
	}
}

// shownSteps picks R = 1, 5 and 10 from the textbook's range, and their likes from another.
func shownSteps(steps []study.Step) []study.Step {
	if n := len(steps); n > 3 {
		return []study.Step{steps[1], steps[n/2], steps[n-1]}
	}
	return steps
}

// busiest returns the middle of the detail that has the most to lose: strong
// edges, but also smooth parts beside them, where ringing and blocks show.
func busiest(luma *image.Gray) (at image.Point) {
	size, best := luma.Rect.Size(), -1
	for top := 0; top == 0 || top+detailHeight <= size.Y; top += detailHeight / 2 {
		for left := 0; left == 0 || left+detailWidth <= size.X; left += detailWidth / 3 {
			strong, smooth := 0, 0
			for y := top + 1; y < min(top+detailHeight, size.Y); y++ {
				for i := y*luma.Stride + left + 1; i < y*luma.Stride+min(left+detailWidth, size.X); i++ {
					across, down := int(luma.Pix[i])-int(luma.Pix[i-1]), int(luma.Pix[i])-int(luma.Pix[i-luma.Stride])
					if gradient := across*across + down*down; gradient > 400 {
						strong++
					} else if gradient < 25 {
						smooth++
					}
				}
			}
			if strong*smooth > best {
				at, best = image.Pt(left+detailWidth/2, top+detailHeight/2), strong*smooth
			}
		}
	}
	return at
}

func illustrate(original croppable, r *study.Result) (p plates) {
	at := busiest(r.Planes[0])
	first := plateOf("Original", original, at)
	p.planes = []plate{first}
	for i, c := range r.Components {
		plane := plateOf(c.Name, r.Planes[i], at)
		p.planes = append(p.planes, plane)
		plane.Label += ", original"
		p.quantized[i] = []plate{plane}
		for _, s := range shownSteps(c.Steps) {
			label := fmt.Sprintf("R = %d: %s dB, ratio %s", s.R, fixed(s.PSNR, 1), fixed(s.Ratio, 1))
			p.quantized[i] = append(p.quantized[i], plateOf(label, s.Restored, at))
		}
	}
	p.estimates = []plate{first}
	for _, e := range r.Estimates {
		label := fmt.Sprintf("Blocks of %d: %s dB, ratio %s", e.Block, fixed(e.PSNR, 1), fixed(e.Ratio, 1))
		p.estimates = append(p.estimates, plateOf(label, e.Restored, at))
	}
	for _, m := range r.Masks {
		// A block's spectrum is brightest in its top left corner.
		corner := at.Div(m.Block).Mul(m.Block).Add(image.Pt(detailWidth/2, detailHeight/2))
		p.masks = append(p.masks, []plate{
			plateOf("Before", m.Before, at), plateOf("After: RMS error "+fixed(m.RMS, 1), m.After, at),
			plateOf("Log spectrum before", m.SpectrumBefore, corner), plateOf("Log spectrum after: ratio "+fixed(m.Ratio, 1), m.SpectrumAfter, corner),
		})
	}
	p.studio = []plate{
		first, plateOf("Through the studio range: "+fixed(r.Studio.StudioPSNR, 1)+" dB", r.Studio.Restored, at),
		plateOf("Studio range misread as full: "+fixed(r.Studio.MisreadPSNR, 1)+" dB", r.Studio.Misread, at),
	}
	return p
}

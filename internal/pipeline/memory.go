package pipeline

import (
	"image"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/jpeg"
)

// spareMemory refuses work that needs more than MaxMemory, and returns what it leaves. That is 0 if there is no limit.
func (p *Photo) spareMemory(estimate func() int64) (int64, error) {
	limit := p.options.MaxMemory
	if limit == 0 {
		return 0, nil
	}
	needed := estimate()
	if needed > limit {
		return 0, fault.Limit("the work would take %d bytes, over the limit of %d (MaxMemory)", needed, limit)
	}
	return max(limit-needed, 1), nil
}

// checkMemory is spareMemory for some passes. It leaves out the coefficients or samples of a
// whole JPEG, since only its decoder finds out whether they must be held. They get what is spare.
func (p *Photo) checkMemory(jobs []job, passes []pass) (spare int64, err error) {
	return p.spareMemory(func() (bytes int64) {
		for i := range passes {
			if p.other != nil {
				bytes += p.other.Memory(passes[i].formatOptions())
			}
			bytes += 8 * area(passes[i].canvas)
		}
		for i := range jobs {
			bytes += jobs[i].encodingMemory()
		}
		return bytes
	})
}

func (j *job) encodingMemory() int64 {
	switch o := j.options; {
	case o == nil:
		return 0
	case o.Score != 0:
		return 160 * area(j.canvas)
	case o.Encoding.Tune != jpeg.TuneNone || o.Encoding.MaxBytes != 0:
		return 32 * area(j.canvas)
	}
	return 8 * area(j.canvas)
}

func area(size image.Point) int64 { return int64(size.X) * int64(size.Y) }

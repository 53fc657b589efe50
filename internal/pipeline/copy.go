package pipeline

import (
	"context"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Copy returns a JPEG with the same coefficients, and with what is to be kept. Its Data must not be written to.
func (p *Photo) Copy(ctx context.Context, keep Keep, smallest bool, workers int) (Result, error) {
	o := rewrite.CopyOptions{Keep: keep, Smallest: smallest, Limits: p.options.Limits()}
	o.Limits.Workers = workers
	switch err := checkContext(ctx); {
	case err != nil:
		return Result{}, err
	case workers < 0:
		return Result{}, fault.Options("the number of workers, %d, is negative", workers)
	case !p.IsJPEG():
		return Result{}, jpeg.UnsupportedError("only a JPEG can be copied without loss; encode this picture")
	}
	if b := p.newBudget(); b != nil && !b.take(rewrite.CopyMemory(p.file, p.size, o)+p.size-int64(len(p.data))) {
		return Result{}, b.err()
	}
	file, err := p.bytes(0, p.size)
	if err != nil {
		return Result{}, err
	}
	result := Result{Size: p.Size()}
	result.Data, result.Remarks, result.Damage = rewrite.Copy(ctx, file, o)
	if result.Data == nil {
		return Result{}, result.Damage
	}
	if smallest && !p.Header.Lossless() {
		NoteCompatibility(&result.Remarks, result.Size, false, p.Precision)
	}
	if p.quantization != nil {
		result.Quality = float64(p.quantization.Quality())
	}
	return result, nil
}

package cli

import (
	"strings"

	"github.com/jpegkit/jpegkit/internal/pipeline"
	"github.com/jpegkit/jpegkit/jpeg"
)

// codingFlags can conflict. Each comes with what takes it back.
var codingFlags = []struct {
	name string
	undo func(*pipeline.Options)
}{
	{"keep-quality", func(o *pipeline.Options) { o.KeepQuality = false }},
	{"lossless", func(o *pipeline.Options) { o.Encoding.Lossless = false }},
	{"gray", func(o *pipeline.Options) { o.Encoding.Gray = false }},
	{"precision", func(o *pipeline.Options) { o.Encoding.Precision = 0 }},
	{"quality", func(o *pipeline.Options) { o.Encoding.Quality = 0 }},
	{"max-bytes", func(o *pipeline.Options) { o.Encoding.MaxBytes = 0 }},
	{"linear-table", func(o *pipeline.Options) { o.Encoding.LumaTable, o.Encoding.ChromaTable = nil, nil }},
	{"tables", func(o *pipeline.Options) { o.Encoding.LumaTable, o.Encoding.ChromaTable = nil, nil }},
	{"target-score", func(o *pipeline.Options) { o.Score = 0 }},
	{"subsampling", func(o *pipeline.Options) { o.Encoding.Subsampling = jpeg.SubsampleAuto }},
	{"color-space", func(o *pipeline.Options) { o.Encoding.ColorSpace = 0 }},
	{"tune", func(o *pipeline.Options) { o.Encoding.Tune = jpeg.TuneNone }},
	{"progressive", func(o *pipeline.Options) { o.Encoding.Progressive = false }},
	{"predictor", func(o *pipeline.Options) { o.Encoding.Predictor = 0 }},
	{"point-transform", func(o *pipeline.Options) { o.Encoding.PointTransform = 0 }},
}

// checkConflicts has the library judge the options. To name the flags that are
// to blame, it takes back each one without which the verdict stays the same.
func (e *encoder) checkConflicts() error {
	o := e.options
	verdict := o.Check()
	if verdict == nil {
		return nil
	}
	var blamed []string
	for _, flag := range codingFlags {
		without := o
		flag.undo(&without)
		switch f, err := e.cmd.Flag(flag.name), without.Check(); {
		case !f.Changed:
		case err != nil && err.Error() == verdict.Error():
			o = without
		case flag.name == "precision" || flag.name == "color-space": // only some values conflict
			blamed = append(blamed, "--"+flag.name+" "+f.Value.String())
		default:
			blamed = append(blamed, "--"+flag.name)
		}
	}
	flags, reason := strings.Join(blamed, " and "), strings.TrimPrefix(verdict.Error(), jpeg.ErrOptions.Error()+": ")
	o.Encoding.Lossless = true
	if len(blamed) == 1 && o.Check() == nil {
		return usagef("%s needs --lossless: %s", flags, reason)
	}
	return usagef("%s cannot be used together: %s", flags, reason)
}

package transform_test

import (
	"bytes"
	"context"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
)

var cancellableCodings = map[string]jpeg.Options{
	"baseline":    {Workers: 1},
	"progressive": {Workers: 1, Progressive: true},
	"arithmetic":  {Workers: 1, Arithmetic: true},
}

func TestRewriteContextStopsAtAnyCheckAndWritesNothing(t *testing.T) {
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, testpic.Scene(160, 96), nil))
	for _, coding := range cancellableCodings {
		o := &transform.Options{Edit: transform.Edit{Rotate: 90}, Coding: coding}
		testenv.Cancellable(t, 160/8, func(ctx context.Context) error {
			var out bytes.Buffer
			_, err := transform.RewriteContext(ctx, &out, bytes.NewReader(file.Bytes()), o)
			require.Equal(t, err == nil, out.Len() > 0)
			return err
		})
	}
}

func BenchmarkRewriteContextGap(b *testing.B) {
	photo := testenv.ReadFile(b, testenv.Corpus(b, "camera/pixel-6-pro-a.jpg")[0])
	for name, coding := range cancellableCodings {
		b.Run(name, func(b *testing.B) {
			o := &transform.Options{Edit: transform.Edit{Rotate: 90, Trim: true}, Coding: coding}
			testenv.ReportLongestGap(b, func(ctx context.Context) error {
				_, err := transform.RewriteContext(ctx, io.Discard, bytes.NewReader(photo), o)
				return err
			})
		})
	}
}

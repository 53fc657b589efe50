package browsertest

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

// wholeText returns the section's text without commas, once it has an element.
func (p *tab) wholeText(selector string) string {
	p.MustElement("#whole").MustScrollIntoView()
	p.MustElement("#whole " + selector)
	return strings.ReplaceAll(p.text("#whole"), ",", "")
}

func (p *tab) screenshotWhole(name string) {
	folder := os.Getenv("JPEGKIT_SCREENSHOTS")
	if folder == "" {
		return
	}
	for width, theme := range map[int]string{375: "dark", 1400: "light"} {
		features := []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: theme}}
		require.NoError(p.t, proto.EmulationSetEmulatedMedia{Features: features}.Call(p))
		p.MustSetViewport(width, 900, 1, false).MustEval(`() => document.getElementById("whole").scrollIntoView()`)
		p.settle().MustScreenshot(filepath.Join(folder, fmt.Sprintf("whole-%s-%d.png", name, width)))
	}
}

func TestWholePicture(t *testing.T) {
	p := openLab(t)
	encode := func(o *jpeg.Options) []byte {
		var file bytes.Buffer
		o.Subsampling = jpeg.Subsample420
		require.NoError(t, jpeg.Encode(&file, sample.Picture(), o))
		return file.Bytes()
	}
	require.Regexp(t, `(?s)320 × 240 values.*160 × 120 values.*160 × 120 values`, p.wholeText("canvas"))
	p.screenshotWhole("planes")

	p.MustElement(`#whole [value="block-bits"]`).MustClick()
	bits, err := metrics.CountBits(encode(&jpeg.Options{}), nil)
	require.NoError(t, err)
	for _, component := range bits.Components {
		require.Contains(t, p.wholeText("output"), fmt.Sprintf("%s: %d bits", component.Name, component.Total()))
	}
	left := func() string { return p.MustEval(`() => document.querySelector(".whole-chooser i").style.left`).Str() }
	p.MustElement("#whole canvas").MustClick()
	middle := left()
	require.Contains(t, []string{"47.5%", "50%"}, middle)
	p.MustElement("#whole canvas").MustType(input.ArrowRight)
	require.NotEqual(t, middle, left())
	p.screenshotWhole("bits")

	p.MustElement(`#whole [value="scans"]`).MustClick()
	require.Contains(t, p.wholeText("li"), "1. Y Cb Cr: each block's average (DC)")
	p.screenshotWhole("scans")
	p.MustElement("#whole-scans").MustType(input.End)
	require.Contains(t, p.wholeText("li"), fmt.Sprintf("%d B so far 100%%", len(encode(&jpeg.Options{Progressive: true}))))

	// The quality changes while the first comparison is under way.
	require.Equal(t, "Working…", p.MustEval(`() => {
		document.querySelector('#whole [value="tuning"]').click();
		const quality = document.getElementById("quality");
		quality.value = 40;
		quality.dispatchEvent(new Event("input"));
		return document.getElementById("whole-status").textContent;
	}`).Str())
	tuned := encode(&jpeg.Options{Quality: 40, Tune: jpeg.TunePerceptual})
	require.Contains(t, p.wholeText("canvas"), fmt.Sprintf("Tuned for the eye: %d B", len(tuned)))
	detail := func() string {
		return p.MustEval(`() => document.querySelector(".whole-tuning .whole-sharp").toDataURL()`).Str()
	}
	before := detail()
	p.MustElement("#whole canvas").MustType(input.ArrowUp)
	require.NotEqual(t, before, detail())
	p.screenshotWhole("tuning")
	require.Empty(t, p.errors())
}

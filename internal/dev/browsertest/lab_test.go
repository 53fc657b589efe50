package browsertest

import (
	"bytes"
	"fmt"
	"image/png"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/quant"
	"github.com/jpegkit/jpegkit/study"
)

const name = "<img src=x onerror=alert(1)> it's.png"

var picture = testpic.Scene(400, 300)

func withPicture(t *testing.T) *tab {
	p := openLab(t)
	require.Equal(t, "sample.bmp · 320×240", p.text("#name"))
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, picture))
	p.upload(name, file.Bytes())
	require.Equal(t, name+" · 400×300", p.text("#name"))
	return p
}

// requireShows compares the page with what the library makes of the options, and returns that file.
func (p *tab) requireShows(o *jpeg.Options) []byte {
	var file bytes.Buffer
	require.NoError(p.t, jpeg.Encode(&file, picture, o))
	decoded, err := jpeg.DecodeWith(bytes.NewReader(file.Bytes()), &jpeg.DecodeOptions{RGBA: true, Restore: p.MustElement("#restore").MustProperty("checked").Bool()})
	require.NoError(p.t, err)
	score, err := metrics.SSIMULACRA2(picture, decoded)
	require.NoError(p.t, err)
	require.Equal(p.t,
		fmt.Sprintf("%d B %.2f %.2f %.1f", file.Len(), 400*300*3/float64(file.Len()), testpic.PSNR(picture, decoded), score),
		strings.Join([]string{strings.ReplaceAll(p.text("#bytes"), ",", ""), p.text("#ratio"), p.text("#psnr"), p.text("#score")}, " "))
	require.Equal(p.t, fmt.Sprint(picture.At(150, 99), decoded.At(251, 199)), p.pixel(-50, -51)+" "+p.pixel(51, 49), "before on the left, after on the right")
	return file.Bytes()
}

func TestRealJPEG(t *testing.T) {
	p := withPicture(t)
	p.requireShows(nil)
	for range 2 { // on, and off again
		p.MustElement("#restore").MustClick()
		p.requireShows(nil)
	}

	p.MustElement("#quality").MustType(input.Home, input.PageUp, input.PageUp, input.ArrowRight)
	p.MustElement("#subsampling").MustSelect("4:2:2")
	p.MustElement("#coder").MustSelect("Arithmetic")
	quality := p.MustElement("#quality").MustProperty("valueAsNumber").Int()
	require.InDelta(t, 22, quality, 2)
	p.requireShows(&jpeg.Options{Quality: quality, Subsampling: jpeg.Subsample422, Arithmetic: true})

	p.MustElement("#coder").MustSelect("Optimal")
	p.typeInto("#real-tables input:nth-child(2)", "3")
	luma, chroma := quant.Luma(quality), quant.Chroma(quality)
	luma[1] = 3
	o := &jpeg.Options{LumaTable: &luma, ChromaTable: &chroma, Subsampling: jpeg.Subsample422, Optimize: true}
	p.typeInto("#real-tables input:nth-child(3)", "256")
	require.Contains(t, p.text("#real-tables .message"), "row 0, column 2 needs a whole number from 1 to 255")
	want := p.requireShows(o)
	bits, err := metrics.CountBits(want, nil)
	require.NoError(t, err)
	require.Contains(t, p.text("#shares .share"), fmt.Sprintf("%.1f%%", 100*float64(bits.Components[0].Total())/float64(bits.Total)))

	// The picture is shown at 100%, round the canvas's middle.
	box := p.MustElement("#canvas").MustScrollIntoView().MustShape().Box()
	p.Mouse.MustMoveTo(box.X+box.Width/2+44, box.Y+box.Height/2+22).MustClick(proto.InputMouseButtonLeft)
	c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(want), nil)
	require.NoError(t, err)
	require.Equal(t, "8×8 pixels at (240, 168)", p.text("#where"))
	require.Equal(t, fmt.Sprint(c.Components[0].Row(21)[30]), p.numbers("#quantized"))
	p.Keyboard.MustType(input.ArrowDown)
	require.Equal(t, fmt.Sprint(c.Components[0].Row(22)[30]), p.numbers("#quantized"))

	downloaded := p.Browser().MustWaitDownload()
	p.MustElement("#download").MustType(input.Enter)
	require.Equal(t, want, downloaded())

	command := exec.Command("sh", "-c", p.text("#command"))
	command.Dir, command.Env = p.folder, []string{"PATH=" + p.folder}
	require.NoError(t, command.Run())
	require.Equal(t, want, testenv.ReadFile(t, filepath.Join(p.folder, strings.Replace(name, ".png", "-lab.jpg", 1))))
	require.Empty(t, p.errors())

	p.upload("notes.txt", []byte("hello"))
	require.Contains(t, p.text("#file-message"), "notes.txt: unknown format")
	p.requireShows(o)
	require.Len(t, p.errors(), 1, "the browser logs the refused upload, which shows that errors are seen")
}

func TestTextbook(t *testing.T) {
	p := withPicture(t)
	p.MustElement("input[name=mode]").MustType(input.ArrowRight)
	p.MustElement("#block").MustSelect("12 × 12")
	p.MustElement("#r").MustType(input.End)
	p.typeInto("#delta", "4")
	p.typeInto("#textbook-tables input:nth-child(2)", "0")
	p.typeInto("#textbook-tables input:nth-child(3)", "x")
	p.typeInto("#delta", "1.5")

	matrices, err := study.Matrices{Block: 12, R: 25, Delta: 4}.Filled()
	require.NoError(t, err)
	for i := range matrices.Luma {
		matrices.Luma[i], matrices.Chroma[i] = min(matrices.Luma[i], study.MaxStep), min(matrices.Chroma[i], study.MaxStep)
	}
	matrices.Luma[1] = 0
	prepared, err := study.NewPicture(picture)
	require.NoError(t, err)
	want, err := prepared.Estimate(matrices)
	require.NoError(t, err)
	require.Equal(t, fmt.Sprintf("%.2f %.2f %v", want.Ratio, want.PSNR, want.Restored.At(251, 199)), p.text("#ratio")+" "+p.text("#psnr")+" "+p.pixel(51, 49))
	require.Equal(t, fmt.Sprint(matrices.Luma), p.numbers("#steps"))
	require.Contains(t, p.text("#delta-message"), "still 4")

	p.MustElement("input[value=errors]").MustClick()
	a, b := picture.RGBAAt(251, 199), want.Restored.RGBAAt(251, 199)
	heat := 24 * int(max(max(a.R, b.R)-min(a.R, b.R), max(a.G, b.G)-min(a.G, b.G), max(a.B, b.B)-min(a.B, b.B)))
	require.Equal(t, fmt.Sprintf("{%d %d %d 255}", min(heat, 255), min(max(heat-255, 0), 255), min(max(heat-510, 0), 255)), p.pixel(51, 49))
	require.Empty(t, p.errors())
}

func TestASlowAnswerNeverWinsAndANarrowWindowFits(t *testing.T) {
	p := openLab(t)
	p.screenshot("real")
	p.MustEval(`async () => {
		const original = window.fetch, slider = document.getElementById("quality");
		window.fetch = async (path, request) => {
			const response = await original(path, request);
			if (request.body.includes('"quality":10,')) await new Promise(done => setTimeout(done, 300));
			return response;
		};
		for (const [quality, pause] of [[10, 350], [10, 0], [90, 700]]) {
			slider.value = quality;
			slider.dispatchEvent(new Event("input"));
			await new Promise(done => setTimeout(done, pause));
		}
	}`)
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, sample.Picture(), &jpeg.Options{Quality: 90}))
	require.Equal(t, fmt.Sprint(file.Len(), " B"), strings.ReplaceAll(p.text("#bytes"), ",", ""))
	steps := quant.Luma(90)
	require.Equal(t, fmt.Sprint(steps), p.numbers("#steps"))

	p.MustElement("input[value=textbook]").MustClick()
	p.MustElement("#block").MustSelect("12 × 12")
	p.MustElement("#canvas").MustType(input.Equal, input.Equal, input.Equal)
	require.Equal(t, "600%", p.text("#zoom"))
	p.MustElement("input[value=errors]").MustClick()
	p.screenshot("textbook")
	p.MustSetViewport(360, 700, 1, false)
	require.LessOrEqual(t, p.settle().MustEval("() => document.documentElement.scrollWidth").Int(), 360)
	p.screenshot("narrow")
	require.Empty(t, p.errors())
}

// BenchmarkSliderOnKodak times from a move of the slider to the frame that shows it.
func BenchmarkSliderOnKodak(b *testing.B) {
	p := openLab(b, testenv.Corpus(b, "kodak/kodim13.png")[0])
	for mode, slider := range map[string]string{"real": "quality", "textbook": "r"} {
		b.Run(mode, func(b *testing.B) {
			p.MustElement("input[value=" + mode + "]").MustClick()
			total := 0.0
			for i := 0; b.Loop(); i++ {
				total += p.settle().MustEval(`(id, part) => new Promise(done => {
					const slider = document.getElementById(id), start = performance.now();
					const shown = new MutationObserver(() => { shown.disconnect(); requestAnimationFrame(() => done(performance.now() - start)); });
					shown.observe(document.getElementById("psnr"), {childList: true});
					slider.value = part * slider.max;
					slider.dispatchEvent(new Event("input"));
				})`, slider, float64(1+i%9)/10).Num()
			}
			b.ReportMetric(total/float64(b.N), "ms/move")
		})
	}
}

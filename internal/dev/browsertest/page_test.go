package browsertest

import (
	"bytes"
	"image/png"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

func TestTermsExperimentsAndTuning(t *testing.T) {
	p := withPicture(t)
	require.Empty(t, p.MustEval(`() => [...document.querySelectorAll("[data-term]:not([aria-description])")].map(b => b.dataset.term).join()`).Str())
	p.MustElement("[data-term=PSNR]").MustType(input.Enter)
	require.Contains(t, p.text("#meaning"), "decibels")
	p.Keyboard.MustType(input.Escape)
	require.False(t, p.MustElement("#meaning").MustVisible())

	try := func(name string) { p.MustElementR("#experiments button", name).MustClick() }
	try("Ringing")
	require.Contains(t, p.text("#command"), "-q 20 --subsampling 444")
	try("Colour bleeding")
	require.Contains(t, p.text("#command"), "--tables - --subsampling 411")
	try("DC alone")
	require.Equal(t, p.pixel(48, 50), p.pixel(55, 57), "a block is flat")
	try("Blocking")
	p.requireShows(&jpeg.Options{Quality: 5})
	require.Contains(t, p.text("#score-verdict"), "poor")
	require.Contains(t, p.text("#look"), "squares")
	try("Usual")
	p.requireShows(nil)

	// This request gets no answer, so the page goes on only if it is aborted.
	p.MustEval(`() => {
		const original = window.fetch;
		window.fetch = (path, request) => request.body.includes('"tune":"perceptual"') && path.endsWith("/preview")
			? new Promise((_, fail) => request.signal.addEventListener("abort", fail)) : original(path, request);
	}`)
	p.MustElement("#tune").MustSelect("For the eye")
	require.True(t, p.MustElement("#working").MustVisible())
	p.MustElement("#tune").MustSelect("For PSNR")
	p.requireShows(&jpeg.Options{Quality: 75, Subsampling: jpeg.Subsample420, Tune: jpeg.TunePSNR})
	require.False(t, p.MustElement("#working").MustVisible())
	require.Empty(t, p.text("#preview-message"))

	for _, scheme := range []string{"light", "dark"} {
		media := proto.EmulationSetEmulatedMedia{Features: []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
		require.NoError(t, media.Call(p))
		p.MustSetViewport(1400, 900, 1, false)
		p.screenshot("page-wide-" + scheme)
		p.MustSetViewport(375, 700, 1, false)
		p.screenshot("page-narrow-" + scheme)
	}
	require.Equal(t, "rgb(17, 21, 26)", p.MustEval(`() => getComputedStyle(document.body).backgroundColor`).Str())
	require.Equal(t, p.MustElement("#zoom-out").MustProperty("offsetTop").Int(), p.MustElement("#zoom-fit").MustProperty("offsetTop").Int())
	require.Empty(t, p.errors())
}

func TestALargePictureOpensAsASmallerCopy(t *testing.T) {
	p := openLab(t, "--shrink-above", "90000", "--max-pixels", "120000", "--max-upload", "1000000")
	var asPNG, asJPEG, tooLarge bytes.Buffer
	require.NoError(t, png.Encode(&asPNG, picture))
	require.NoError(t, jpeg.Encode(&asJPEG, picture, nil))
	for name, file := range map[string][]byte{"a.png": asPNG.Bytes(), "b.jpg": asJPEG.Bytes()} {
		p.upload(name, file)
		require.Contains(t, p.text("#file-message"), "smaller copy, of 150×113")
		for _, tune := range []string{"For the eye", "None"} {
			p.MustElement("#tune").MustSelect(tune)
			command := exec.Command("sh", "-c", p.text("#command"))
			command.Dir, command.Env = p.folder, []string{"PATH=" + p.folder}
			require.NoError(t, command.Run())
			downloaded := p.Browser().MustWaitDownload()
			p.MustElement("#download").MustType(input.Enter)
			require.Equal(t, testenv.ReadFile(t, filepath.Join(p.folder, name[:1]+"-lab.jpg")), downloaded(), "%s, %s", name, tune)
		}
	}
	require.NoError(t, png.Encode(&tooLarge, testpic.Scene(400, 301)))
	p.upload("wide.png", tooLarge.Bytes())
	require.Contains(t, p.text("#file-message"), "--max-pixels raises it")
	p.upload("long.png", make([]byte, 1_000_001))
	require.Contains(t, p.text("#file-message"), "--max-upload raises it")
}

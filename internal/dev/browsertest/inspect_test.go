package browsertest

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

func TestInspectorShowsTheOpenFile(t *testing.T) {
	p := openLab(t)
	assert.False(t, p.MustElement("#inspect").MustVisible())
	// shows waits for a text in a part of the inspector, which works only while it is in sight.
	shows := func(part, text string) {
		p.settle().MustWait(`(part, text) => {
			document.getElementById("inspect").scrollIntoView();
			return document.getElementById("inspect-" + part).textContent.includes(text);
		}`, part, text)
	}
	encode := func(o jpeg.Options) []byte {
		var file bytes.Buffer
		require.NoError(t, jpeg.Encode(&file, testpic.Scene(160, 120), &o))
		return file.Bytes()
	}

	file := encode(jpeg.Options{Quality: 83, Progressive: true})
	p.upload("whole.jpg", file)
	shows("facts", "Its quality is 83")
	shows("map", "Start of scan")
	shows("tables", "for Cb, Cr")
	shows("shares", "Y AC")
	shows("block", "Scan 1, DC")
	before := p.text("#inspect-block h4")
	p.MustElement("#canvas").MustType(input.ArrowDown)
	p.MustWait(`before => {
		document.getElementById("inspect").scrollIntoView();
		return document.querySelector("#inspect-block h4").innerText !== before;
	}`, before)

	cut := len(file) / 3
	p.upload("cut.jpg", file[:cut])
	shows("damage", fmt.Sprint("cut off at byte ", cut))
	shows("block", "Scan 1, DC")
	assert.True(t, p.MustHas("#inspect mark"))
	if folder := os.Getenv("JPEGKIT_SCREENSHOTS"); folder != "" {
		for width, scheme := range map[int]string{375: "dark", 1400: "light"} {
			theme := proto.EmulationSetEmulatedMedia{Features: []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
			require.NoError(t, theme.Call(p))
			p.MustSetViewport(width, 2800, 1, false)
			shows("block", "Scan 1")
			p.MustScreenshot(filepath.Join(folder, "inspect-"+scheme+".png"))
		}
	}

	p.upload("arithmetic.jpg", encode(jpeg.Options{Arithmetic: true}))
	shows("block", "no bit belongs to one block")
	assert.Empty(t, p.text("#inspect-damage"))
	p.upload("lossless.jpg", encode(jpeg.Options{Lossless: true}))
	shows("block", "has no blocks")
	assert.Empty(t, p.errors())
}

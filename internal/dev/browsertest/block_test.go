package browsertest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// tileLevels returns the gray levels of a block's canvas, in the form of [tab.numbers].
func (p *tab) tileLevels(selector string) string {
	return p.settle().MustEval(`s => {
		const c = document.querySelector(s);
		return "[" + c.getContext("2d").getImageData(0, 0, c.width, c.height).data.filter((_, i) => i % 4 === 0).join(" ") + "]";
	}`, selector).Str()
}

// blockScreenshots saves the trip at both widths and in both themes, if JPEGKIT_SCREENSHOTS names a folder.
func (p *tab) blockScreenshots(name string) {
	folder := os.Getenv("JPEGKIT_SCREENSHOTS")
	if folder == "" {
		return
	}
	for _, theme := range []string{"dark", "light"} {
		media := proto.EmulationSetEmulatedMedia{Features: []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: theme}}}
		require.NoError(p.t, media.Call(p))
		for _, width := range []int{375, 1400} {
			p.MustSetViewport(width, 1200, 1, false)
			p.MustEval(`() => document.getElementById("trip").scrollIntoView()`)
			p.MustScreenshot(filepath.Join(folder, fmt.Sprintf("block-%s-%s-%d.png", name, theme, width)))
		}
	}
}

func TestBlockThereAndBack(t *testing.T) {
	p := openLab(t)
	require.Equal(t, p.numbers("#samples"), p.tileLevels("#block-before"))
	require.Equal(t, p.numbers("#restored"), p.tileLevels("#block-after"))
	require.Equal(t, p.numbers("#restored"), p.tileLevels("#block-partial"))

	p.MustElement("#dct > :first-child").MustHover()
	require.Contains(t, p.text("#coefficient"), "DC at row 1, column 1")
	require.Equal(t, "["+strings.Repeat("255 ", 63)+"255]", p.tileLevels("#basis"))
	for _, id := range []string{"#steps", "#quantized", "#zigzag", "#symbols", "#bits", "#dequantized"} {
		require.True(t, p.MustHas(id+" > .pointed:first-child"), id)
	}
	p.MustElement("#quantized").MustType(input.ArrowLeft, input.ArrowDown)
	require.Contains(t, p.text("#coefficient"), "row 2, column 1: number 3 in")
	require.Contains(t, p.text("#coefficient"), p.text("#bits .pointed"))
	require.True(t, strings.HasPrefix(p.tileLevels("#basis"), "["+strings.Repeat("255 ", 8)+"236 "))
	p.blockScreenshots("real")

	p.MustElement("#build").MustType(input.Home)
	require.Equal(t, "["+strings.Repeat("128 ", 63)+"128]", p.tileLevels("#block-partial"))
	p.Keyboard.MustType(input.ArrowRight, input.ArrowRight)
	require.Equal(t, "2 of 64", p.text("#build-count"))
	require.Contains(t, p.text("#coefficient"), "row 1, column 2")
	p.Keyboard.MustType(input.End)

	p.MustSetViewport(375, 700, 1, false)
	p.MustElement("#dequantized > :last-child").MustEval(`() => this.scrollIntoView({block: "center"})`)
	p.MustElement("#dequantized > :last-child").MustTap()
	p.MustWait(`() => document.getElementById("coefficient").textContent.includes("number 64")`)
	require.Contains(t, p.text("#symbols .pointed"), "EOB")

	require.False(t, p.MustHas("#quantized .tuned"))
	p.MustEval(`() => {
		const tune = document.getElementById("tune");
		tune.value = "perceptual";
		tune.dispatchEvent(new Event("change"));
	}`)
	require.Contains(t, p.text("#stages"), "not plain rounding")
	p.MustElement("#quantized .tuned").MustEval(`() => this.click()`)
	require.Contains(t, p.text("#coefficient"), "but tuning chose")

	p.MustElement("input[value=textbook]").MustClick()
	p.MustElement("#block").MustSelect("12 × 12")
	require.Equal(t, "144 of 144", p.text("#build-count"))
	require.Equal(t, p.tileLevels("#block-after"), p.tileLevels("#block-partial"))
	require.True(t, p.MustEval(`() => { const e = document.getElementById("trip"); return e.scrollWidth <= e.clientWidth }`).Bool())
	p.blockScreenshots("textbook")
	require.Empty(t, p.errors())
}

// coveredByCard lists the stages that the coefficient's card lies over, with the page scrolled to each of them and to the top.
func (p *tab) coveredByCard() string {
	return p.settle().MustEval(`() => {
		const stages = [...document.querySelectorAll(".trip-stage")];
		const covered = new Set();
		for (const shown of [...stages, document.querySelector("header")]) {
			shown.scrollIntoView({block: "end"});
			const card = document.querySelector(".trip-pointer").getBoundingClientRect();
			for (const stage of stages) {
				const box = stage.getBoundingClientRect();
				if (card.left < box.right && box.left < card.right && card.top < box.bottom && box.top < card.bottom) covered.add(stage.lastChild.id);
			}
		}
		return [...covered].join();
	}`).Str()
}

func TestTheCoefficientsCardCoversNoStage(t *testing.T) {
	p := openLab(t)
	for _, window := range [][2]int{{1366, 1800}, {1366, 768}, {1920, 1080}, {800, 600}, {375, 700}} {
		p.MustSetViewport(window[0], window[1], 1, false)
		assert.Empty(t, p.coveredByCard(), window)
		p.screenshot(fmt.Sprintf("card-%dx%d", window[0], window[1]))
	}

	// On a phone, the card comes to the stage that is tapped.
	for _, id := range []string{"#dct", "#dequantized", "#zigzag"} {
		cell := p.MustElement(id + " > :first-child")
		cell.MustEval(`() => { this.scrollIntoView({block: "center"}); this.click() }`)
		assert.True(t, cell.MustEval(`() => [this, document.querySelector(".trip-pointer")]
			.map(e => e.getBoundingClientRect()).every(box => box.top >= 0 && box.bottom <= innerHeight)`).Bool(), id)
		p.screenshot("card-under-" + id[1:])
		assert.Empty(t, p.coveredByCard(), id)
	}
	require.Empty(t, p.errors())
}

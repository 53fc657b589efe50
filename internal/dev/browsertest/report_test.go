package browsertest

import (
	"bytes"
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

// openReport shows the page that the real command writes for a picture.
func openReport(t *testing.T) *rod.Page {
	chromium, folder := testenv.Program(t, "chromium"), t.TempDir()
	picture, report := filepath.Join(folder, "scene.png"), filepath.Join(folder, "report.html")
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, testpic.Scene(400, 136)))
	require.NoError(t, os.WriteFile(picture, file.Bytes(), 0o600))
	study := exec.Command("go", "run", "./cmd/jpegkit", "study", picture, "-o", report)
	study.Dir = "../../.."
	out, err := study.CombinedOutput()
	require.NoError(t, err, "%s", out)

	l := launcher.New().Bin(chromium).Leakless(false).NoSandbox(os.Geteuid() == 0).
		Set("disable-gpu").Set("disable-quic").Set("disable-component-update")
	browser := rod.New().ControlURL(l.MustLaunch()).MustConnect()
	t.Cleanup(func() {
		_ = browser.Close()
		l.Cleanup()
	})
	return browser.MustPage().Timeout(2 * time.Minute).MustNavigate("file://" + report).MustWaitLoad()
}

func TestReportFitsScrollsAndFollowsTheTheme(t *testing.T) {
	p := openReport(t)
	for theme, ink := range map[string]string{"light": "rgb(34, 43, 54)", "dark": "rgb(228, 232, 238)"} {
		require.NoError(t, proto.EmulationSetEmulatedMedia{Features: []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: theme}}}.Call(p))
		assert.Equal(t, ink, p.MustEval(`() => getComputedStyle(document.querySelector("polyline")).stroke`).Str())
		for _, width := range []int{375, 1400} {
			p.MustSetViewport(width, 900, 1, false)
			where := fmt.Sprint(theme, " at ", width)
			assert.LessOrEqual(t, p.MustEval(`() => document.documentElement.scrollWidth`).Int(), width, where)
			assert.True(t, p.MustEval(`() => [...document.querySelectorAll(".plates [role=img]")].every(
				e => e.clientHeight > 40 && getComputedStyle(e).backgroundImage.startsWith('url("data:image/'))`).Bool(), where)
			assert.True(t, p.MustEval(`() => [...document.querySelectorAll(".scroll:not(.long)")].every(e => e.scrollHeight <= e.clientHeight)`).Bool(), where)
		}
	}
	table := p.MustElement(".scroll.long").MustFocus()
	p.Keyboard.MustType(input.ArrowDown)
	table.MustWait(`() => this.scrollTop > 0`)
}

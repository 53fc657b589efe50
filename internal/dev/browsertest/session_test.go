package browsertest

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

// A tab is the lab's page, served by the real command.
type tab struct {
	*rod.Page
	t       testing.TB
	folder  string // holds the command, uploads and downloads
	mutex   sync.Mutex
	console []string // errors
}

func openLab(t testing.TB, args ...string) *tab {
	chromium := testenv.Program(t, "chromium")
	p := &tab{t: t, folder: t.TempDir()}
	build := exec.Command("go", "build", "-o", p.folder, "./cmd/jpegkit")
	build.Dir = "../../.."
	out, err := build.CombinedOutput()
	require.NoError(t, err, "%s", out)

	server := exec.Command(filepath.Join(p.folder, "jpegkit"), append([]string{"lab"}, args...)...)
	stdout, err := server.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, server.Start())
	t.Cleanup(func() {
		require.NoError(t, server.Process.Signal(os.Interrupt))
		require.NoError(t, server.Wait())
	})
	address, err := bufio.NewReader(stdout).ReadString('\n')
	require.NoError(t, err)
	require.True(t, strings.HasPrefix(address, "http://127.0.0.1:"), address)

	l := launcher.New().Bin(chromium).Leakless(false).NoSandbox(os.Geteuid() == 0).
		Set("disable-gpu").Set("disable-quic").Set("disable-component-update")
	browser := rod.New().ControlURL(l.MustLaunch()).MustConnect()
	t.Cleanup(func() {
		_ = browser.Close()
		l.Cleanup()
	})
	p.Page = browser.MustPage().Timeout(2*time.Minute).MustSetViewport(1366, 768, 1, false)
	go p.EachEvent(
		func(e *proto.RuntimeExceptionThrown) { p.log(e.ExceptionDetails.Exception.Description) },
		func(e *proto.LogEntryAdded) {
			if e.Entry.Level == proto.LogLogEntryLevelError {
				p.log(e.Entry.Text)
			}
		},
		func(e *proto.RuntimeConsoleAPICalled) { p.log(fmt.Sprint("console.", e.Type)) },
	)()
	p.MustNavigate(strings.TrimSpace(address)).MustWaitLoad()
	return p.settle()
}

func (p *tab) log(line string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.console = append(p.console, line)
}

func (p *tab) errors() []string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.console
}

// settle waits until no request is under way.
func (p *tab) settle() *tab {
	p.MustWait(`() => document.body.getAttribute("aria-busy") === "false"`)
	return p
}

func (p *tab) text(selector string) string { return p.settle().MustElement(selector).MustText() }

// numbers returns the texts of an element's children.
func (p *tab) numbers(selector string) string {
	return p.settle().MustEval(`s => "[" + [...document.querySelector(s).children].map(c => c.textContent).join(" ") + "]"`, selector).Str()
}

// pixel returns the canvas's colour at an offset from its middle.
func (p *tab) pixel(x, y int) string {
	return p.settle().MustEval(`(x, y) => {
		const c = document.getElementById("canvas");
		return "{" + c.getContext("2d").getImageData(Math.round(c.width / 2) + x, Math.round(c.height / 2) + y, 1, 1).data.join(" ") + "}";
	}`, x, y).Str()
}

func (p *tab) upload(name string, content []byte) {
	path := filepath.Join(p.folder, name)
	require.NoError(p.t, os.WriteFile(path, content, 0o600))
	p.MustElement("#file").MustSetFiles(path)
	p.MustWait(`name => (document.getElementById("name").textContent + document.getElementById("file-message").textContent).includes(name)`, name)
}

func (p *tab) typeInto(selector, text string) {
	p.settle().MustElement(selector).MustSelectAllText().MustInput(text)
}

// screenshot saves the page, if JPEGKIT_SCREENSHOTS names a folder for that.
func (p *tab) screenshot(name string) {
	if folder := os.Getenv("JPEGKIT_SCREENSHOTS"); folder != "" {
		p.settle().MustScreenshotFullPage(filepath.Join(folder, name+".png"))
	}
}

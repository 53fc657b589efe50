package cli

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNoOriginalIsLostToAMistake(t *testing.T) {
	withJPEGs(t)
	put(t, "empty", "")
	put(t, "b.bmp", get(t, "a.bmp"))
	require.NoError(t, os.Mkdir("small", 0o700))
	contents := func() map[string]string {
		all := map[string]string{}
		for _, name := range files(t) {
			all[name] = get(t, name)
		}
		return all
	}
	before := contents()
	for _, c := range []struct {
		line   string
		status int
		says   string
	}{
		{"encode a.jpg small.jpg -q 20 --force", 2, "-o names the output"},
		{"transform a.jpg small.jpg --gray --force", 2, "-o names the output"},
		{"decode a.jpg out.png", 2, "-o names the output"},
		{"study a.bmp out.html", 2, "-o names the output"},
		{"sweep a.bmp out.csv", 2, "-o names the output"},
		{"encode a.jpg turned.jpg small --force", 2, "-o names the output"},
		{"encode a.jpg empty --force", 2, "-o names the output"},
		{"encode a.jpg gone.jpg turned.jpg --force", 1, "gone.jpg: "},
		{"encode a.jpg gone.jpg -o new/", 1, "nothing was written"},
		{"sweep a.bmp gone.bmp -o out.csv", 1, "nothing was written"},
		{"encode -o a.bmp b.bmp", 1, "another format"},
		{"transform -o a.bmp a.jpg", 1, "another format"},
		{"decode -o turned.jpg a.jpg --format png", 1, "another format"},
		{"study -o a.bmp b.bmp", 1, "another format"},
		{"sweep -o a.jpg turned.jpg", 1, "another format"},
		{"encode a.jpg -o --force", 2, "./--force"},
		{"encode a.bmp -optimize", 2, "write --optimize"},
		{"-optimize encode a.bmp", 2, "-optimize"},
		{"encode a.bmp --gray -Opt", 2, "write --optimize"},
		{"encode a.bmp -outfile b.jpg", 2, "write --output"},
		{"encode a.bmp -output=b.jpg", 2, "write --output"},
		{"encode a.bmp -quality 80", 2, "write --quality"},
		{"encode a.bmp -grayscale", 2, "write --gray"},
		{"encode a.bmp -sample 2x2", 2, "write --subsampling"},
		{"transform a.jpg -orient", 2, "write --orient"},
		{"decode a.jpg -optimize", 2, "decode has no flag like -optimize"},
		{"decode a.jpg -onepass", 2, "decode has no flag like -onepass"},
		{"info a.jpg -json", 2, "write --json"},
	} {
		run(c.line).require(t, c.status, c.says)
		require.Equal(t, before, contents(), c.line)
	}
	assert.NoDirExists(t, "new")
}

func TestShortFlagsStillTakeAttachedValues(t *testing.T) {
	workIn(t, "-optimize")
	run("encode -q90 -oout.jpg --comment -outfile -- -optimize").require(t, 0)
	assert.Contains(t, get(t, "out.jpg"), "-outfile")
}

func TestTheTableFileIsAnInputToo(t *testing.T) {
	workIn(t, "a.bmp")
	put(t, "steps", strings.Repeat("7 ", 64))
	run("encode a.bmp --tables steps -o steps").require(t, 1, "would replace the input steps")
}

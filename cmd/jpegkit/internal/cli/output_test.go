package cli

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOutputNames(t *testing.T) {
	for args, want := range map[string][]string{
		"in/a.b.bmp":              {"in/a.b.jpg"},
		"in/.hidden plain":        {"in/.hidden.jpg", "plain.jpg"},
		"plain -o named":          {"named"},
		"plain -o in":             {"in/plain.jpg"},
		"plain -o new/deep/":      {"new/deep/plain.jpg"},
		"plain in/a.b.bmp -o new": {"new/a.b.jpg", "new/plain.jpg"},
	} {
		inputs := []string{"in/a.b.bmp", "in/.hidden", "plain"}
		workIn(t, inputs...)
		assert.Empty(t, run("encode "+args).require(t, 0).stdout)
		assert.ElementsMatch(t, append(inputs, want...), files(t), args)
	}
}

func TestStandardInputGoesToStandardOutput(t *testing.T) {
	workIn(t, "a.bmp")
	run("encode a.bmp").require(t, 0)
	assert.Equal(t, get(t, "a.jpg"), runWith([]byte(get(t, "a.bmp")), "encode", "-").require(t, 0).stdout)
}

func TestOverwriteRules(t *testing.T) {
	for _, c := range []struct {
		args, file string
		refusal    string // empty if the file is replaced
	}{
		{"a.bmp", "a.jpg", "a.jpg exists; --force"},
		{"a.bmp -o .", "a.jpg", "a.jpg exists; --force"},
		{"a.bmp --force", "a.jpg", ""},
		{"a.bmp -o a.jpg", "a.jpg", ""},
		{"a.bmp -o ./a.bmp", "a.bmp", "the input itself"},
		{"a.jpg", "a.jpg", "the input itself"},
		{"a.bmp -o a.bmp --force", "a.bmp", ""},
		{"a.bmp sub/../a.jpg sub/b.bmp -o .", "a.jpg", "would replace the input sub/../a.jpg"},
	} {
		workIn(t, "a.bmp", "a.jpg", "sub/b.bmp")
		old := get(t, c.file)
		if r := run("encode " + c.args); c.refusal != "" {
			r.require(t, 1, c.refusal)
			assert.True(t, old == get(t, c.file), c.args)
		} else {
			r.require(t, 0)
			decoded(t, get(t, c.file))
		}
	}
}

func TestForceSparesAnotherInput(t *testing.T) {
	workIn(t, "a.bmp")
	put(t, "a.jpg", "precious")
	run("encode a.bmp a.jpg --force").require(t, 1, "a.bmp: its output would replace the input a.jpg")
	assert.Equal(t, "precious", get(t, "a.jpg"))
}

func TestTwoInputsNeverShareAnOutput(t *testing.T) {
	workIn(t, "x/a.bmp")
	put(t, "y/a.pgm", "P5 1 1 255 x")
	run("encode x/a.bmp y/a.pgm -o out --force").require(t, 1, "y/a.pgm: ", "already the output of x/a.bmp")
	assert.Equal(t, picture().Bounds().Size(), decoded(t, get(t, "out/a.jpg")).Bounds().Size())
}

func TestRedirectedInputIsStillTheInput(t *testing.T) {
	workIn(t, "a.bmp")
	stdin, err := os.Open("a.bmp")
	require.NoError(t, err)
	defer stdin.Close()
	var messages strings.Builder
	assert.Equal(t, 1, Run([]string{"encode", "-", "-o", "a.bmp"}, stdin, &messages, &messages))
	assert.Contains(t, messages.String(), "the input itself")
}

func TestUnwritableOutputIsNamed(t *testing.T) {
	workIn(t, "a.bmp")
	r := run("encode a.bmp -o nowhere/a.jpg").require(t, 1, "cannot write nowhere/a.jpg: ")
	assert.NotContains(t, r.stderr, ".tmp")
}

func TestBatchGoesOnAndSumsUp(t *testing.T) {
	workIn(t, "a.bmp", "c.bmp")
	put(t, "b.bmp", "")
	r := run("encode a.bmp b.bmp c.bmp").require(t, 1)
	assert.Regexp(t, `^jpegkit: b.bmp: the file is empty\nencoded 2 of 3 files; 1 failed; 20.1 kB to .* saved\n$`, r.stderr)
	assert.Equal(t, []string{"a.bmp", "a.jpg", "b.bmp", "c.bmp", "c.jpg"}, files(t))
	assert.Regexp(t, `^encoded 2 of 2 files; 20.1 kB to .* saved\n$`, run("encode a.bmp c.bmp --force").require(t, 0).stderr)
}

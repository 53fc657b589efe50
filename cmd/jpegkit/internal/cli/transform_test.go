package cli

import (
	"encoding/binary"
	"hash/crc32"
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

func headerOf(t *testing.T, name string) jpeg.Header {
	t.Helper()
	h, err := jpeg.DecodeHeader(strings.NewReader(get(t, name)), nil)
	require.NoError(t, err)
	return h
}

func TestTransform(t *testing.T) {
	file := withJPEGs(t)
	for flags, want := range map[string]image.Point{
		"--rotate 90 --trim": {48, 67}, "--transpose": {49, 67}, "--flip horizontal --trim": {64, 49},
		"--crop 20x10+8+16": {20, 10}, "--crop 20x10+9+16 --trim": {21, 10}, "--gray --progressive --arithmetic": {67, 49},
	} {
		run("transform a.jpg -o out.jpg "+flags).require(t, 0)
		assert.Equal(t, want, load(t, "out.jpg").Image.Bounds().Size(), flags)
	}
	run("transform a.jpg -o no.jpg --rotate 90").require(t, 1, "a.jpg: ", "partial edge blocks", "--trim")
	run("transform a.jpg -o no.jpg --crop 9x9+1+0").require(t, 1, "off the grid", "--trim")
	run("transform cut.jpg -o no.jpg").require(t, 1, "cut off")
	run("transform a.jpg -o no.jpg --crop 9").require(t, 2)
	run("transform a.jpg -o no.jpg --rotate 45").require(t, 2)
	assert.NoFileExists(t, "no.jpg")

	run("transform a.jpg --optimize").require(t, 1, "--force")
	assert.Equal(t, file, get(t, "a.jpg"))
	run("transform a.jpg turned.jpg --optimize --force").require(t, 0, "transformed 2 of 2")
	assert.Less(t, len(get(t, "a.jpg")), len(file))
}

func TestDataAfterEOIIsNeverDroppedInSilence(t *testing.T) {
	put(t, "motion.jpg", withJPEGs(t)+"video")
	assert.True(t, strings.HasSuffix(run("transform motion.jpg -o - --optimize").require(t, 0).stdout, "video"))
	run("transform motion.jpg -o - --transpose").require(t, 0, "5 bytes", "kept")
	for _, line := range []string{"transform --strip", "transform --drop-trailer", "encode", "encode --strip"} {
		assert.True(t, strings.HasSuffix(run(line+" motion.jpg -o -").require(t, 0, "5 bytes", "dropped").stdout, "\xFF\xD9"))
	}
}

func TestAPhotoIsTurnedOnlyOnce(t *testing.T) {
	withJPEGs(t)
	run("encode turned.jpg -o once.jpg --comment hello").require(t, 0)
	run("encode once.jpg -o twice.jpg").require(t, 0)
	h := headerOf(t, "twice.jpg")
	assert.Equal(t, []int{49, 67, 1}, []int{h.Width, h.Height, h.Metadata.Orientation()})
	assert.NotEmpty(t, h.Metadata.EXIF)
	assert.Equal(t, []string{"hello"}, h.Metadata.Comments)
	run("encode twice.jpg --strip -o bare.jpg").require(t, 0)
	assert.Equal(t, &jpeg.Metadata{}, headerOf(t, "bare.jpg").Metadata)

	putPNG(t, "a.png", picture())
	chunk := []byte("eXIf" + sideways[10:])
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk))
	put(t, "turned.png", get(t, "a.png")[:33]+"\x00\x00\x00\x1A"+string(chunk)+get(t, "a.png")[33:])
	run("encode turned.png -o png.jpg").require(t, 0)
	assert.Greater(t, testpic.PSNR(load(t, "once.jpg").Image, load(t, "png.jpg").Image), 35.0)
}

func TestAProfileIsKeptWhereItFits(t *testing.T) {
	workIn(t)
	profile := []byte(strings.Repeat("-", 16) + "RGB " + strings.Repeat("-", 200))
	var file strings.Builder
	require.NoError(t, jpeg.Encode(&file, picture(), &jpeg.Options{Metadata: &jpeg.Metadata{ICC: profile}}))
	put(t, "a.jpg", file.String())
	run("decode a.jpg").require(t, 0)
	for _, input := range []string{"a.jpg", "a.png"} {
		for flags, want := range map[string][]byte{"": profile, "--strip": nil, "--gray": nil} {
			r := run("encode -o out.jpg "+input+" "+flags).require(t, 0)
			assert.Equal(t, want, headerOf(t, "out.jpg").Metadata.ICC)
			assert.Equal(t, flags == "--gray", strings.Contains(r.stderr, "profile is dropped"))
		}
	}
}

func TestABMPsProfileIsKept(t *testing.T) {
	bmp := testenv.ReadFile(t, testenv.Corpus(t, "bmp/rgb24prof.bmp")[0])
	workIn(t)
	runWith(bmp, "encode", "-", "-o", "out.jpg").require(t, 0)
	profile := headerOf(t, "out.jpg").Metadata.ICC
	require.Equal(t, "acsp", string(profile[36:40]))
	require.EqualValues(t, len(profile), binary.BigEndian.Uint32(profile))
}

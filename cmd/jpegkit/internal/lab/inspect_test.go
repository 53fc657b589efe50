package lab

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

func sceneFile(t *testing.T, o jpeg.Options) []byte {
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, testpic.Scene(64, 48), &o))
	return file.Bytes()
}

func inspected[T []filePart | inspection | storedBlocks](t *testing.T, l *Lab, route, body string) (figures T) {
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	w := ask(l, method, "/api/pictures/first/inspect"+route, []byte(body))
	require.Equal(t, http.StatusOK, w.Code, w.Body)
	answer := w.Body.Bytes()
	require.NoError(t, json.Unmarshal(answer[4:4+binary.LittleEndian.Uint32(answer)], &figures))
	return figures
}

func blocksAt(t *testing.T, l *Lab, x, y int) storedBlocks {
	return inspected[storedBlocks](t, l, "/block", fmt.Sprintf(`{"x":%d,"y":%d}`, x, y))
}

// digitsOf spells coded data without its stuffing.
func digitsOf(data []byte) string {
	var digits strings.Builder
	for _, b := range bytes.ReplaceAll(data, []byte{0xFF, 0}, []byte{0xFF}) {
		fmt.Fprintf(&digits, "%08b", b)
	}
	return digits.String()
}

func TestInspectedBitsAreTheFilesOwn(t *testing.T) {
	for _, o := range []jpeg.Options{
		{Quality: 98}, {RestartInterval: 3}, {Gray: true}, {Progressive: true, Quality: 95}, {Progressive: true, RestartInterval: 5},
	} {
		file := sceneFile(t, o)
		l, lengths := newLab(t, file), map[[2]int64]int{}
		c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
		require.NoError(t, err)
		for at := range 48 {
			for i, b := range blocksAt(t, l, at%8*8, at/8*8).Blocks {
				require.Equal(t, c.Components[i].Row(b.Row)[b.Column], b.Quantized)
				for _, s := range b.Scans {
					digits, texts := "", []string{}
					for _, token := range s.Tokens {
						digits, texts = digits+token.Code+token.Bits, append(texts, token.Text)
					}
					require.False(t, s.Lost)
					require.Equal(t, digitsOf(file[s.Offset:min(int(s.Offset)+500, len(file))])[s.Bit:][:len(digits)], digits)
					lengths[[2]int64{s.Offset, int64(s.Bit)}] = max(len(digits), lengths[[2]int64{s.Offset, int64(s.Bit)}])
					if !o.Progressive {
						for j, token := range entropy.AppendBlock(nil, &b.Quantized, 0, 0, 0)[1:] {
							require.Equal(t, token.String(), texts[1+j])
						}
					}
					if s.Band.Start > 0 && s.Band.High > 0 {
						checkCorrections(t, s, entropy.Zigzag(b.Quantized))
					}
				}
			}
		}
		// Together, the blocks have all the coded bits.
		sum, want := 0, int64(0)
		for _, n := range lengths {
			sum += n
		}
		for _, c := range inspected[inspection](t, l, "", "").Bits.Components {
			want += c.Total()
		}
		assert.EqualValues(t, want, sum)
	}
}

// checkCorrections compares a scan's refining bits with the coefficients' own.
func checkCorrections(t *testing.T, s blockScan, sequence [64]int16) {
	var want, got strings.Builder
	for _, v := range sequence[s.Band.Start : s.Band.End+1] {
		if v = max(v, -v); v>>s.Band.High != 0 {
			fmt.Fprint(&want, v>>s.Band.Low&1)
		}
	}
	for _, token := range s.Tokens {
		if token.Text == "refine" {
			got.WriteString(token.Bits)
		}
	}
	require.Equal(t, want.String(), got.String())
}

func TestInspectorMapsTheViewerToTheStoredPicture(t *testing.T) {
	size := image.Pt(64, 48)
	// Where the upright picture's pixel (5, 3) is stored, by EXIF orientation.
	for i, want := range []image.Point{{5, 3}, {58, 3}, {58, 44}, {5, 44}, {3, 5}, {3, 42}, {60, 42}, {60, 5}} {
		turn := orient.TurnFor(i + 1)
		f := storedFile{turn: turn, shown: image.NewRGBA(image.Rectangle{Max: turn.Size(size)})}
		assert.Equal(t, want, f.storedPixel(image.Pt(5, 3), size))
		assert.Equal(t, [4]int{5, 3, 1, 1}, f.shownArea(image.Rectangle{want, want.Add(image.Pt(1, 1))}, size))
		f.shown.Rect.Max = f.shown.Rect.Max.Div(2)
		assert.Equal(t, want, f.storedPixel(image.Pt(2, 1), size))
	}
}

func TestInspectorFindsDamage(t *testing.T) {
	file := sceneFile(t, jpeg.Options{RestartInterval: 2})
	start := int(blocksAt(t, newLab(t, file), 32, 16).Blocks[0].Scans[0].Offset)
	next := int(blocksAt(t, newLab(t, file), 0, 32).Blocks[0].Scans[0].Offset)
	for name, damaged := range map[string][]byte{
		"cut":           file[:start+2],
		"bad code":      slices.Concat(file[:start], []byte{0xFF, 0, 0xFF, 0, 0xFF, 0}, file[start+6:]),
		"lost bytes":    slices.Concat(file[:start+1], file[next-2:]),
		"lost interval": slices.Concat(file[:start-2], file[next-2:]),
	} {
		d := inspected[inspection](t, newLab(t, damaged), "", "").Damage
		require.NotNil(t, d, name)
		assert.InDelta(t, start, d.Offset, 6, name)
		assert.Equal(t, &[4]int{32, 16, 16, 16}, d.Area, name)
	}
	assert.True(t, blocksAt(t, newLab(t, file[:start+2]), 0, 40).Blocks[0].Scans[0].Lost)

	file = sceneFile(t, jpeg.Options{Progressive: true})
	l := newLab(t, file[:bytes.LastIndex(file, []byte{0xFF, 0xDA})+5])
	parts := inspected[[]filePart](t, l, "/map", "")
	assert.Equal(t, "broken", parts[len(parts)-1].Kind)
	assert.Nil(t, inspected[inspection](t, l, "", "").Damage.Area)
}

func TestInspectorTakesEveryKindOfFile(t *testing.T) {
	for blocks, o := range map[int]jpeg.Options{0: {Lossless: true}, 3: {Arithmetic: true}, 4: {ColorSpace: jpeg.CMYK}} {
		file := sceneFile(t, o)
		l := newLab(t, file)
		assert.EqualValues(t, 8*len(file), inspected[inspection](t, l, "", "").Bits.Total)
		assert.Len(t, blocksAt(t, l, 63, 47).Blocks, blocks)
		l = newLab(t, file[:len(file)*3/4])
		assert.NotNil(t, inspected[inspection](t, l, "", "").Damage.Area)
		assert.Len(t, blocksAt(t, l, 63, 47).Blocks, blocks)
	}
	assert.Empty(t, inspected[[]filePart](t, newLab(t, nil), "/map", ""))
}

func TestFileMapIsWholeAndBounded(t *testing.T) {
	file := sceneFile(t, jpeg.Options{RestartInterval: 1})
	var kinds []string
	for _, p := range mapFile(append(file, "more"...)) {
		kinds = append(kinds, p.Kind)
	}
	assert.Equal(t, []string{"SOS", "data", "EOI", "trailer"}, kinds[len(kinds)-4:])

	file = slices.Concat(file[:2], bytes.Repeat([]byte("\xFF\xE9\x00\x03x"), 5000), file[2:])
	parts, end := mapFile(file), int64(0)
	for _, p := range parts {
		require.Equal(t, end, p.Start)
		end += p.Bytes
	}
	assert.EqualValues(t, len(file), end)
	assert.Len(t, parts, maxFileParts+1)
	assert.Less(t, ask(newLab(t, file), http.MethodGet, "/api/pictures/first/inspect", nil).Body.Len(), 5000)
}

package describe

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

func encoded(t testing.TB, o *jpeg.Options) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, testpic.Scene(24, 17), o))
	return file.Bytes()
}

func section(file []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file)))
}

func TestWalkMeasuresAScanWithoutHoldingIt(t *testing.T) {
	const headerLen = 14 // of a scan of three components
	file := encoded(t, nil)
	headers := file[:bytes.Index(file, []byte{0xFF, 0xDA})+headerLen]
	data := bytes.Repeat([]byte{0xFF, 0xD0}, 1<<19)
	for _, end := range []string{"\xFF\xD9", "", "\xFF\xFE\x00\x09cut"} {
		var d Description
		long := section(slices.Concat(headers, data, []byte(end)))
		testenv.Bounded(t, 1<<19, func() { d.walk(long, 1) })
		require.EqualValues(t, len(data), d.Scans[0].Bytes)
	}
}

func TestOnlyTheFirstTablesAreListed(t *testing.T) {
	pair := "\xFF\xDB\x00\x43\x00" + strings.Repeat("\x01", 64) + "\xFF\xC4\x00\x14\x00\x01" + strings.Repeat("\x00", 16)
	file := encoded(t, nil)
	d, err := File("", section(slices.Concat(file[:2], []byte(strings.Repeat(pair, maxTables)), file[2:])), &jpeg.DecodeOptions{})
	require.NoError(t, err)
	require.Equal(t, []int{maxTables, maxTables, 2 + 4}, []int{len(d.QuantTables), len(d.HuffmanTables), d.UnlistedTables})
	require.Contains(t, strings.Join(d.Lines(), "\n"), "6 more tables")
}

func FuzzFile(f *testing.F) {
	f.Add(encoded(f, &jpeg.Options{RestartInterval: 1, Arithmetic: true}))
	f.Add(encoded(f, &jpeg.Options{Progressive: true, Metadata: &jpeg.Metadata{
		EXIF: []byte("MM\x00*\x00\x00\x00\x08\x00\x00"), ICC: []byte("profile"), XMP: []byte("<x/>"), Comments: []string{"hi"},
	}}))
	f.Fuzz(func(t *testing.T, file []byte) {
		testenv.Bounded(t, 32<<20+256*int64(len(file)), func() {
			d, err := File("name", section(file), &jpeg.DecodeOptions{MaxPixels: 1 << 14})
			if d == nil {
				require.Error(t, err)
				return
			}
			require.Equal(t, err != nil, d.Problem != "")
			require.NotEmpty(t, d.Lines())
			_, err = json.Marshal(d)
			require.NoError(t, err)
		})
	})
}

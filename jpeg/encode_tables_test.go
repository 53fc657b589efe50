package jpeg_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
	"github.com/jpegkit/jpegkit/quant"
)

// tableSlots returns the quantization tables that a stream defines, and the one that each component names.
func tableSlots(t *testing.T, file []byte) (defined, named []int) {
	t.Helper()
	for r := jfif.NewReader(bytes.NewReader(file)); ; {
		s, err := r.Next()
		require.NoError(t, err)
		switch s.Marker {
		case jfif.DQT:
			tables, err := jfif.ParseQuantTables(nil, s.Payload)
			require.NoError(t, err)
			for _, table := range tables {
				defined = append(defined, int(table.ID))
			}
		case jfif.SOF0, jfif.SOF1, jfif.SOF2, jfif.SOF9:
			f, err := jfif.ParseFrame(s)
			require.NoError(t, err)
			for _, c := range f.Components {
				named = append(named, int(c.QuantTable))
			}
		case jfif.SOS, jfif.EOI:
			return defined, named
		}
	}
}

func assertTwoTables(t *testing.T, file []byte, path string) {
	t.Helper()
	defined, named := tableSlots(t, file)
	assert.Equal(t, []int{0, 1}, defined, path)
	assert.Equal(t, []int{0, 1, 1}, named, path)
}

// RTP/JPEG (RFC 2435) sends a table for luma and one for chroma, and no frame header.
func TestLumaAndChromaNeverShareATable(t *testing.T) {
	m, table := testpic.Scene(40, 24), quant.Linear(2)
	best := encode(t, m, &jpeg.Options{Quality: 100})
	source, err := jpeg.DecodeQuantization(bytes.NewReader(best), nil)
	require.NoError(t, err)
	for path, o := range map[string]jpeg.Options{
		"quality 100": {Quality: 100},
		"quality 1":   {Quality: 1},
		"progressive": {Quality: 100, Progressive: true},
		"arithmetic":  {Quality: 100, Arithmetic: true},
		"12 bits":     {Quality: 100, Precision: 12},
		"one table":   {LumaTable: &table},
		"tuned":       {LumaTable: &table, Tune: jpeg.TunePSNR},
		"budget":      {MaxBytes: 1 << 20},
		"source":      {Source: source},
	} {
		assertTwoTables(t, encode(t, m, &o), path)
	}
	assertTwoTables(t, recode(t, coefficientsOf(t, best), nil), "coefficients")

	var strips bytes.Buffer
	w, err := jpeg.NewWriter(&strips, 40, 24, &jpeg.Options{Quality: 100})
	require.NoError(t, err)
	require.NoError(t, w.WriteStrip(m))
	require.NoError(t, w.Close())
	assertTwoTables(t, strips.Bytes(), "strips")

	var tables bytes.Buffer
	shared := &jpeg.Options{Quality: 100, OmitTables: true}
	require.NoError(t, jpeg.EncodeTables(&tables, shared))
	tile := encode(t, m, shared)
	assertTwoTables(t, append(tables.Bytes()[:tables.Len()-2], tile[2:]...), "shared tables")
}

func TestOtherComponentsShareEqualTables(t *testing.T) {
	for space, want := range map[jpeg.ColorSpace][]int{jpeg.RGB: {0, 0, 0}, jpeg.CMYK: {0, 0, 0, 0}, jpeg.YCCK: {0, 1, 1, 0}} {
		_, named := tableSlots(t, encode(t, testpic.Scene(16, 16), &jpeg.Options{Quality: 100, ColorSpace: space}))
		assert.Equal(t, want, named, space)
	}
}

func TestARewriteKeepsTwoEqualTables(t *testing.T) {
	in := testenv.ReadFile(t, testenv.Corpus(t, "faults/two-equal-tables.jpg")[0])
	var out bytes.Buffer
	_, err := transform.Rewrite(&out, bytes.NewReader(in), nil)
	require.NoError(t, err)
	assertTwoTables(t, out.Bytes(), "rewrite")
}

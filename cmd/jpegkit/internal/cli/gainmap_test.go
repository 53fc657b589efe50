package cli

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

func TestEncodeKeepsAGainMapOnlyIfAsked(t *testing.T) {
	photo := testenv.ReadFile(t, testenv.Corpus(t, "multi/apple-gain-map.jpg")[0])
	workIn(t)
	put(t, "in.jpg", string(photo))
	run("encode in.jpg --resize 200 --strip -o plain.jpg").require(t, 0, "with a gain map; --keep-gain-map keeps the map")
	require.NotContains(t, get(t, "plain.jpg"), "GainMap")
	r := run("encode in.jpg --resize 200 --strip --keep-gain-map -o hdr.jpg").require(t, 0)
	require.NotContains(t, r.stderr, "dropped")
	require.Contains(t, get(t, "hdr.jpg"), "hdrgm:GainMapMax")
}

package cli

import (
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
)

func TestVersionNamesTheBuildAndTheKernels(t *testing.T) {
	testenv.Portable(func() {
		require.Regexp(t, `^jpegkit version \S+ \(.+\)\nkernels: portable Go\n$`, run("--version").require(t, 0).stdout)
	})
	info := &debug.BuildInfo{
		Main:     debug.Module{Version: "(devel)"},
		Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: "abc123"}, {Key: "vcs.modified", Value: "true"}},
	}
	require.Equal(t, "abc123+dirty", release(info))
	info.Main.Version = "v1.2.3"
	require.Equal(t, "v1.2.3", release(info))
}

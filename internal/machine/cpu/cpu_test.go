package cpu

import (
	"os"
	"os/exec"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

// GODEBUG hides a feature from a child process. CI also runs the codec on emulated CPUs that really lack them.
func TestAMissingFeatureSwitchesTheKernelsOff(t *testing.T) {
	if os.Getenv("JPEGKIT_WANT_PORTABLE") != "" {
		require.False(t, Vector)
		return
	}
	if runtime.GOARCH != "amd64" {
		t.Skip("only amd64 chooses at run time")
	}
	for _, feature := range []string{"avx2", "bmi1", "bmi2", "popcnt"} {
		child := exec.Command(os.Args[0], "-test.run", t.Name())
		child.Env = append(os.Environ(), "JPEGKIT_WANT_PORTABLE=1", "GODEBUG=cpu."+feature+"=off")
		out, err := child.CombinedOutput()
		require.NoError(t, err, "without %s: %s", feature, out)
	}
}

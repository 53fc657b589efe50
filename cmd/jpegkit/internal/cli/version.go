package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

// version is what --version prints after the program's name.
func version() string {
	info, _ := debug.ReadBuildInfo()
	return fmt.Sprintf("%s (%s, %s/%s)\nkernels: %s", release(info), runtime.Version(), runtime.GOOS, runtime.GOARCH, kernels())
}

// release returns the module's version, or else the commit that it was built from.
func release(info *debug.BuildInfo) string {
	const unknown = "(devel)"
	if info == nil {
		return unknown
	}
	if v := info.Main.Version; v != "" && v != unknown {
		return v
	}
	commit, dirty := unknown, ""
	for _, s := range info.Settings {
		switch {
		case s.Key == "vcs.revision":
			commit = s.Value
		case s.Key == "vcs.modified" && s.Value == "true":
			dirty = "+dirty"
		}
	}
	return commit + dirty
}

func kernels() string {
	switch {
	case !hasAssembly || !cpu.Vector:
		return "portable Go"
	case cpu.AVX512:
		return "AVX-512 and AVX2"
	case runtime.GOARCH == "arm64":
		return "NEON"
	}
	return "AVX2"
}

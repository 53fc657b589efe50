package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheRecordedAPIIsTheRealOne(t *testing.T) {
	now, err := current()
	require.NoError(t, err)
	before, err := recorded()
	require.NoError(t, err)
	for _, line := range before {
		assert.True(t, slices.Contains(now, line), "removed or changed, which breaks programs: %s", line)
	}
	for _, line := range now {
		assert.True(t, slices.Contains(before, line), "new; run go generate ./internal/dev/apilist if it is to stay for good: %s", line)
	}
}

func TestImportOrderAndDependencies(t *testing.T) {
	packages, err := list(module + "/...")
	require.NoError(t, err)
	for path, p := range packages {
		name, ours := strings.CutPrefix(path, module+"/")
		rank := slices.Index(layers, name)
		switch folder, _, _ := strings.Cut(name, "/"); {
		case !ours || folder == "internal" || folder == "cmd":
		case folder == "examples":
			assert.NotContains(t, strings.Join(p.Imports, " "), "/internal/", name)
		default:
			require.GreaterOrEqual(t, rank, 0, "%s is public, but is no layer", name)
			for _, dep := range p.Deps {
				other, ours := strings.CutPrefix(dep, module+"/")
				assert.Less(t, slices.Index(layers, other), rank, "%s imports %s", name, other)
				isReader := strings.HasPrefix(dep, "golang.org/x/image/") || dep == "github.com/jsummers/gobmp" ||
					dep == "image/png" || dep == "image/gif" || strings.HasPrefix(other, "internal/formats/")
				isAllowed := ours || packages[dep].Standard || dep == "golang.org/x/sys/cpu"
				assert.True(t, isReader && name == "photo/formats" || !isReader && isAllowed, "%s depends on %s", name, dep)
				assert.NotContains(t, []string{"runtime/cgo", "image/jpeg"}, dep, name)
			}
		}
	}
}

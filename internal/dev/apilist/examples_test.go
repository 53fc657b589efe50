package main

import (
	"go/ast"
	"go/doc"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// pkg.go.dev runs the program that go/doc makes of an Example, in another module and with no files beside it.
func TestEveryExampleIsAProgramOfItsOwn(t *testing.T) {
	packages, err := list(module + "/...")
	require.NoError(t, err)
	config := types.Config{Importer: importerFor(packages)}
	for _, layer := range layers {
		paths, err := filepath.Glob(root + layer + "/*_test.go")
		require.NoError(t, err)
		positions := token.NewFileSet()
		var examples []*doc.Example
		for _, path := range paths {
			file, err := parser.ParseFile(positions, path, nil, parser.ParseComments)
			require.NoError(t, err)
			examples = append(examples, doc.Examples(file)...)
		}
		assert.NotEmpty(t, examples, layer)
		for _, example := range examples {
			t.Run(layer+"/Example"+example.Name, func(t *testing.T) {
				require.NotNil(t, example.Play, "it uses a name from its package or from another file")
				var source strings.Builder
				require.NoError(t, format.Node(&source, positions, example.Play))
				assert.NotRegexp(t, `/internal/|testdata`, source.String())
				program, err := parser.ParseFile(positions, "main.go", source.String(), 0)
				require.NoError(t, err)
				_, err = config.Check("main", positions, []*ast.File{program}, nil)
				assert.NoError(t, err)
			})
		}
	}
}

package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const root = "../../../"

// shownTypes returns the types that a declaration spells out for a user of its package.
func shownTypes(o types.Object) []types.Type {
	named, isNamed := o.Type().(*types.Named)
	if _, isType := o.(*types.TypeName); !isType || !isNamed {
		return []types.Type{o.Type(), types.Unalias(o.Type())}
	}
	var shown []types.Type
	for method := range named.Methods() {
		if method.Exported() {
			shown = append(shown, method.Type())
		}
	}
	s, isStruct := named.Underlying().(*types.Struct)
	if !isStruct {
		return append(shown, named.Underlying())
	}
	for field := range s.Fields() {
		if field.Exported() || field.Embedded() {
			shown = append(shown, field.Type(), types.Unalias(field.Type()))
		}
	}
	return shown
}

// showingInternals returns a package's exported names that show a type from under internal/.
func showingInternals(p *types.Package) (names []string) {
	isInternal := func(t types.Type) bool { return strings.Contains(t.String(), "/internal/") }
	for _, name := range p.Scope().Names() {
		if token.IsExported(name) && slices.ContainsFunc(shownTypes(p.Scope().Lookup(name)), isInternal) {
			names = append(names, name)
		}
	}
	return names
}

func TestNoExportedNameShowsAnInternalType(t *testing.T) {
	packages, err := list(module + "/...")
	require.NoError(t, err)
	loader := importerFor(packages)
	for _, layer := range layers {
		p, err := loader.Import(module + "/" + layer)
		require.NoError(t, err)
		assert.Empty(t, showingInternals(p), layer)
	}

	// The check finds each way of doing it.
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "", `package p
		import "`+module+`/internal/codec/orient"
		type Alias = orient.Turn
		type Embeds struct{ *orient.Turn }
		type Field struct{ F []orient.Turn }
		type Method int
		func (Method) M(orient.Turn) {}
		func Result() (t orient.Turn) { return }
		type Fine struct{ f orient.Turn }`, 0)
	require.NoError(t, err)
	p, err := (&types.Config{Importer: loader}).Check("p", positions, []*ast.File{file}, nil)
	require.NoError(t, err)
	assert.Equal(t, []string{"Alias", "Embeds", "Field", "Method", "Result"}, showingInternals(p))
}

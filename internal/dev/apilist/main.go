// Command apilist records in api.txt what programs may rely on: the exported
// API, the command's flags and JSON keys, and the lab's routes. It only ever adds
// lines: released names stay for good, and a test fails when one is removed or changed.
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
)

//go:generate go run .

const (
	module  = "github.com/jpegkit/jpegkit"
	listing = "../../../api.txt"
)

// layers has the public packages. Each may import only those before it.
var layers = []string{"colorspace", "resize", "icc", "predict", "dct", "quant", "entropy", "jfif", "huffman", "jpeg", "jpeg/transform", "metrics", "target", "photo", "photo/formats", "thumbnail", "study"}

func main() {
	lines, err := current()
	if err != nil {
		log.Fatal(err)
	}
	old, _ := recorded() // there is none at first
	lines = slices.Compact(slices.Sorted(slices.Values(append(lines, old...))))
	if err := os.WriteFile(listing, []byte(strings.Join(lines, "\n")+"\n"), 0o644); err != nil {
		log.Fatal(err)
	}
}

func recorded() (lines []string, err error) {
	text, err := os.ReadFile(listing)
	for line := range strings.Lines(string(text)) {
		lines = append(lines, strings.TrimSpace(line))
	}
	return lines, err
}

// A listed is a package as "go list" describes it.
type listed struct {
	ImportPath, Dir, Export string
	Standard                bool
	GoFiles, Imports, Deps  []string
}

func list(patterns ...string) (map[string]listed, error) {
	out, err := exec.Command("go", append([]string{"list", "-deps", "-export", "-json"}, patterns...)...).Output()
	packages := map[string]listed{}
	for d := json.NewDecoder(bytes.NewReader(out)); err == nil && d.More(); {
		var p listed
		err = d.Decode(&p)
		packages[p.ImportPath] = p
	}
	return packages, err
}

// importerFor reads the types of packages as the compiler has left them.
func importerFor(packages map[string]listed) types.Importer {
	return importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(packages[path].Export) })
}

func current() (lines []string, err error) {
	packages, err := list(module + "/...")
	if err != nil {
		return nil, err
	}
	loader := importerFor(packages)
	for _, layer := range layers {
		p, err := loader.Import(module + "/" + layer)
		if err != nil {
			return nil, err
		}
		for _, name := range p.Scope().Names() {
			for _, line := range describe(p.Scope().Lookup(name)) {
				lines = append(lines, layer+": "+line)
			}
		}
	}
	keys, err := jsonAndRoutes(packages)
	if err != nil {
		return nil, err
	}
	flags, err := flags()
	return slices.Concat(lines, keys, flags), err
}

func describe(o types.Object) (lines []string) {
	if !o.Exported() {
		return nil
	}
	text := func(t types.Type) string { return types.TypeString(withoutNames(t), (*types.Package).Name) }
	switch o := o.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %v", o.Name(), text(o.Type()), o.Val())}
	case *types.Var:
		return []string{fmt.Sprintf("var %s %s", o.Name(), text(o.Type()))}
	case *types.Func:
		return []string{"func " + o.Name() + strings.TrimPrefix(text(o.Type()), "func")}
	}
	if s, ok := o.Type().Underlying().(*types.Struct); ok {
		lines = append(lines, fmt.Sprintf("type %s struct", o.Name()))
		if types.Comparable(s) {
			lines = append(lines, fmt.Sprintf("type %s comparable", o.Name()))
		}
		for i := range s.NumFields() {
			if f := s.Field(i); f.Exported() {
				lines = append(lines, strings.TrimSpace(fmt.Sprintf("type %s field %s %s %s", o.Name(), f.Name(), text(f.Type()), s.Tag(i))))
			}
		}
	} else {
		lines = append(lines, fmt.Sprintf("type %s %s", o.Name(), text(o.Type().Underlying())))
	}
	for m := range o.Type().(*types.Named).Methods() {
		if m.Exported() {
			lines = append(lines, fmt.Sprintf("type %s method (%s) %s%s", o.Name(), text(m.Signature().Recv().Type()), m.Name(), strings.TrimPrefix(text(m.Type()), "func")))
		}
	}
	return lines
}

// withoutNames drops the names of a function's parameters, which callers cannot see.
func withoutNames(t types.Type) types.Type {
	s, ok := t.(*types.Signature)
	if !ok || s.TypeParams() != nil {
		return t
	}
	blank := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(nil, nil, nil, blank(s.Params()), blank(s.Results()), s.Variadic())
}

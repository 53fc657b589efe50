package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
)

// commandPackages are where JSON is printed, sent or received.
var commandPackages = []string{module + "/cmd/jpegkit/internal/cli", module + "/cmd/jpegkit/internal/lab"}

// jsonAndRoutes returns the JSON keys of the command and the lab, and the lab's
// routes. It finds them in the source, so that a new output cannot be overlooked.
func jsonAndRoutes(packages map[string]listed) ([]string, error) {
	var found finder
	for _, path := range commandPackages {
		files, info, err := typeCheck(packages, path)
		if err != nil {
			return nil, err
		}
		found.info = info
		for _, file := range files {
			ast.Inspect(file, found.visit)
		}
	}
	keys, err := documentKeys(found.documents)
	return append(keys, found.routes...), err
}

func typeCheck(packages map[string]listed, path string) (files []*ast.File, info *types.Info, err error) {
	positions := token.NewFileSet()
	for _, name := range packages[path].GoFiles {
		file, err := parser.ParseFile(positions, filepath.Join(packages[path].Dir, name), nil, 0)
		if err != nil {
			return nil, nil, err
		}
		files = append(files, file)
	}
	info = &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	config := types.Config{Importer: importerFor(packages)}
	_, err = config.Check(path, positions, files, info)
	return files, info, err
}

// A finder collects routes, and the types of JSON documents, from syntax trees.
type finder struct {
	info      *types.Info
	documents []types.Type
	routes    []string
}

var routePattern = regexp.MustCompile(`^(GET|POST|PUT|PATCH|DELETE) /`)

func (f *finder) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.KeyValueExpr:
		if types.ExprString(n.Key) == "figures" { // of a reply of the lab
			f.documents = append(f.documents, f.info.TypeOf(n.Value))
		}
	case *ast.CallExpr:
		if method, ok := n.Fun.(*ast.SelectorExpr); ok && len(n.Args) > 0 {
			f.visitCall(method, n.Args[0])
		}
	}
	return true
}

func (f *finder) visitCall(method *ast.SelectorExpr, first ast.Expr) {
	var text, receiver string
	if value := f.info.Types[first].Value; value != nil && value.Kind() == constant.String {
		text = constant.StringVal(value)
	}
	if t := f.info.TypeOf(method.X); t != nil {
		receiver = t.String()
	}
	switch name := method.Sel.Name; {
	case name == "printJSON", receiver == "*encoding/json.Decoder":
		f.documents = append(f.documents, f.info.TypeOf(first))
	case receiver == "net/url.Values" && name == "Get":
		f.routes = append(f.routes, "lab: query parameter "+text)
	case routePattern.MatchString(text):
		f.routes = append(f.routes, "lab: route "+text)
	}
}

// flags returns the flags that the built command lists in its help.
func flags() (lines []string, err error) {
	help := func(args ...string) string {
		text, failure := exec.Command("go", slices.Concat([]string{"run", module + "/cmd/jpegkit"}, args, []string{"--help"})...).Output()
		err = cmp.Or(err, failure)
		return string(text)
	}
	for _, command := range regexp.MustCompile(`(?m)^  ([a-z]+)  `).FindAllStringSubmatch(help(), -1) {
		for _, flag := range regexp.MustCompile(`(?m)^ +((?:-\w, )?--[\w-]+)`).FindAllStringSubmatch(help(command[1]), -1) {
			lines = append(lines, fmt.Sprintf("command %s: %s", command[1], flag[1]))
		}
	}
	return lines, err
}

package stylecheck

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

const repository = "../../.."

// A reader takes the head of an if or a switch for a question, and overlooks a
// change of state there.
func TestNoConditionChangesState(t *testing.T) {
	positions, checked := token.NewFileSet(), 0
	err := filepath.WalkDir(repository, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		hidden := path != repository && strings.HasPrefix(entry.Name(), ".")
		if entry.IsDir() && hidden {
			return filepath.SkipDir
		}
		if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		checked++
		for _, change := range changesInConditions(file) {
			t.Errorf("%s: move this change of state to a line of its own", positions.Position(change))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if checked == 0 {
		t.Fatal("found no source files")
	}
}

func TestChangesAreToldFromDeclarations(t *testing.T) {
	for statement, want := range map[string]int{
		"if x > 0 { x++ }":                0,
		"if x := f(); x > 0 {}":           0,
		"if err = f(); err != nil {}":     0,
		"if _, err = f(); err != nil {}":  0,
		"if x, err = f(); err != nil {}":  1,
		"if d.err = f(); d.err != nil {}": 1,
		"if x++; x > 0 {}":                1,
		"if a {} else if x += 2; b {}":    1,
		"switch x = f(); x {}":            1,
		"switch x--; v.(type) {}":         1,
	} {
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func _() { "+statement+" }", 0)
		if err != nil {
			t.Fatal(err)
		}
		if got := len(changesInConditions(file)); got != want {
			t.Errorf("%s: found %d changes, want %d", statement, got, want)
		}
	}
}

// changesInConditions finds the if and switch statements whose init statement
// changes a variable that is declared outside.
func changesInConditions(file *ast.File) (found []token.Pos) {
	ast.Inspect(file, func(node ast.Node) bool {
		var init ast.Stmt
		switch node := node.(type) {
		case *ast.IfStmt:
			init = node.Init
		case *ast.SwitchStmt:
			init = node.Init
		case *ast.TypeSwitchStmt:
			init = node.Init
		}
		if changesState(init) {
			found = append(found, init.Pos())
		}
		return true
	})
	return found
}

// changesState lets "err =" pass, which is the usual way to check an error.
func changesState(statement ast.Stmt) bool {
	switch statement := statement.(type) {
	case *ast.IncDecStmt:
		return true
	case *ast.AssignStmt:
		if statement.Tok == token.DEFINE {
			return false
		}
		for _, target := range statement.Lhs {
			name, isName := target.(*ast.Ident)
			harmless := isName && (name.Name == "err" || name.Name == "_")
			if !harmless {
				return true
			}
		}
	}
	return false
}

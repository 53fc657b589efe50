package main

import (
	"cmp"
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"strings"
)

// jsonKeys returns a line for each value that package encoding/json writes for
// a type. A line has the path to the value and its kind, as in ".scans[].bytes number".
func jsonKeys(path string, t types.Type) []string {
	line := func(kind string) []string { return []string{cmp.Or(path, ".") + " " + kind} }
	switch u := t.Underlying().(type) {
	case *types.Pointer:
		return jsonKeys(path, u.Elem())
	case *types.Slice:
		if types.Identical(u.Elem().Underlying(), types.Typ[types.Byte]) {
			return line("string") // in base64
		}
		return jsonKeys(path+"[]", u.Elem())
	case *types.Array:
		return jsonKeys(path+"[]", u.Elem())
	case *types.Map:
		return jsonKeys(path+".*", u.Elem())
	case *types.Struct:
		return fieldKeys(path, u)
	case *types.Basic:
		switch {
		case u.Info()&types.IsString != 0 || hasMethod(t, "MarshalText"):
			return line("string")
		case u.Info()&types.IsBoolean != 0:
			return line("boolean")
		}
		return line("number")
	}
	return line("any")
}

func hasMethod(t types.Type, name string) bool {
	return types.NewMethodSet(types.NewPointer(t)).Lookup(nil, name) != nil
}

func fieldKeys(path string, s *types.Struct) (lines []string) {
	for i := range s.NumFields() {
		field, tag := s.Field(i), reflect.StructTag(s.Tag(i)).Get("json")
		name, options, _ := strings.Cut(tag, ",")
		switch {
		case tag == "-":
		case field.Embedded() && name == "":
			lines = append(lines, jsonKeys(path, field.Type())...)
		case field.Exported():
			key := path + "." + cmp.Or(name, field.Name())
			if strings.Contains(options, "omit") {
				key += "?"
			}
			lines = append(lines, jsonKeys(key, field.Type())...)
		}
	}
	return lines
}

// documents names each JSON document of the command and the lab, by the Go type that holds it.
// A name that ends in [] is an array that is printed one element at a time.
var documents = map[string]string{
	"*describe.Description":  "info[]",
	"*report.Comparison":     "compare",
	"*report.Study":          "study",
	"*cli.record":            "batch[]",
	"*lab.settings":          "lab request",
	"lab.pictureFigures":     "lab picture",
	"lab.previewFigures":     "lab preview",
	"lab.scoreFigures":       "lab score",
	"*lab.trip":              "lab trip",
	"[]glossary.Term":        "lab glossary",
	"[]lab.planeSize":        "lab planes",
	"lab.bitMapFigures":      "lab block bits",
	"lab.progressiveFigures": "lab scans",
	"lab.tuningFigures":      "lab tuning",
	"[]lab.filePart":         "lab file map",
	"lab.inspection":         "lab inspection",
	"lab.storedBlocks":       "lab stored blocks",
}

// documentKeys returns the keys of the documents that have the given types.
func documentKeys(found []types.Type) (lines []string, err error) {
	for _, t := range found {
		goName := types.TypeString(t, (*types.Package).Name)
		name, ok := documents[goName]
		if !ok {
			return nil, fmt.Errorf("%s is read or written as JSON, but is not among the documents", goName)
		}
		if array, isElement := strings.CutSuffix(name, "[]"); isElement {
			name, t = array, types.NewSlice(t)
		}
		for _, key := range jsonKeys("", t) {
			lines = append(lines, "json "+name+": "+key)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(lines))), nil
}

// Package remark holds what a user must be told of a job that went well.
package remark

import (
	"fmt"
	"slices"
)

// A Kind says what a remark is about. Package photo documents them.
type Kind int

// The kinds.
const (
	Content Kind = iota + 1
	Metadata
	Color
	Quality
	Compatibility
)

// A Remedy names what would have spared the user a remark. The command adds its flag for that.
type Remedy int

// The remedies. Most remarks have none.
const (
	Rewrite      Remedy = iota + 1 // a lossless rewrite keeps it
	Lossless                       // lossless coding keeps it
	FewerPixels                    // a smaller picture would look better
	FixedQuality                   // a quality that is asked for has no ceiling
	LowerQuality                   // a quality below the input's is encoded anew
	KeepGainMap                    // the gain map can follow the picture
)

// A Remark is one thing to tell. Its text names no flag and no option.
type Remark struct {
	Kind   Kind
	Text   string
	Remedy Remedy
}

// A List has each remark once.
type List []Remark

// Add appends a remark that has no remedy.
func (l *List) Add(kind Kind, format string, args ...any) { l.Advise(kind, 0, format, args...) }

// Advise appends a remark with its remedy.
func (l *List) Advise(kind Kind, remedy Remedy, format string, args ...any) {
	if r := (Remark{kind, fmt.Sprintf(format, args...), remedy}); !slices.Contains(*l, r) {
		*l = append(*l, r)
	}
}

// AddAll appends texts of one kind.
func (l *List) AddAll(kind Kind, texts []string) {
	for _, text := range texts {
		l.Add(kind, "%s", text)
	}
}

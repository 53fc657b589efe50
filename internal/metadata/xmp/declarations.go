package xmp

import (
	"strings"

	"github.com/jpegkit/jpegkit/internal/metadata/change"
)

// Declarations returns a packet with only the properties by which viewers find and
// use a gain map or a video that a change leaves, or nil if there is none. They keep
// their prefixes and their form, on which simple readers rely.
// All else is left out, so the packet never grows.
func Declarations(packet []byte, c change.Change) []byte {
	d, ok := parse(packet)
	if !ok {
		return nil
	}
	w := declarationWriter{kept: map[*node]bool{}, spaces: map[string]bool{}}
	declaring := map[*node]bool{}
	for n := range d.all() {
		declares := isAboutGainMap(n) && !c.DroppedGainMap || isAboutVideo(n) && !c.DroppedVideo || isDirectory(n) || n.space == "apdi"
		declaring[n] = declaring[n.parent] || declares && isProperty(n)
		for outer := n; declaring[n] && outer != nil && !w.kept[outer]; outer = outer.parent {
			w.kept[outer], w.spaces[outer.space] = true, true
		}
	}
	w.children(&d.root)
	return w.out
}

// A declarationWriter writes some of a document's nodes.
type declarationWriter struct {
	kept   map[*node]bool
	spaces map[string]bool // that those are in
	out    []byte
}

func (w *declarationWriter) write(texts ...string) {
	for _, text := range texts {
		w.out = append(w.out, text...)
	}
}

func (w *declarationWriter) children(n *node) {
	for _, c := range n.children {
		if c.kind == element && w.kept[c] {
			w.element(c)
		}
	}
}

func (w *declarationWriter) element(n *node) {
	tag := n.writtenName()
	w.write("<", tag)
	for _, a := range n.children {
		switch {
		case a.kind == attribute && w.kept[a], a.kind == declaration && w.spaces[a.space]:
			w.write(" ", a.writtenName(), "=", a.doc.text[a.value.start-1:a.value.end+1]) // with its quotes
		case a.kind == attribute && a.is("rdf", "about"):
			w.write(" ", a.writtenName(), `=""`)
		}
	}
	if n.value == (span{}) {
		w.write("/>")
		return
	}
	w.write(">")
	if text, _, _ := strings.Cut(n.text(), "<"); !n.has(element) {
		w.write(text)
	}
	w.children(n)
	w.write("</", tag, ">")
}

// writtenName returns a node's name with its prefix.
func (n *node) writtenName() string {
	text := strings.TrimLeft(n.doc.text[n.whole.start:n.whole.end], whiteSpace+"<")
	return text[:strings.IndexAny(text, whiteSpace+"/>=")]
}

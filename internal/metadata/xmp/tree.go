package xmp

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A document is a packet with its tree. Edits are noted in the nodes, and
// [document.bytes] splices them in, so that all other bytes stay as they were.
type document struct {
	text   string
	root   node
	nodes  []*node // in the order of the text
	edited bool
}

// A span is a part of a document's text.
type span struct{ start, end int }

type kind uint8

const (
	element kind = iota
	attribute
	declaration // of a namespace
	comment     // or stray text outside all elements
)

// A node is a piece of XML. RDF writes a property as an attribute or as an
// element (XMP part 1, 7.9.2.2), so the two are treated alike.
type node struct {
	doc         *document
	parent      *node
	children    []*node
	space, name string // space is what spaceFor gives; a declaration has the one that it declares
	whole       span
	value       span   // zero in an element without an end tag
	newValue    string // empty if the value stands
	kind        kind
	removed     bool
}

func (n *node) is(space, name string) bool { return n.name == name && n.space == space }

// has reports whether n has a child of a kind.
func (n *node) has(k kind) bool {
	return slices.ContainsFunc(n.children, func(c *node) bool { return c.kind == k })
}

// all yields the elements and attributes that have not been removed, outermost first.
func (d *document) all() iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for _, n := range d.nodes {
			isLive := !n.removed && (n.kind == element || n.kind == attribute)
			if isLive && !yield(n) {
				return
			}
		}
	}
}

// find returns the first node that matches, or nil.
func (d *document) find(matches func(*node) bool) *node {
	for n := range d.all() {
		if matches(n) {
			return n
		}
	}
	return nil
}

// removeAll removes the nodes that match, and reports whether there were any.
func (d *document) removeAll(matches func(*node) bool) (found bool) {
	for n := range d.all() {
		if matches(n) {
			n.remove()
			found = true
		}
	}
	return found
}

// field returns a struct's field, or nil. The fields may be wrapped in an
// rdf:Description (part 1, 7.6). Like the other readers, it accepts a nil n.
func (n *node) field(name string) *node {
	if n == nil {
		return nil
	}
	isField := func(c *node) bool { return c.name == name && c.kind != declaration && !c.removed }
	for _, c := range n.children {
		if isField(c) {
			return c
		}
		if c.is("rdf", "Description") {
			if i := slices.IndexFunc(c.children, isField); i >= 0 {
				return c.children[i]
			}
		}
	}
	return nil
}

// items returns an array's items (part 1, 7.7).
func (n *node) items() (items []*node) {
	for _, form := range []string{"Seq", "Bag", "Alt"} {
		if array := n.field(form); array != nil {
			for _, c := range array.children {
				if c.is("rdf", "li") && !c.removed {
					items = append(items, c)
				}
			}
		}
	}
	return items
}

// simple returns the node that holds n's text: a qualified value has it in rdf:value (part 1, 7.8).
func (n *node) simple() *node {
	if value := n.field("value"); value != nil {
		return value
	}
	return n
}

// text returns a simple value. Character references stay as they are: no name or number needs one.
func (n *node) text() string {
	n = n.simple()
	switch {
	case n == nil || n.has(element):
		return ""
	case n.newValue != "":
		return n.newValue
	}
	text := strings.Trim(n.doc.text[n.value.start:n.value.end], whiteSpace)
	return strings.TrimSuffix(strings.TrimPrefix(text, "<![CDATA["), "]]>")
}

// number returns a value that is a number.
func (n *node) number() (float64, bool) { return parseNumber(n.text()) }

// parseNumber reads a decimal number that is small enough for an int of 32 bits.
func parseNumber(s string) (float64, bool) {
	v, err := strconv.ParseFloat(strings.Trim(s, whiteSpace), 64)
	if err == nil && math.Abs(v) <= math.MaxInt32 {
		return v, true
	}
	return 0, false
}

// set gives a node a value that needs no escaping. A node with no place for one is removed.
func (n *node) set(value string) {
	if n == nil || n.text() == value {
		return
	}
	holder := n.simple()
	if holder.value == (span{}) || holder.has(element) {
		n.remove()
		return
	}
	holder.newValue, n.doc.edited = value, true
}

func (n *node) setInt(v int) { n.set(strconv.Itoa(v)) }

// remove removes a node with all that it holds.
func (n *node) remove() {
	if n == nil || n.removed {
		return
	}
	n.removed, n.doc.edited = true, true
	for _, c := range n.children {
		c.remove()
	}
}

// forgetNamespaces removes the declarations that only removed nodes used.
// Some readers know a gain map or a video by its namespace alone.
func (d *document) forgetNamespaces() {
	isInUse := map[string]bool{}
	for _, n := range d.nodes {
		if n.kind == element || n.kind == attribute {
			isInUse[n.space] = isInUse[n.space] || !n.removed
		}
	}
	for _, n := range d.nodes {
		if n.kind != declaration {
			continue
		}
		if inUse, wasInUse := isInUse[n.space]; wasInUse && !inUse {
			n.remove()
		}
	}
}

// bytes returns the edited packet, or the original if there was no edit.
func (d *document) bytes(original []byte) []byte {
	if !d.edited {
		return original
	}
	out := make([]byte, 0, min(len(d.text), maxPacket))
	at := 0
	var splice func(n *node)
	splice = func(n *node) {
		if n.removed {
			out, at = append(out, d.text[at:n.whole.start]...), n.whole.end
			return
		}
		for _, c := range n.children {
			if c.kind != comment || n.newValue == "" {
				splice(c)
			}
		}
		if n.newValue != "" {
			out, at = append(out, d.text[at:n.value.start]...), n.value.end
			out = append(out, n.newValue...)
		}
	}
	splice(&d.root)
	return append(out, d.text[at:]...)
}

// maxPacket is the most that a segment holds beside its identifier.
const maxPacket = 65533 - len("http://ns.adobe.com/xap/1.0/\x00")

// fit takes padding (part 1, 7.3.2) from a packet that has outgrown its room.
func fit(packet []byte, room int) []byte {
	excess := len(packet) - room
	if excess <= 0 {
		return packet
	}
	text := string(packet)
	end := strings.LastIndex(text, "<?xpacket end")
	if end < 0 {
		end = len(text)
	}
	padding := end - len(strings.TrimRight(text[:end], whiteSpace))
	return slices.Delete(packet, end-min(padding, excess), end)
}

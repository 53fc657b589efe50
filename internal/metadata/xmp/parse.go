package xmp

import "strings"

// Limits on a packet. One that passes them counts as unparsable.
const (
	maxNodes = 1 << 17
	maxDepth = 100
)

const whiteSpace = " \t\r\n"

// A parser reads the part of XML that XMP uses, which has no document type (XMP part 1, 7.1).
type parser struct {
	doc *document
	at  int
	// bindings holds the namespaces that each prefix stands for, innermost last.
	bindings map[string][]string
	unknown  map[string]string // the names given to other URIs than [namespaces] has
}

// parse returns a packet's tree, and whether the packet is well formed.
func parse(packet []byte) (*document, bool) {
	doc := &document{text: string(packet)}
	p := parser{doc: doc, bindings: map[string][]string{}, unknown: map[string]string{}}
	ok := p.content(&doc.root, 0) && p.rest() == "" && len(doc.nodes) <= maxNodes
	return doc, ok && doc.root.has(element)
}

func (p *parser) rest() string { return p.doc.text[p.at:] }

func (p *parser) sees(s string) bool { return strings.HasPrefix(p.rest(), s) }

// skipPast moves past the next s, and reports whether there is one.
func (p *parser) skipPast(s string) bool {
	i := strings.Index(p.rest(), s)
	if i >= 0 {
		p.at += i + len(s)
	}
	return i >= 0
}

func (p *parser) skipSpace() {
	p.at = len(p.doc.text) - len(strings.TrimLeft(p.rest(), whiteSpace))
}

// upTo reads up to any of the given characters, or to the end.
func (p *parser) upTo(chars string) string {
	s := p.rest()
	if i := strings.IndexAny(s, chars); i >= 0 {
		s = s[:i]
	}
	p.at += len(s)
	return s
}

func (p *parser) name() string { return p.upTo(whiteSpace + `<>/="'`) }

func (p *parser) add(parent *node, k kind, whole span) *node {
	n := &node{doc: p.doc, parent: parent, kind: k, whole: whole}
	parent.children = append(parent.children, n)
	p.doc.nodes = append(p.doc.nodes, n)
	return n
}

// content reads what lies within an element, up to its end tag.
func (p *parser) content(parent *node, depth int) bool {
	for len(p.doc.nodes) <= maxNodes && depth <= maxDepth {
		start := p.at
		text := p.upTo("<")
		if depth == 0 && strings.Trim(text, whiteSpace+"\x00\ufeff") != "" {
			p.add(parent, comment, span{start, p.at}) // often what is left of a longer packet
		}
		start = p.at
		var ok bool
		switch {
		case p.rest() == "", p.sees("</"):
			return true
		case p.sees("<?"):
			ok = p.skipPast("?>")
		case p.sees("<!--"):
			ok = p.skipPast("-->")
			p.add(parent, comment, span{start, p.at})
		case p.sees("<![CDATA["):
			ok = depth > 0 && p.skipPast("]]>")
		case !p.sees("<!"):
			ok = p.element(parent, depth)
		}
		if !ok {
			return false
		}
	}
	return false
}

// element reads an element, from its "<".
func (p *parser) element(parent *node, depth int) bool {
	n := p.add(parent, element, span{start: p.at})
	p.at++
	tag := p.name()
	declared, ok := p.attributes(n)
	if !ok || tag == "" {
		return false
	}
	// A declaration holds for the whole tag, wherever in it it stands.
	n.name = tag
	p.resolve(n)
	for _, a := range n.children {
		if a.kind == attribute {
			p.resolve(a)
		}
	}
	if p.sees("/>") {
		p.at += len("/>")
	} else if !p.contentAndEndTag(n, tag, depth) {
		return false
	}
	n.whole.end = p.at
	for _, prefix := range declared {
		p.bindings[prefix] = p.bindings[prefix][:len(p.bindings[prefix])-1]
	}
	return true
}

func (p *parser) contentAndEndTag(n *node, tag string, depth int) bool {
	p.at += len(">")
	n.value.start = p.at
	if !p.content(n, depth+1) || !p.sees("</"+tag) {
		return false
	}
	n.value.end = p.at
	p.at += len("</") + len(tag)
	p.skipSpace()
	return p.sees(">") && p.skipPast(">")
}

// attributes reads up to the ">" or "/>" of a start tag, and returns the prefixes that it declares.
func (p *parser) attributes(n *node) (declared []string, ok bool) {
	for len(p.doc.nodes) <= maxNodes {
		start := p.at
		p.skipSpace()
		if p.sees(">") || p.sees("/>") {
			return declared, true
		}
		isSeparate := p.at > start
		name := p.name()
		value, ok := p.attributeValue()
		if !ok || !isSeparate || name == "" {
			break
		}
		a := p.add(n, attribute, span{start, p.at})
		a.name, a.value = name, value
		if name == "xmlns" || strings.HasPrefix(name, "xmlns:") {
			prefix := strings.TrimPrefix(name[len("xmlns"):], ":")
			a.kind, a.space = declaration, p.spaceFor(a.text())
			p.bindings[prefix] = append(p.bindings[prefix], a.space)
			declared = append(declared, prefix)
		}
	}
	return nil, false
}

// attributeValue reads an equals sign and a quoted value.
func (p *parser) attributeValue() (value span, ok bool) {
	p.skipSpace()
	if !p.sees("=") {
		return span{}, false
	}
	p.at++
	p.skipSpace()
	if !p.sees(`"`) && !p.sees("'") {
		return span{}, false
	}
	quote := p.rest()[:1]
	p.at++
	start := p.at
	ok = p.skipPast(quote)
	return span{start, p.at - 1}, ok
}

// resolve splits a node's name into namespace and local name. A prefix that
// was never declared is taken in its customary sense, as readers take it.
func (p *parser) resolve(n *node) {
	prefix, local, hasPrefix := strings.Cut(n.name, ":")
	if !hasPrefix {
		prefix, local = "", n.name
	}
	n.space, n.name = prefix, local
	if bound := p.bindings[prefix]; len(bound) > 0 && (hasPrefix || n.kind == element) {
		n.space = bound[len(bound)-1]
	}
}

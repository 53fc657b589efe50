package xmp

import (
	"fmt"
	"slices"
)

// GainMapProperties returns the values of a gain map's properties, by their names. Those of Ultra HDR and of Apple share none.
func GainMapProperties(packet []byte) map[string][]string {
	properties := map[string][]string{}
	d, ok := parse(packet)
	if !ok {
		return properties
	}
	for n := range d.all() {
		if !isAboutGainMap(n) && n.space != "apdi" || !isProperty(n) || properties[n.name] != nil {
			continue
		}
		items := n.items()
		if items == nil {
			items = []*node{n}
		}
		for _, item := range items {
			properties[n.name] = append(properties[n.name], item.text())
		}
	}
	return properties
}

const rdfNamespace = ` xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"`

func packetOf(description string) []byte {
	const begin, end = "<?xpacket begin=\"\uFEFF\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>", `<?xpacket end="w"?>` // part 1, 7.3.2
	return []byte(begin + `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF` + rdfNamespace + ">" + description + "</rdf:RDF></x:xmpmeta>" + end)
}

func gainMapDescription(attributes, elements string) string {
	const start = `<rdf:Description rdf:about="" xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" hdrgm:Version="1.0"`
	return start + attributes + ">" + elements + "</rdf:Description>"
}

// GainMapPacket returns a packet with some properties of Ultra HDR's, whose prefix is hdrgm.
func GainMapPacket(attributes, elements string) []byte {
	return packetOf(gainMapDescription(attributes, elements))
}

// WithGainMap returns a base picture's packet, which may be empty, with the declaration of a gain map
// of some length that alone follows the picture. If the packet cannot take that, its other properties are lost.
func WithGainMap(packet []byte, length int) (_ []byte, lost bool) {
	const (
		namespaces = ` xmlns:Container="http://ns.google.com/photos/1.0/container/" xmlns:Item="http://ns.google.com/photos/1.0/container/item/"`
		entry      = `<rdf:li rdf:parseType="Resource"><Container:Item Item:Semantic="%s" Item:Mime="image/jpeg"%s/></rdf:li>`
	)
	entries := fmt.Sprintf(entry, Primary, "") + fmt.Sprintf(entry, GainMap, fmt.Sprintf(` Item:Length="%d"`, length))
	directory := "<Container:Directory><rdf:Seq>" + entries + "</rdf:Seq></Container:Directory>"
	if d, ok := parse(packet); ok {
		d.removeAll(func(n *node) bool { return isDirectory(n) || isAboutGainMap(n) })
		d.forgetNamespaces()
		packet = d.bytes(packet)
	}
	d, ok := parse(packet)
	if ok {
		if rdf := d.find(func(n *node) bool { return n.is("rdf", "RDF") }); rdf != nil && rdf.value != (span{}) {
			// It comes first, for readers that look no further, and names its own prefixes.
			at, description := rdf.value.start, gainMapDescription(rdfNamespace+namespaces, directory)
			if longer := fit(slices.Concat(packet[:at], []byte(description), packet[at:]), maxPacket); len(longer) <= maxPacket {
				return longer, false
			}
		}
	}
	return GainMapPacket(namespaces, directory), len(packet) > 0 && (!ok || d.find(isProperty) != nil)
}

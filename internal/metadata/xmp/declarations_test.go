package xmp

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/metadata/change"
)

func TestDeclarationsLeaveOutAllElse(t *testing.T) {
	const (
		start = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">`
		space = ` xmlns:g="http://ns.adobe.com/hdr-gain-map/1.0/"`
		end   = `</rdf:RDF></x:xmpmeta>`
		other = `<rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/" dc:rights="secret"/>`
	)
	packet := `<?secret?>` + start + other + `<rdf:Description rdf:about="secret" xmlns:s="urn:secret"` + space + ` s:a="secret" g:Version='1.0'>
		secret<!-- secret --><s:b><g:Gamma>secret</g:Gamma></s:b>
		<g:GainMapMax> <rdf:Seq><rdf:li>1<!-- secret --></rdf:li><rdf:li>2</rdf:li></rdf:Seq> </g:GainMapMax>
	</rdf:Description>` + end + `secret`
	want := start + `<rdf:Description rdf:about=""` + space + ` g:Version='1.0'>` +
		`<g:GainMapMax><rdf:Seq><rdf:li>1</rdf:li><rdf:li>2</rdf:li></rdf:Seq></g:GainMapMax></rdf:Description>` + end
	require.Equal(t, want, string(Declarations([]byte(packet), change.Change{})))
	require.Equal(t, want, string(Declarations([]byte(want), change.Change{})))
	require.Nil(t, Declarations([]byte(packet), change.Change{DroppedGainMap: true}))
	require.Nil(t, Declarations([]byte(start+other+end), change.Change{}))
	require.Nil(t, Declarations([]byte(want[:len(want)-1]), change.Change{}))
}

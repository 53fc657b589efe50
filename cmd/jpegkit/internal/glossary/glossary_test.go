package glossary

import (
	"strings"
	"testing"
)

func TestEachTermHasOneSentenceThatNamesIt(t *testing.T) {
	seen := map[string]bool{}
	for _, term := range Terms {
		name := strings.ToLower(term.Name)
		if seen[name] {
			t.Errorf("%s is explained twice", term.Name)
		}
		seen[name] = true
		if !strings.HasSuffix(term.Sentence, ".") || strings.Contains(term.Sentence, ". ") {
			t.Errorf("%s: %q is not one sentence", term.Name, term.Sentence)
		}
		if !strings.Contains(strings.ToLower(term.Sentence), name) {
			t.Errorf("%s: %q cannot stand alone", term.Name, term.Sentence)
		}
	}
}

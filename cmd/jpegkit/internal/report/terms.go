package report

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/jpegkit/jpegkit/cmd/jpegkit/internal/glossary"
)

// spellings are patterns for the terms that the pages write in other ways than their name and its plural.
var spellings = map[string]string{
	"component":          "components?|planes?",
	"frequency":          "frequenc(y|ies)",
	"quantization":       "quantiz[a-z]+",
	"quantization table": "quantization tables?|matrix|matrices",
	"quality":            "quality setting", // alone, it is the everyday word
	"entropy":            "entrop(y|ies)",
	"arithmetic coding":  "arithmetic",
	"ringing":            "ring(ing)?",
	"bits per pixel":     "bits (a|per) pixel",
}

// An unexplained term is one that the page has not used so far.
type unexplained struct {
	sentence string
	pattern  *regexp.Regexp
}

// explainTerms puts each term's sentence into the first part of the page that uses the term.
func (p *page) explainTerms() {
	var left []unexplained
	for _, term := range glossary.Terms {
		spelling := cmp.Or(spellings[term.Name], regexp.QuoteMeta(term.Name)+"s?")
		if term.Name == strings.ToLower(term.Name) {
			spelling = "(?i)" + spelling
		}
		left = append(left, unexplained{term.Sentence, regexp.MustCompile(`\b(` + spelling + `)\b`)})
	}
	p.Terms, left = explain(left, p.Title, p.Lead)
	for _, s := range p.Sections {
		s.Terms, left = explain(left, s.Title, s.Lead)
		for i, f := range s.Figures {
			s.Figures[i].Terms, left = explain(left, f.texts()...)
		}
	}
}

// explain returns the sentences for the terms that the texts use, and for those that these sentences use in turn.
func explain(terms []unexplained, texts ...string) (sentences []string, left []unexplained) {
	used := make([]bool, len(terms))
	for i := 0; i < len(texts); i++ {
		for k, term := range terms {
			if !used[k] && term.pattern.MatchString(texts[i]) {
				used[k], texts = true, append(texts, term.sentence)
			}
		}
	}
	for k, term := range terms {
		if used[k] {
			sentences = append(sentences, term.sentence)
		} else {
			left = append(left, term)
		}
	}
	return sentences, left
}

// texts returns what a reader sees in the figure.
func (f figure) texts() []string {
	texts := []string{f.Title, f.Sentence}
	if f.Chart != nil {
		texts = append(append(texts, f.Chart.x, f.Chart.y), f.Chart.categories...)
		for _, s := range f.Chart.series {
			texts = append(texts, s.name)
		}
	}
	for _, p := range f.Plates {
		texts = append(texts, p.Label)
	}
	for _, g := range f.Grids {
		texts = append(texts, g.Label)
	}
	if f.Table != nil {
		texts = slices.Concat(texts, f.Table.Header, slices.Concat(f.Table.Rows...))
	}
	return texts
}

package cli

import (
	"fmt"
	"strings"
	"unicode"
)

// A summary adds up a batch, in memory that does not grow with it.
type summary struct {
	files, failed, damaged, unchanged, skipped int
	before, after                              int64 // bytes, of the files that have a result

	remarks []*sharedRemark // in the order of their first files
	byKind  map[string]*sharedRemark
}

// A sharedRemark stands for all that differ from it only in their figures.
type sharedRemark struct {
	text, first string
	files       int
	lastFile    int // a file counts once, however often it has the remark
}

// add counts a file, and reports it if it went wrong.
func (s *summary) add(c *console, r *record, err error) {
	s.files++
	switch {
	case isDamage(err):
		s.damaged++
	case err != nil:
		s.failed++
	case r.Status == fileUnchanged:
		s.unchanged++
	case r.Status == fileSkipped:
		s.skipped++
	}
	if err != nil {
		c.complain(err)
	}
	if r.BytesBefore > 0 && r.BytesAfter > 0 {
		s.before, s.after = s.before+r.BytesBefore, s.after+r.BytesAfter
	}
}

// hold keeps a remark on the file that is added next for the end, if there is room.
func (s *summary) hold(input, text string) bool {
	const mostKinds = 1000
	kind := strings.Join(strings.FieldsFunc(text, unicode.IsDigit), "0")
	shared := s.byKind[kind]
	switch {
	case shared == nil && len(s.remarks) == mostKinds:
		return false
	case shared == nil:
		if s.byKind == nil {
			s.byKind = map[string]*sharedRemark{}
		}
		shared = &sharedRemark{text: text, first: input, files: 1, lastFile: s.files}
		s.byKind[kind], s.remarks = shared, append(s.remarks, shared)
	case shared.lastFile != s.files:
		shared.files, shared.lastFile = shared.files+1, s.files
	case shared.files == 1:
		return false // the first file's own second remark, which no count would stand for
	}
	return true
}

func (s *summary) sayRemarks(c *console) {
	for _, r := range s.remarks {
		subject := r.first
		if r.files > 1 {
			subject = fmt.Sprintf("%d files, such as %s", r.files, r.first)
		}
		c.note(subject, "%s", r.text)
	}
}

func (s *summary) line(verb string) string {
	line := fmt.Sprintf("%s %d of %s", verb, s.files-s.failed-s.unchanged-s.skipped, counted(s.files, "file"))
	mention := func(format string, n int) {
		if n > 0 {
			line += fmt.Sprintf(format, n)
		}
	}
	mention(", %d from damaged input", s.damaged)
	mention("; %d unchanged", s.unchanged)
	mention("; %d skipped", s.skipped)
	mention("; %d failed", s.failed)
	if s.before == 0 {
		return line
	}
	change, word := s.before-s.after, "saved"
	if change < 0 {
		change, word = -change, "larger"
	}
	return fmt.Sprintf("%s; %s to %s, %.1f%% %s", line, byteCount(s.before), byteCount(s.after), 100*float64(change)/float64(s.before), word)
}

func (s *summary) outcome() error {
	switch {
	case s.failed > 0:
		return errReported
	case s.damaged > 0:
		return statusError{errReported, statusDamaged}
	}
	return nil
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// byteCount counts in thousands, as parseSize does.
func byteCount(n int64) string {
	if n < 1000 {
		return counted(int(n), "byte")
	}
	size, units := float64(n)/1000, "kMGT"
	for size >= 999.95 && len(units) > 1 {
		size, units = size/1000, units[1:]
	}
	return fmt.Sprintf("%.1f %cB", size, units[0])
}

package cli

import (
	"errors"
	"strings"
)

// A fileStatus is what became of a file.
type fileStatus string

const (
	fileWritten   fileStatus = "written"
	fileUnchanged fileStatus = "unchanged"
	fileSkipped   fileStatus = "skipped"
	fileFailed    fileStatus = "failed"
	fileDamaged   fileStatus = "damaged"
)

// A record is the account of one file in a batch, for the summary and --json.
// The batch fills in the input and the error, output.write what it wrote, and
// console.note the remarks. The work may set the rest.
type record struct {
	Input       string     `json:"input"`
	Output      string     `json:"output,omitempty"`
	Status      fileStatus `json:"status"`
	BytesBefore int64      `json:"bytes_before"`
	BytesAfter  int64      `json:"bytes_after"`
	Quality     int        `json:"quality,omitempty"`
	DryRun      bool       `json:"dry_run,omitempty"`
	WouldWrite  string     `json:"would_write,omitempty"`
	Remarks     []string   `json:"remarks,omitempty"`
	Error       string     `json:"error,omitempty"`

	holds string // the file that has the result, if that is not Output
}

// conclude enters the outcome of the work.
func (r *record) conclude(err error) {
	switch {
	case errors.Is(err, errSkipped):
		r.Status, r.BytesAfter = fileSkipped, 0
	case isDamage(err):
		r.Status, r.Error = fileDamaged, err.Error()
	case err != nil:
		r.Status, r.Error, r.BytesAfter, r.Quality = fileFailed, err.Error(), 0, 0
	case r.Status == "":
		r.Status = fileWritten
	case r.Status != fileWritten && r.BytesAfter == 0:
		r.BytesAfter = r.BytesBefore
	}
}

// A jsonArray prints elements as they come, laid out as printJSON would the whole.
type jsonArray struct{ begun bool }

func (a *jsonArray) add(c *console, element string) {
	before := ",\n"
	if !a.begun {
		before = "[\n"
	}
	a.begun = true
	c.print(before + "  " + strings.ReplaceAll(strings.TrimSuffix(element, "\n"), "\n", "\n  "))
}

func (a *jsonArray) end(c *console) {
	if a.begun {
		c.print("\n]\n")
	} else {
		c.print("[]\n")
	}
}

package lab

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"sync"

	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

type scanFigures struct {
	metrics.ScanBits
	// End is the bytes of the file up to the scan's end. The last includes EOI.
	End int `json:"end"`
}

type progressiveFigures struct {
	Width  int           `json:"width"`
	Height int           `json:"height"`
	Shown  int           `json:"shown"`
	Scans  []scanFigures `json:"scans"`
}

// A scanPlayer shows the start of a progressive file. It keeps the last file,
// so that a step to the next scan costs no encoding.
type scanPlayer struct {
	mutex sync.Mutex
	key   string // the picture and the settings
	file  []byte
	scans []scanFigures
}

// show decodes the first s.Scans scans, or the nearest number that the file has.
func (player *scanPlayer) show(p *picture, s *settings) (reply, error) {
	file, scans, err := player.load(p, *s)
	if err != nil {
		return reply{}, err
	}
	shown := min(max(s.Scans, 1), len(scans))
	if shown < len(scans) {
		file = jfif.AppendMarker(slices.Clone(file[:scans[shown-1].End]), jfif.EOI)
	}
	pixels, err := decodeOwnFile(file)
	onlyIncomplete := pixels != nil && errors.Is(err, jpeg.ErrDataLost)
	if err != nil && !onlyIncomplete {
		return reply{}, err
	}
	return reply{figures: progressiveFigures{pixels.Rect.Dx(), pixels.Rect.Dy(), shown, scans}, pixels: pixels}, nil
}

func (player *scanPlayer) load(p *picture, s settings) ([]byte, []scanFigures, error) {
	s.Coder, s.Scans, s.X, s.Y, s.Component = "progressive", 0, 0, 0, 0
	text, err := json.Marshal(s)
	if err != nil {
		return nil, nil, err
	}
	key := p.id + string(text)
	player.mutex.Lock()
	defer player.mutex.Unlock()
	if key == player.key {
		return player.file, player.scans, nil
	}
	file, err := p.encode(&s)
	if err != nil {
		return nil, nil, err
	}
	scans, err := listScans(file)
	if err != nil {
		return nil, nil, err
	}
	player.key, player.file, player.scans = key, file, scans
	return file, scans, nil
}

func listScans(file []byte) ([]scanFigures, error) {
	bits, err := metrics.CountBits(file, &unlimited)
	if err != nil {
		return nil, err
	}
	var scans []scanFigures
	r := jfif.NewReader(bytes.NewReader(file))
	for last := jfif.SOI; last != jfif.EOI; {
		segment, err := r.Next()
		if err != nil {
			return nil, err
		}
		if last == jfif.SOS {
			scans = append(scans, scanFigures{bits.Scans[len(scans)], int(r.MarkerOffset())})
		}
		last = segment.Marker
	}
	scans[len(scans)-1].End = len(file)
	return scans, nil
}

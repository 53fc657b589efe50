package lab

import (
	"image"
	"regexp"
	"strconv"
)

// A damagePlace is where a file's damage begins.
type damagePlace struct {
	// Offset is -1 if the decoder names no byte.
	Offset int64 `json:"offset"`
	// Earliest says that the damage lies somewhere in the data from Offset on. Otherwise it was noticed there.
	Earliest bool `json:"earliest"`
	// Scan counts from 1, and Area is the MCU in the viewer. Damage between scans has neither.
	Scan int     `json:"scan,omitempty"`
	Area *[4]int `json:"area,omitempty"`
	// Shown and Thumbnail are the sizes of the viewer's picture and of the small copy.
	Shown     [2]int `json:"shown"`
	Thumbnail [2]int `json:"thumbnail"`
}

// damageOffset matches the place that the decoder's errors name.
var damageOffset = regexp.MustCompile(`(from )?byte (\d+)`)

func (f *storedFile) findDamage(problem error) (*damagePlace, error) {
	place, match := &damagePlace{Offset: -1}, damageOffset.FindStringSubmatch(problem.Error())
	if match == nil {
		return place, nil
	}
	place.Offset, _ = strconv.ParseInt(match[2], 10, 64) // the decoder wrote it
	place.Earliest = match[1] != ""
	w := &damageFinder{cursor: dataCursor{file: f.data}, offset: place.Offset}
	return place, f.follow(&w.follower, w, func() {
		if w.scan > 0 {
			place.Scan, place.Area = w.scan, new(f.shownArea(w.area, w.size()))
		}
	})
}

// A damageFinder looks for the MCU that has a byte of the file.
type damageFinder struct {
	follower
	cursor dataCursor
	offset int64

	found     bool
	scan, mcu int // the best answer so far; scan 0 is none
	area      image.Rectangle
}

func (w *damageFinder) MCU(index int, intervalOffset, bits int64) {
	followsLostInterval := w.scan == w.scans && index > w.mcu+1 && !w.frame.Lossless
	switch {
	case w.found:
	case followsLostInterval:
		w.note(w.mcu + 1)
		w.found = true
	case intervalOffset == w.offset:
		w.note(index)
		w.found = true
	case w.cursor.seek(intervalOffset, bits) > w.offset:
		w.found = true
	default:
		w.note(index)
	}
}

// Interval clears a scan that has ended before the damage.
func (w *damageFinder) Interval(bits int64) {
	endsScan := w.mcu == w.layout.Cols*w.layout.Rows-1
	if !w.found && endsScan && w.cursor.seek(w.cursor.start, bits+7) <= w.offset {
		w.scan = 0
	}
}

func (w *damageFinder) note(mcu int) {
	width, height := w.frame.MCUSize()
	h, v := 1, 1
	if len(w.components) == 1 { // its MCUs are single blocks (T.81 A.2.2)
		c := &w.frame.Components[w.components[0]]
		h, v = c.H, c.V
	}
	x, y := mcu%w.layout.Cols, mcu/w.layout.Cols
	w.scan, w.mcu = w.scans, mcu
	w.area = image.Rect(x*width/h, y*height/v, (x+1)*width/h, (y+1)*height/v)
}

// Package bisect searches the quality scale for the last setting that meets a condition.
package bisect

// ticks is the number of parts in a unit of quality. Counting in them keeps the search the same on every CPU.
const ticks = 64

// Quality goes from one quality towards another, as far as try gives a margin that
// is not negative. The margin should fall along the way. Quality stops early at a
// margin of at most enough. The quality that it returns is that of the last call
// with no negative margin; if there was none, found is false.
func Quality(from, to, enough float64, try func(quality float64) (margin float64, err error)) (quality float64, found bool, err error) {
	start, direction := int(from*ticks), 1
	if to < from {
		direction = -1
	}
	qualityAt := func(tick int) float64 { return float64(start+direction*tick) / ticks }
	// Ticks up to good meet the condition, and those from bad on do not. Both
	// begin outside the range, where the margin is unknown.
	top := direction * (int(to*ticks) - start)
	good, bad, above, below := -1, top+1, 0.0, 0.0
	for round := 0; bad-good > 1; round++ {
		tick := (good + bad) / 2
		interpolate := good >= 0 && bad <= top && round%3 != 0
		endsAtUsersLimit := to > 1 && to < 100
		switch {
		case round == 0 && endsAtUsersLimit, round == 3 && bad > top:
			tick = top // a ceiling is often the answer
		case round == 3 && good < 0:
			tick = 0
		case interpolate:
			// Aim between the two by their margins; every third round halves, in case that crawls.
			tick = min(max(good+int(float64(bad-good)*((above-float64(enough/2))/(above-below))), good+1), bad-1)
		}
		margin, err := try(qualityAt(tick))
		if err != nil {
			return 0, false, err
		}
		if margin < 0 {
			bad, below = tick, margin
			continue
		}
		good, above = tick, margin
		if margin <= enough {
			break
		}
	}
	return qualityAt(good), good >= 0, nil
}

// Package bisect searches the quality scale for the last setting that meets a condition.
package bisect

// rungs divides a unit of quality. Counting in them keeps the search the same on every CPU.
const rungs = 64

// Climb goes from one quality towards another, as far as try gives a margin that
// is not negative. The margin should fall along the way. Climb stops early at a
// margin of at most enough. The quality that it returns is that of the last call
// with no negative margin; if there was none, found is false.
func Climb(from, to, enough float64, try func(quality float64) (margin float64, err error)) (quality float64, found bool, err error) {
	start, direction := int(from*rungs), 1
	if to < from {
		direction = -1
	}
	qualityAt := func(rung int) float64 { return float64(start+direction*rung) / rungs }
	// Rungs up to good meet the condition, and those from bad on do not. Both
	// begin outside the ladder, where the margin is unknown.
	top := direction * (int(to*rungs) - start)
	good, bad, above, below := -1, top+1, 0.0, 0.0
	for round := 0; bad-good > 1; round++ {
		rung := (good + bad) / 2
		switch {
		case round == 0 && to < 100 && to > 1, round == 3 && bad > top:
			rung = top // a ceiling is often the answer
		case round == 3 && good < 0:
			rung = 0
		case good >= 0 && bad <= top && round%3 != 0:
			// Aim between the two by their margins; every third round halves, in case that crawls.
			rung = min(max(good+int(float64(bad-good)*((above-float64(enough/2))/(above-below))), good+1), bad-1)
		}
		margin, err := try(qualityAt(rung))
		if err != nil {
			return 0, false, err
		}
		if margin < 0 {
			bad, below = rung, margin
		} else if good, above = rung, margin; margin <= enough {
			break
		}
	}
	return qualityAt(good), good >= 0, nil
}

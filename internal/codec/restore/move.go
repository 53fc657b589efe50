package restore

// This file is step 4. Stored coefficients and their estimates go in, and the result comes out.

// A moveRule says what part of the way to its estimate a coefficient moves, and how far at most.
type moveRule struct {
	gainOfZero, limitOfZero twice
	gain, limit             twice // for the other values
	bias                    twice // toward zero, since small values are the more common in any interval
}

// moveRules are the constants of step 4, for one table.
type moveRules struct {
	rules [64]moveRule
	// A block with many coefficients is mostly texture or grain, which no grid describes well.
	// The ramp gives the trust in its estimate, by their number.
	trust ramp
	// A flat block beside shifted blocks of less weight than this has a real edge on the file's grid, as drawings do.
	calm twice
}

// move replaces estimates by the coefficients that are handed on, which have no fraction. It also counts the stored AC that are not zero.
func move(t, stored *tile, counts, leastWeights *perBlock, r *moveRules) {
	for i := range lanes {
		var nonzero int16
		for k := 1; k < 64; k++ {
			if stored[k*lanes+i] != 0 {
				nonzero++
			}
		}
		counts[i] = uint16(nonzero)
		trust := min(max(r.trust.end[0]-nonzero, 0), r.trust.length[0]) * r.trust.slope[0] >> fraction
		if nonzero == 0 && int16(leastWeights[i]) < r.calm[0] {
			trust = 0
		}
		for k := range r.rules {
			c, rule := stored[k*lanes+i], &r.rules[k]
			gain, limit, bias := rule.gain[0], rule.limit[0], rule.bias[0]
			switch {
			case c == 0:
				gain, limit, bias = rule.gainOfZero[0], rule.limitOfZero[0], 0
			case c < 0:
				bias = -bias
			}
			way := times(t[k*lanes+i]-c<<fraction, gain) - bias
			t[k*lanes+i] = c + times(min(max(way, -limit), limit), trust)
		}
	}
}

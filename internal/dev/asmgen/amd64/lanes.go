package main

// This file has the steps that differ most between the widths: those that move
// data from lane to lane, and the multiply-add of VNNI.

// addDot returns total + dot(a, w...). A total that is a register is used up.
func addDot(total, a op, w ...int) vec {
	if !wide() {
		return add32(dot(a, w...), total)
	}
	dst, isRegister := total.(vec)
	if !isRegister {
		dst = load(inRegister(total))
	}
	weights := wordsOf(w...)
	if _, isHeld := held[weights]; len(w) <= 2 && !isHeld {
		asm.VPDPWSSD_BCST(weights, a, dst)
	} else {
		asm.VPDPWSSD(inRegister(weights), a, dst)
	}
	return dst
}

// holdIfWide is hold for constants that only 32 registers have room for.
func holdIfWide(constants ...mem) {
	if wide() {
		hold(constants...)
	}
}

// permuteBytes gives byte i of the result the byte order[i] of v. It is for AVX-512 only.
func permuteBytes(v vec, order mem) vec {
	dst := vector()
	if indexes, ok := held[order]; ok {
		asm.VPERMB(v, indexes, dst)
	} else {
		asm.VPERMB(v, load(order), dst)
	}
	return dst
}

// permuteTwo applies one of the VPERMI2 instructions, which index a and then b.
func permuteTwo(instruction func(...op), a vec, b op, order mem) vec {
	dst := load(inRegister(order))
	instruction(b, a, dst)
	return dst
}

// pickLanes returns two lanes of a and two of b, by two bits each. It is for AVX-512 only.
func pickLanes(a, b vec, which uint8) vec {
	dst := vector()
	asm.VSHUFI64X2(selector(which), b, a, dst)
	return dst
}

// transposeLanes takes as many vectors as there are lanes. Result i has lane i of each.
func transposeLanes(v []vec) []vec {
	if !wide() {
		low, high := joinLanes(v[0], v[1])
		return []vec{low, high}
	}
	var out []vec
	for _, half := range []uint8{0x44, 0xEE} {
		a, b := pickLanes(v[0], v[1], half), pickLanes(v[2], v[3], half)
		out = append(out, pickLanes(a, b, 0x88), pickLanes(a, b, 0xDD))
	}
	return out
}

// zipLanes returns the lanes of a and b in turn.
func zipLanes(a, b vec) (first, second vec) {
	if !wide() {
		return joinLanes(a, b)
	}
	from := func(lane int) mem {
		return repeated(8, sequence(8, func(i int) int { return 2*(lane+i/4) + 8*(i/2%2) + i%2 }))
	}
	return permuteTwo(asm.VPERMI2Q, a, b, from(0)), permuteTwo(asm.VPERMI2Q, a, b, from(2))
}

// loadHalfTwice puts half a vector's worth of bytes into both halves.
func loadHalfTwice(m mem) vec {
	if !wide() {
		return loadTwice(m)
	}
	dst := vector()
	asm.VBROADCASTI64X4(m, dst)
	return dst
}

func loadHalves(low, high mem) vec {
	if !wide() {
		return loadLanes(low, high)
	}
	dst := loadHalfTwice(low)
	asm.VINSERTI64X4(selector(1), high, dst, dst)
	return dst
}

func storeHalves(v vec, low, high mem) {
	if !wide() {
		storeLanes(v, low, high)
		return
	}
	asm.VMOVDQU64(v.AsY(), low)
	asm.VEXTRACTI64X4(selector(1), v, high)
}

// jumpIfAny jumps unless v is all zeros.
func jumpIfAny(v vec, to string) {
	if wide() {
		nonzero := asm.K()
		asm.VPTESTMD(v, v, nonzero)
		asm.KORTESTW(nonzero, nonzero)
	} else {
		asm.VPTEST(v, v)
	}
	asm.JNZ(label(to))
}

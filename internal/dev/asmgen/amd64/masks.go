package main

// These helpers are for AVX-512's mask registers, and its permutations of two vectors.

// compare returns a mask register with the result for each element of a and b.
func compare(instruction func(...op), a, b op) op {
	k := asm.K()
	instruction(inRegister(b), a, k)
	return k
}

// masked runs an instruction that zeroes what the mask leaves out.
func masked(instruction func(a, mask, dst op), mask, a op) vec {
	dst := asm.ZMM()
	instruction(a, mask, dst)
	return dst
}

func toMask(bits gpr) op {
	k := asm.K()
	asm.KMOVQ(bits, k)
	return k
}

func fromMask(k op) gpr {
	bits := asm.GP64()
	asm.KMOVQ(k, bits)
	return bits
}

// joinMasks returns two masks of 32 bits as one number.
func joinMasks(low, high op) gpr {
	k := asm.K()
	asm.KUNPCKDQ(low, high, k)
	return fromMask(k)
}

// pick returns the elements of low and high that the indexes name.
func pick(instruction func(...op), indexes, low, high op) vec {
	dst := load(indexes)
	instruction(high, low, dst)
	return dst
}

// counting returns the bytes first, first+1, and so on.
func counting(first int) mem {
	return bytesOf(sequence(64, func(i int) int { return first + i })...)
}

// storeChosen writes the bytes of v that the mask chooses, and advances dst past
// them. It overwrites 64 bytes.
func storeChosen(dst gpr, v vec, mask op) {
	store(masked(asm.VPCOMPRESSB_Z, mask, v), at(dst, 0))
	n := fromMask(mask)
	asm.POPCNTQ(n, n)
	asm.ADDQ(n, dst)
}

package main

// runningSum adds up n differences, a multiple of 16, and keeps the bits of a mask.
func runningSum() {
	function("runningSumKernel", "func(row *uint16, differences *int16, n int, first, mask uint64)")
	row, differences := param("row"), param("differences")
	total, mask := broadcastWord("first"), broadcastWord("mask")
	lastOfLane := load(wordsOf(0x0F0E))
	sweep(param("n"), 16, func(i gpr) {
		v := load(indexed(differences, i, 2, 0))
		for bytes := 2; bytes < 16; bytes *= 2 {
			v = add16(v, plain(asm.VPSLLDQ, v, selector(uint8(bytes))))
		}
		// The upper lane starts from the lower one's sum. Only the last addition waits for the round before.
		sums, lower, swapped := shuffle(v, lastOfLane), vector(), vector()
		asm.VPERM2I128(selector(0x08), sums, sums, lower)
		asm.VPERM2I128(selector(0x01), sums, sums, swapped)
		store(and(add16(add16(v, lower), total), mask), indexed(row, i, 2, 0))
		asm.VPADDW(add16(sums, swapped), total, total)
	})
	ret()
}

func bigEndian() {
	function("bigEndianKernel", "func(dst *byte, samples *uint16, n int)")
	dst, samples := param("dst"), param("samples")
	swap := load(bytesOf(sequence(16, func(i int) int { return i ^ 1 })...))
	sweep(param("n"), 16, func(i gpr) {
		store(shuffle(load(indexed(samples, i, 2, 0)), swap), indexed(dst, i, 2, 0))
	})
	ret()
}

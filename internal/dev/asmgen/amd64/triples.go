package main

// widenTriples turns pixels of three bytes into RGBA, eight at a time.
func widenTriples() {
	function("widenKernel", "func(dst, src *byte, groups int, order *[32]byte)")
	dst, src, groups := param("dst"), param("src"), param("groups")
	order, opaque := load(at(param("order"), 0)), load(dwordsOf(0xFF<<24))
	asm.Label("group")
	store(or(shuffle(loadLanes(at(src, 0), at(src, 8)), order), opaque), at(dst, 0))
	asm.ADDQ(imm(24), src)
	asm.ADDQ(imm(32), dst)
	asm.DECQ(groups)
	asm.JNZ(label("group"))
	ret()
}

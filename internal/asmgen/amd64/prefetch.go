package main

func prefetch() {
	function("prefetchKernel", "func(pix *byte, stride, width, rows int)")
	row, stride, width, rows, x := param("pix"), param("stride"), param("width"), param("rows"), asm.GP64()
	asm.Label("row")
	asm.XORL(x.As32(), x.As32())
	asm.Label("line")
	asm.PREFETCHT1(indexed(row, x, 1, 0))
	asm.ADDQ(imm(64), x)
	asm.CMPQ(x, width)
	asm.JLT(label("line"))
	asm.ADDQ(stride, row)
	asm.DECQ(rows)
	asm.JNZ(label("row"))
	asm.RET()
}

package neon

// Go 1.24's assembler knows little of NEON's floating-point arithmetic, so these are written as words.
// The comment beside each has the operands in Go's order, with the destination last.

// An operand is a vector, or one lane of it for both.
type operand interface{ isOperand() }

type lane struct {
	of    vector
	index int
}

func (vector) isOperand() {}
func (lane) isOperand()   {}

// An instruction has one encoding for a vector operand, and perhaps one for a lane.
type instruction struct {
	name           string
	vector, byLane uint32
}

var (
	fadd   = instruction{"FADD", 0x4e60d400, 0}
	fsub   = instruction{"FSUB", 0x4ee0d400, 0}
	fmul   = instruction{"FMUL", 0x6e60dc00, 0x4fc09000}
	fmla   = instruction{"FMLA", 0x4e60cc00, 0x4fc01000} // d + x·y
	fmls   = instruction{"FMLS", 0x4ee0cc00, 0x4fc05000} // d - x·y
	fcmgt  = instruction{"FCMGT", 0x6ee0e400, 0}         // all ones if x > y
	frecps = instruction{"FRECPS", 0x4e60fc00, 0}        // 2 - x·y
)

// do sets d to x ∘ y, and returns it.
func (w *writer) do(i instruction, d, x vector, y operand) vector {
	registers := uint32(x)<<5 | uint32(d)
	switch y := y.(type) {
	case vector:
		w.emit("WORD $0x%08x // %s V%d.D2, V%d.D2, V%d.D2", i.vector|uint32(y)<<16|registers, i.name, y, x, d)
	case lane:
		if i.byLane == 0 {
			panic(i.name + " takes no lane")
		}
		w.emit("WORD $0x%08x // %s V%d.D[%d], V%d.D2, V%d.D2", i.byLane|uint32(y.of)<<16|uint32(y.index)<<11|registers, i.name, y.of, y.index, x, d)
	}
	return d
}

// compute returns x ∘ y in a new register.
func (w *writer) compute(i instruction, x vector, y operand) vector { return w.do(i, w.one(), x, y) }

func (w *writer) move(d, x vector) vector {
	w.emit("VMOV V%d.B16, V%d.B16", x, d)
	return d
}

func (w *writer) and(d, mask vector) { w.emit("VAND V%d.B16, V%d.B16, V%d.B16", mask, d, d) }

// reciprocal returns 1/x to 16 bits: the processor's estimate, and one step of Newton's iteration. It is 0 for an infinite x.
func (w *writer) reciprocal(x vector) vector {
	estimate := w.one()
	w.emit("WORD $0x%08x // FRECPE V%d.D2, V%d.D2", 0x4ee1d800|int(x)<<5|int(estimate), x, estimate)
	w.scope(func() { w.do(fmul, estimate, estimate, w.compute(frecps, x, estimate)) })
	return estimate
}

// timesI sets d, which is not z, to i·z, and returns it.
func (w *writer) timesI(d, z vector) vector {
	w.emit("WORD $0x%08x // FNEG V%d.D2, V%d.D2", 0x6ee0f800|int(z)<<5|int(d), z, d)
	w.emit("VEXT $8, V%d.B16, V%d.B16, V%d.B16", z, d, d)
	return d
}

// turned returns i times each vector, or nothing for real data.
func (w *writer) turned(vs []vector) (out []vector) {
	for i := 0; w.isComplex && i < len(vs); i++ {
		out = append(out, w.timesI(w.one(), vs[i]))
	}
	return out
}

// A sum is Σ conj(c)·x over numbers c and rows x, as byRe - i·byIm.
type sum struct{ byRe, byIm []vector }

func (w *writer) newSum(width int) sum { return sum{w.zeros(width), w.zeros(width * (w.width() - 1))} }

func (w *writer) accumulate(s sum, c vector, x []vector) {
	for part, sums := range [][]vector{s.byRe, s.byIm} {
		for i, v := range sums {
			w.do(fmla, v, x[i], lane{c, part})
		}
	}
}

// finish returns the sum's value.
func (w *writer) finish(s sum) []vector {
	for i, v := range s.byIm {
		w.scope(func() { w.do(fsub, s.byRe[i], s.byRe[i], w.timesI(w.one(), v)) })
	}
	return s.byRe
}

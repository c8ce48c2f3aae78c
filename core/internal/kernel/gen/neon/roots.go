package neon

// Horner's rule has one point in each lane, with real and imaginary parts in vectors of their own.

// The offsets in a kernel.Horner, and the size of a kernel.Term.
const (
	gain = 64 * iota
	valueRe
	valueIm
	slopeRe
	slopeIm
	valueReLo
	valueImLo
	slopeReLo
	slopeImLo
	terms
	_
	_
	modulus

	termBytes = 40
)

// A pair is the parts of a complex number for each lane.
type pair [2]vector

// A state is a kernel.Horner and its points, for some vectors of lanes.
type state struct {
	h      integer
	fields map[int][]vector
	z      [2][]vector
}

func (w *writer) beginHorner(name string, width int, fields ...int) (s state, f, n integer) {
	w.begin(name, "(h, re, im, f *float64, n int)")
	s = state{w.integer("h"), map[int][]vector{}, [2][]vector{w.load(w.integer("re"), 0, width), w.load(w.integer("im"), 0, width)}}
	for _, field := range append(fields, gain, modulus) {
		s.fields[field] = w.load(s.h, field, width)
	}
	return s, w.integer("f"), w.integer("n")
}

func (w *writer) endHorner(s state, fields ...int) {
	for _, field := range fields {
		w.store(s.h, field, s.fields[field])
	}
	w.emit("RET")
}

// at returns vector i of a field and of the next.
func (s state) at(field, i int) pair { return pair{s.fields[field][i], s.fields[field+64][i]} }

// addProduct adds x·z to sum.
func (w *writer) addProduct(sum, x, z pair) {
	w.do(fmls, w.do(fmla, sum[0], x[0], z[0]), x[1], z[1])
	w.do(fmla, w.do(fmla, sum[1], x[0], z[1]), x[1], z[0])
}

// scaled returns the number in a vector, times the gain.
func (w *writer) scaled(gain, c vector) pair {
	return pair{w.compute(fmul, gain, lane{c, 0}), w.compute(fmul, gain, lane{c, 1})}
}

func (w *writer) stepTerms(s state, i int, size vector) {
	sum := s.fields[terms][i]
	w.do(fmla, w.do(fmul, sum, sum, s.fields[modulus][i]), s.fields[gain][i], lane{size, 0})
}

// horner takes four lanes.
func (w *writer) horner() {
	fields := []int{valueRe, valueIm, slopeRe, slopeIm, terms}
	s, f, n := w.beginHorner("hornerFour", 2, fields...)
	spare := w.fresh(4)
	// The next slope is summed into the value's registers, and the next value into spare ones. After three steps all are back.
	step := func() {
		c, size := w.load(f, 0, 1)[0], w.loadDouble(f, 16)
		for i := range 2 {
			value, slope, next, z := s.at(valueRe, i), s.at(slopeRe, i), pair(spare[2*i:]), pair{s.z[0][i], s.z[1][i]}
			for part := range next {
				w.do(fmul, next[part], s.fields[gain][i], lane{c, part})
				s.fields[valueRe+64*part][i], s.fields[slopeRe+64*part][i], spare[2*i+part] = next[part], value[part], slope[part]
			}
			w.addProduct(next, value, z)
			w.addProduct(value, slope, z)
			w.stepTerms(s, i, size)
		}
		w.advance(termBytes, f)
	}
	w.repeat(n, 3, func() {
		for range 3 {
			w.scope(step)
		}
	})
	for range 2 {
		more := w.newLabel()
		w.emit("CBNZ %v, %s", n, more)
		w.endHorner(s, fields...)
		w.label(more)
		w.scope(step)
		w.advance(-1, n)
	}
	w.endHorner(s, fields...)
}

// mulAddTwice sets hi + lo to (hi + lo)·z + aHi + aLo.
func (w *writer) mulAddTwice(hi, lo, z, aHi, aLo pair) {
	w.scope(func() {
		sums, errors := pair(w.fresh(2)), pair(w.fresh(2))
		for part, combine := range [2]struct{ sum, product instruction }{{fsub, fmls}, {fadd, fmla}} {
			w.scope(func() { // Knuth's two-sum of the rounded products, with the exact ones in its last steps
				first, second := w.compute(fmul, hi[0], z[part]), w.compute(fmul, hi[1], z[1-part])
				w.do(combine.sum, sums[part], first, second)
				w.do(fsub, second, first, sums[part])
				w.do(fadd, first, sums[part], second)
				w.do(fsub, errors[part], w.do(combine.product, second, hi[1], z[1-part]), w.do(fmls, first, hi[0], z[part]))
			})
		}
		for part, sum := range sums {
			w.scope(func() {
				w.do(fadd, hi[part], sum, aHi[part])
				added := w.compute(fsub, hi[part], sum)
				w.do(fsub, sum, sum, w.compute(fsub, hi[part], added))
				w.do(fadd, sum, sum, w.do(fsub, added, aHi[part], added))
				w.do(fadd, errors[part], w.do(fadd, errors[part], errors[part], aLo[part]), sum)
			})
		}
		w.addProduct(errors, lo, z)
		w.move(lo[0], errors[0])
		w.move(lo[1], errors[1])
	})
}

// hornerTwice takes two lanes.
func (w *writer) hornerTwice() {
	fields := []int{valueRe, valueIm, slopeRe, slopeIm, valueReLo, valueImLo, slopeReLo, slopeImLo, terms}
	s, f, n := w.beginHorner("hornerTwiceTwo", 1, fields...)
	w.repeat(n, 1, func() {
		value, valueLo, z := s.at(valueRe, 0), s.at(valueReLo, 0), pair{s.z[0][0], s.z[1][0]}
		w.mulAddTwice(s.at(slopeRe, 0), s.at(slopeReLo, 0), z, value, valueLo)
		w.mulAddTwice(value, valueLo, z, w.scaled(s.fields[gain][0], w.load(f, 0, 1)[0]), w.scaled(s.fields[gain][0], w.load(f, 24, 1)[0]))
		w.stepTerms(s, 0, w.loadDouble(f, 16))
		w.advance(termBytes, f)
	})
	w.endHorner(s, fields...)
}

// pull returns Σ 1/d and Σ 1/|d|² over an even number of d = x + i·y - (re + i·im), where |d|² > least.
func (w *writer) pull() {
	w.begin("pullPairs", "(x, y, least float64, re, im *float64, n int) (pullRe, pullIm, squares float64)")
	own, least, sums := pair{w.broadcast("x"), w.broadcast("y")}, w.broadcast("least"), w.zeros(3)
	others := []integer{w.integer("re"), w.integer("im")}
	w.tiles(w.integer("n"), []int{2, 1}, others, func(width int) {
		re, im := w.load(others[0], 0, width), w.load(others[1], 0, width)
		for i := range width {
			dx, dy := w.do(fsub, re[i], own[0], re[i]), w.do(fsub, im[i], own[1], im[i])
			square := w.do(fmla, w.compute(fmul, dx, dx), dy, dy)
			weight := w.reciprocal(square)
			w.and(weight, w.do(fcmgt, square, square, least))
			w.do(fmla, sums[0], dx, weight)
			w.do(fmls, sums[1], dy, weight)
			w.do(fadd, sums[2], sums[2], weight)
		}
	})
	for i, name := range []string{"pullRe", "pullIm", "squares"} {
		w.total(name, sums[i])
	}
	w.emit("RET")
}

package neon

import "uvgcd/core/internal/kernel/gen/layout"

// Package kernel has the formulas. A kernel that x86-64 also has takes the same arguments here.

func (w *writer) typed(name string) string { return name + w.choose("Real", "Complex") }

func (w *writer) dot() {
	w.begin(w.typed("dot"), "(x, y *float64, n int) "+w.choose("(re float64)", "(re, im float64)"))
	x, y, n := w.integer("x"), w.integer("y"), w.integer("n")
	s := w.newSum(8 / w.width())
	w.tiles(n, []int{8, 2, 1}, []integer{x, y}, func(width int) {
		xs, ys := w.load(x, 0, width), w.load(y, 0, width)
		for i := range width {
			if k := i % len(s.byRe); w.isComplex {
				w.accumulate(sum{s.byRe[k : k+1], s.byIm[k : k+1]}, xs[i], ys[i:])
			} else {
				w.do(fmla, s.byRe[k], xs[i], ys[i])
			}
		}
	})
	if !w.isComplex {
		w.unlessZero(n, func() { w.do(fmla, s.byRe[1], w.loadDouble(x, 0), w.loadDouble(y, 0)) })
	}
	for _, sums := range []*[]vector{&s.byRe, &s.byIm} {
		for half := len(*sums) / 2; half > 0; half /= 2 {
			for i := range half {
				w.do(fadd, (*sums)[i], (*sums)[i], (*sums)[half+i])
			}
			*sums = (*sums)[:half]
		}
	}
	if v := w.finish(s)[0]; w.isComplex {
		w.result("re", v)
		w.emit("VDUP V%d.D[1], V%d.D2", v, v)
		w.result("im", v)
	} else {
		w.total("re", v)
	}
	w.emit("RET")
}

func (w *writer) axpy() {
	w.begin(w.typed("axpy"), w.choose("(re", "(re, im")+" float64, x, y *float64, n int)")
	x, y, n, a := w.integer("x"), w.integer("y"), w.integer("n"), w.double("re")
	if w.isComplex {
		w.emit("VMOV V%d.D[0], V%d.D[1]", w.double("im"), a)
	}
	ia := w.turned([]vector{a})
	w.tiles(n, []int{8, 2, 1}, []integer{x, y}, func(width int) {
		xs, ys := w.load(x, 0, width), w.load(y, 0, width)
		for i := range width {
			if w.isComplex {
				w.do(fmla, ys[i], a, lane{xs[i], 0})
				w.do(fmla, ys[i], ia[0], lane{xs[i], 1})
			} else {
				w.do(fmla, ys[i], xs[i], lane{a, 0})
			}
		}
		w.store(y, 0, ys)
	})
	if !w.isComplex {
		w.unlessZero(n, func() { w.emit("FMOVD F%d, (%v)", w.do(fmla, w.loadDouble(y, 0), w.loadDouble(x, 0), a), y) })
	}
	w.emit("RET")
}

// eachRow walks down the rows of a, and beside them the numbers of v.
func (w *writer) eachRow(a, stride integer, body func(row integer, c vector)) {
	w.scope(func() {
		row, v := w.integer(a), w.integer("v")
		w.repeat(w.integer("rows"), 1, func() {
			body(row, w.loadNumber(v))
			w.emit("ADD %v<<3, %v", stride, row)
			w.advance(8*w.width(), v)
		})
	})
}

// subtractFromRows subtracts v[i]·y from each row i.
func (w *writer) subtractFromRows(a, stride integer, y []vector) {
	iy := w.turned(y)
	w.eachRow(a, stride, func(row integer, c vector) {
		x := w.load(row, 0, len(y))
		for part, terms := range [][]vector{y, iy} {
			for i, term := range terms {
				w.do(fmls, x[i], term, lane{c, part})
			}
		}
		w.store(row, 0, x)
	})
}

func (w *writer) reflect() {
	w.begin(w.typed("reflect"), "(r, a *float64, stride, rows int, v *float64, head, tau float64, n int)")
	r, a, stride, head, tau := w.integer("r"), w.integer("a"), w.integer("stride"), lane{w.double("head"), 0}, lane{w.double("tau"), 0}
	w.tiles(w.integer("n"), []int{8, 4}, []integer{r, a}, func(width int) {
		s := w.newSum(width)
		w.eachRow(a, stride, func(row integer, c vector) { w.accumulate(s, c, w.load(row, 0, width)) })
		y := w.finish(s)
		w.vectors = y[width-1] + 1
		w.reflectTop(r, y, head, tau)
		w.subtractFromRows(a, stride, y)
	})
	w.emit("RET")
}

// reflectTop completes the inner products y with the top row, multiplies them by tau, and updates that row.
func (w *writer) reflectTop(r integer, y []vector, head, tau lane) {
	w.scope(func() {
		top := w.load(r, 0, len(y))
		for i := range y {
			w.do(fmul, y[i], w.do(fmla, y[i], top[i], head), tau)
			w.do(fmls, top[i], y[i], head)
		}
		w.store(r, 0, top)
	})
}

// reflectGroups takes a tile of columns through all the reflectors while it is in the cache.
func (w *writer) reflectGroups() {
	const width = 4
	w.begin("reflectGroups", "(reflectors *byte, groups int, a *float64, stride, rows, n int)")
	a, stride, column := w.integer("a"), w.integer("stride"), w.integer("$0")
	w.tiles(w.integer("n"), []int{width}, []integer{a, column}, func(int) {
		h := w.integer("reflectors")
		pointer := func(k, offset int) integer { return w.integer(address{h, k*layout.ReflectorBytes + offset}) }
		number := func(k, offset int) lane { return lane{w.loadDouble(h, k*layout.ReflectorBytes+offset), 0} }
		w.repeat(w.integer("groups"), 1, func() {
			var y [layout.ReflectorGroup][]vector
			var vs [layout.ReflectorGroup]integer
			for k := range y {
				y[k], vs[k] = w.zeros(width), pointer(k, layout.ReflectorV)
			}
			pass := func(stores bool, update func(x, y vector, v lane)) {
				row, index := w.integer(a), w.integer("$0")
				w.repeat(w.integer("rows"), 1, func() {
					x := w.load(row, 0, width)
					for k, v := range w.fresh(len(y)) {
						w.emit("FMOVD (%v)(%v), F%d", vs[k], index, v)
						for i := range x {
							update(x[i], y[k][i], lane{v, 0})
						}
					}
					if stores {
						w.store(row, 0, x)
					}
					w.emit("ADD %v<<3, %v", stride, row)
					w.advance(8, index)
				})
			}
			w.scope(func() { pass(false, func(x, y vector, v lane) { w.do(fmla, y, x, v) }) })
			for k := range y {
				w.scope(func() {
					for j := range k {
						overlap := number(k, layout.ReflectorOverlaps+8*j)
						for i := range width {
							w.do(fmls, y[k][i], y[j][i], overlap)
						}
					}
					r := pointer(k, layout.ReflectorR)
					w.emit("ADD %v, %v", column, r)
					w.reflectTop(r, y[k], number(k, layout.ReflectorHead), number(k, layout.ReflectorTau))
				})
			}
			pass(true, func(x, y vector, v lane) { w.do(fmls, x, y, v) })
			w.advance(layout.ReflectorGroup*layout.ReflectorBytes, h)
		})
	})
	w.emit("RET")
}

func (w *writer) substitute() {
	w.begin(w.typed("substitute"), "(x, a *float64, stride, rows int, v *float64, scale float64, n int) (squares float64)")
	x, a, stride, scale, squares := w.integer("x"), w.integer("a"), w.integer("stride"), lane{w.double("scale"), 0}, w.zeros(1)[0]
	w.tiles(w.integer("n"), []int{8, 4}, []integer{x, a}, func(width int) {
		y := w.load(x, 0, width)
		for _, v := range y {
			w.do(fmla, squares, w.do(fmul, v, v, scale), v)
		}
		w.subtractFromRows(a, stride, y)
	})
	w.total("squares", squares)
	w.emit("RET")
}

// gramTile adds Σ_s conj(a[s])·(row first+r+s of b) to the first n doubles of each row r of out.
// The rows of b are four vectors each, and those outside [0, height) count as 0.
func (w *writer) gramTile() {
	w.begin(w.typed("gramTile"), "(out *float64, stride, rows, n int, a *float64, taps int, b *float64, height, first int)")
	out, stride, n, first := w.integer("out"), w.integer("stride"), w.integer("n"), w.integer("first")
	w.repeat(w.integer("rows"), 1, func() {
		a, b, from, count, taps := w.integer("a"), w.integer("b"), w.integer("$0"), w.integer("height"), w.integer("taps")
		w.emit("SUBS %v, ZR, %v", first, from) // from = max(0, -first)
		w.emit("CSEL GT, %v, ZR, %v", from, from)
		w.emit("SUB %v, %v", first, count) // count = min(height - first, taps) - from
		w.emit("CMP %v, %v", taps, count)
		w.emit("CSEL LT, %v, %v, %v", count, taps, count)
		w.emit("SUB %v, %v", from, count)
		w.emit("ADD %v<<%d, %v", from, 2+w.width(), a)
		w.emit("ADD %v, %v", first, from)
		w.emit("ADD %v<<6, %v", from, b)
		s := w.newSum(4)
		w.repeat(count, 1, func() {
			w.accumulate(s, w.loadNumber(a), w.load(b, 0, 4))
			w.advance(8*w.width(), a)
			w.advance(64, b)
		})
		done := w.newLabel()
		for i, v := range w.finish(s) {
			if !w.isComplex {
				whole := w.newLabel()
				w.emit("CMP $%d, %v", 2*i+1, n)
				w.emit("BNE %s", whole)
				w.emit("FMOVD F%d, %d(%v)", w.do(fadd, v, v, w.loadDouble(out, 16*i)), 16*i, out)
				w.emit("B %s", done)
				w.label(whole)
			}
			w.store(out, 16*i, []vector{w.do(fadd, v, v, w.load(out, 16*i, 1)[0])})
			if i < 3 {
				w.emit("CMP $%d, %v", 2*i+2, n)
				w.emit("BEQ %s", done)
			}
		}
		w.label(done)
		w.emit("ADD %v<<3, %v", stride, out)
		w.advance(1, first)
	})
	w.emit("RET")
}

func (w *writer) convolve() {
	w.begin("convolve", "(out, a *float64, taps int, x *float64, sign float64, n int)")
	out, x, sign := w.integer("out"), w.integer("x"), lane{w.double("sign"), 0}
	w.tiles(w.integer("n"), []int{16, 8, 4}, []integer{out, x}, func(width int) {
		sums, a, taps := w.zeros(width), w.integer("a"), w.integer("taps")
		windows := []integer{w.integer(x), w.integer(x)} // for the even taps and the odd
		w.advance(-8, windows[1])
		// Taps two apart read the same vectors of x, and loads are what limits the loop.
		w.repeat(taps, 4, func() {
			c := w.load(a, 0, 2)
			for parity, window := range windows {
				for at := -1; at < width; at += 2 {
					w.scope(func() {
						for i, xi := range w.load(window, 16*at, min(2, width-at)) {
							for pair := range 2 {
								if k := at + i + pair; k >= 0 && k < width {
									w.do(fmla, sums[k], xi, lane{c[pair], parity})
								}
							}
						}
					})
				}
			}
			w.advance(32, a)
			w.advance(-32, windows...)
		})
		w.repeat(taps, 1, func() {
			c := w.loadDouble(a, 0)
			for at := 0; at < width; at += 4 {
				w.scope(func() { w.accumulate(sum{byRe: sums[at : at+4]}, c, w.load(windows[0], 16*at, 4)) })
			}
			w.advance(8, a)
			w.advance(-8, windows[0])
		})
		for at := 0; at < width; at += 2 {
			w.scope(func() {
				old := w.load(out, 16*at, 2)
				w.store(out, 16*at, []vector{w.do(fmla, old[0], sums[at], sign), w.do(fmla, old[1], sums[at+1], sign)})
			})
		}
	})
	w.emit("RET")
}

// convolveTwice takes Knuth's two-sum of hi and the rounded product. Subtracting the exact product
// in its last step takes in that product's error too.
func (w *writer) convolveTwice() {
	w.begin("convolveTwice", "(hi, lo, a *float64, taps int, x *float64, sign float64, n int)")
	hi, lo, x, sign := w.integer("hi"), w.integer("lo"), w.integer("x"), w.double("sign")
	w.tiles(w.integer("n"), []int{4}, []integer{hi, lo, x}, func(width int) {
		sums, spare, errors := w.load(hi, 0, width), w.fresh(width), w.load(lo, 0, width)
		a, taps, window := w.integer("a"), w.integer("taps"), w.integer(x)
		tap := func(from, to []vector) {
			c := w.loadDouble(a, 0)
			factor := lane{w.do(fmul, c, c, sign), 0}
			for i, xi := range w.load(window, 0, width) {
				w.scope(func() {
					w.do(fadd, to[i], from[i], w.do(fmul, to[i], xi, factor))
					added := w.compute(fsub, to[i], from[i])
					lost := w.compute(fsub, to[i], added)
					w.do(fsub, lost, from[i], lost)
					w.do(fadd, errors[i], errors[i], w.do(fsub, lost, lost, w.do(fmls, added, xi, factor)))
				})
			}
			w.advance(8, a)
			w.advance(-8, window)
		}
		w.repeat(taps, 2, func() {
			tap(sums, spare)
			tap(spare, sums)
		})
		w.store(hi, 0, sums)
		w.unlessZero(taps, func() {
			tap(sums, spare)
			w.store(hi, 0, spare)
		})
		w.store(lo, 0, errors)
	})
	w.emit("RET")
}

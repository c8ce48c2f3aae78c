package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"uvgcd/core/internal/kernel/gen/layout"
)

func (t target) dot() {
	t.begin(t.typed("dot"), "(x, y *float64, n int) "+pick(t.isComplex, "(re, im float64)", "float64"))
	x, y, n := integer("x"), integer("y"), integer("n")
	re, im := t.zeros(4), t.zeros(pick(t.isComplex, 4, 0))
	step := func(i int, mem access) {
		xi, yi := mem.load(t.at(x, i)), mem.load(t.at(y, i))
		b.VFMADD231PD(xi, yi, re[i])
		if t.isComplex {
			b.VFMADD231PD(t.timesI(xi), yi, im[i])
		}
	}
	t.tiles(n, []int{4, 1}, []reg.Register{x, y}, func(width int) {
		for i := range width {
			step(i, t.whole())
		}
	})
	t.tail(n, func(mem access) { step(0, mem) })
	b.Store(t.total(re), b.ReturnIndex(0))
	if t.isComplex {
		b.Store(t.total(im), b.ReturnIndex(1))
	}
	end()
}

func (t target) axpy() {
	t.begin(t.typed("axpy"), pick(t.isComplex, "(re, im", "(re")+" float64, x, y *float64, n int)")
	x, y, n := integer("x"), integer("y"), integer("n")
	re := t.broadcastParam("re")
	var im vector
	if t.isComplex {
		im = t.broadcastParam("im")
	}
	step := func(i int, mem access) {
		xi, yi := mem.load(t.at(x, i)), mem.load(t.at(y, i))
		b.VFMADD231PD(re, xi, yi)
		if t.isComplex {
			b.VFMADD231PD(im, t.timesI(xi), yi)
		}
		mem.store(yi, t.at(y, i))
	}
	t.tiles(n, []int{4, 1}, []reg.Register{x, y}, func(width int) {
		for i := range width {
			step(i, t.whole())
		}
	})
	t.tail(n, func(mem access) { step(0, mem) })
	end()
}

// eachRow walks down the rows of a strided matrix and, beside them, a list of
// coefficients that lie so many bytes apart.
func eachRow(matrix, stride, coefficients reg.Register, bytes int, body func(row, coefficient reg.Register)) {
	row, coefficient := duplicate(matrix), duplicate(coefficients)
	repeat(integer("rows"), 1, func() {
		body(row, coefficient)
		b.LEAQ(op.Mem{Base: row, Index: stride, Scale: 8}, row)
		advance(bytes, coefficient)
	})
}

// turned returns i times each vector, or nothing for real data.
func (t target) turned(vs []vector) (out []vector) {
	for i := 0; t.isComplex && i < len(vs); i++ {
		out = append(out, t.timesI(vs[i]))
	}
	return out
}

// subtractFromRow subtracts the coefficient times w from a row in memory, given
// w and i·w, and hands each new vector to then.
func (t target) subtractFromRow(row, coefficient reg.Register, w, iw []vector, then func(i int, v vector)) {
	re := t.broadcast(coefficient, 0)
	var im vector
	if t.isComplex {
		im = t.broadcast(coefficient, 8)
	}
	for i := range w {
		v := t.load(t.at(row, i))
		b.VFNMADD231PD(re, w[i], v)
		if t.isComplex {
			b.VFNMADD231PD(im, iw[i], v)
		}
		b.VMOVUPD(v, t.at(row, i))
		then(i, v)
	}
}

func (t target) reflect() {
	t.begin(t.typed("reflect"), "(r, a *float64, stride, rows int, v *float64, head, tau float64, n int)")
	r, a, stride, v, n := integer("r"), integer("a"), integer("stride"), integer("v"), integer("n")
	widths := pick(t.isComplex, []int{4, 2, 1}, []int{8, 4, 3, 2, 1})
	t.tiles(n, widths, []reg.Register{r, a}, func(width int) {
		w, byIm := t.zeros(width), t.zeros(pick(t.isComplex, width, 0))
		eachRow(a, stride, v, t.elementBytes(), func(row, vi reg.Register) {
			re := t.broadcast(vi, 0)
			if !t.isComplex {
				for i := range w {
					b.VFMADD231PD(t.at(row, i), re, w[i])
				}
				return
			}
			im := t.broadcast(vi, 8)
			for i := range w {
				entry := t.load(t.at(row, i))
				b.VFMADD231PD(entry, re, w[i])
				b.VFMADD231PD(entry, im, byIm[i])
			}
		})
		head, tau := t.broadcastParam("head"), t.broadcastParam("tau")
		for i := range w {
			if t.isComplex {
				b.VSUBPD(t.timesI(byIm[i]), w[i], w[i])
			}
			t.reflectTop(t.at(r, i), w[i], head, tau)
		}
		iw := t.turned(w)
		eachRow(a, stride, v, t.elementBytes(), func(row, vi reg.Register) {
			t.subtractFromRow(row, vi, w, iw, func(int, vector) {})
		})
	})
	end()
}

// reflectTop completes the inner product w with the top row, multiplies it by tau, and updates that row.
func (t target) reflectTop(r op.Mem, w, head, tau vector) {
	top := t.load(r)
	b.VFMADD231PD(head, top, w)
	b.VMULPD(tau, w, w)
	b.VFNMADD231PD(head, w, top)
	b.VMOVUPD(top, r)
}

// reflectGroups takes a tile of columns through all the reflectors while it is in the cache.
func (t target) reflectGroups() {
	t.begin("reflectGroups", "(reflectors *byte, groups int, a *float64, stride, rows, n int)")
	a, stride, column := integer("a"), integer("stride"), constant(0)
	t.tiles(integer("n"), pick(t.wide(), []int{6, 4, 2, 1}, []int{3, 2, 1}), []reg.Register{a, column}, func(width int) {
		h := integer("reflectors")
		pointer := func(k, offset int) reg.Register {
			p := b.GP64()
			b.MOVQ(op.Mem{Base: h, Disp: k*layout.ReflectorBytes + offset}, p)
			return p
		}
		times(integer("groups"), func() {
			var w [layout.ReflectorGroup][]vector
			var vs [layout.ReflectorGroup]reg.Register
			for k := range w {
				w[k], vs[k] = t.zeros(width), pointer(k, layout.ReflectorV)
			}
			pass := func(store bool, update func(x, v, w vector)) {
				eachRow(a, stride, constant(0), 8, func(row, index reg.Register) {
					x := t.loadRow(row, width)
					for k := range w {
						v := t.result(b.VBROADCASTSD, op.Mem{Base: vs[k], Index: index, Scale: 1})
						for i := range x {
							update(x[i], v, w[k][i])
						}
					}
					if store {
						t.storeRow(x, row)
					}
				})
			}
			pass(false, func(x, v, w vector) { plus(w, v, x) })
			for k := range w {
				for j := range k {
					overlap := t.broadcast(h, k*layout.ReflectorBytes+layout.ReflectorOverlaps+8*j)
					for i := range width {
						minus(w[k][i], overlap, w[j][i])
					}
				}
				r, head, tau := pointer(k, layout.ReflectorR), t.broadcast(h, k*layout.ReflectorBytes+layout.ReflectorHead), t.broadcast(h, k*layout.ReflectorBytes+layout.ReflectorTau)
				b.ADDQ(column, r)
				for i := range width {
					t.reflectTop(t.at(r, i), w[k][i], head, tau)
					if i*t.lanes%8 == 0 { // each reflector has a row of its own, too many for the processor to foresee
						b.PREFETCHT0(t.at(r, 2*width+i))
					}
				}
			}
			pass(true, func(x, v, w vector) { minus(x, v, w) })
			advance(layout.ReflectorGroup*layout.ReflectorBytes, h)
		})
	})
	end()
}

func (t target) substitute() {
	t.begin(t.typed("substitute"), "(x, a *float64, stride, rows int, v *float64, scale float64, n int) float64")
	x, a, stride, v, n := integer("x"), integer("a"), integer("stride"), integer("v"), integer("n")
	scale, squares := t.broadcastParam("scale"), t.zeros(1)
	t.tiles(n, []int{4, 3, 2, 1}, []reg.Register{x, a}, func(width int) {
		y := t.loadRow(x, width)
		for _, yi := range y {
			b.VMULPD(scale, yi, yi)
			b.VFMADD231PD(yi, yi, squares[0])
		}
		iy := t.turned(y)
		eachRow(a, stride, v, t.elementBytes(), func(row, vi reg.Register) {
			t.subtractFromRow(row, vi, y, iy, func(int, vector) {})
		})
	})
	b.Store(t.total(squares), b.ReturnIndex(0))
	end()
}

func (t target) lattice() {
	t.begin(t.typed("lattice"), "(b, f *float64, stride, rows int, gains *float64, s float64, n int) float64")
	back, f, stride, gains, n := integer("b"), integer("f"), integer("stride"), integer("gains"), integer("n")
	s, squares := t.broadcastParam("s"), t.zeros(2)
	widths := pick(t.isComplex && !t.wide(), []int{2, 1}, []int{4, 1})
	t.tiles(n, widths, []reg.Register{back, f}, func(width int) {
		old := t.loadRow(back, width)
		iOld, next := t.turned(old), make([]vector, width)
		for i := range next {
			next[i] = t.fresh()
			b.VMULPD(s, old[i], next[i])
		}
		eachRow(f, stride, gains, 2*t.elementBytes(), func(row, gain reg.Register) {
			re := t.broadcast(gain, t.elementBytes())
			var im vector
			if t.isComplex {
				im = t.broadcast(gain, 24)
			}
			t.subtractFromRow(row, gain, old, iOld, func(i int, v vector) {
				b.VFNMADD231PD(re, v, next[i])
				if t.isComplex {
					b.VFNMADD231PD(im, t.timesI(v), next[i])
				}
			})
		})
		t.storeRow(next, back)
		for i, v := range next {
			b.VFMADD231PD(v, v, squares[i%2])
		}
	})
	b.Store(t.total(squares), b.ReturnIndex(0))
	end()
}

func (t target) convolve() {
	t.begin("convolve", "(out, a *float64, taps int, x *float64, sign float64, n int)")
	out, x, n := integer("out"), integer("x"), integer("n")
	t.tiles(n, []int{8, 4, 2, 1}, []reg.Register{out, x}, func(width int) {
		sums := t.zeros(width)
		a, window, taps := integer("a"), duplicate(x), integer("taps")
		// Taps one vector apart read the same vectors of x, so a group of them
		// shares its unaligned loads, which are what limits the loop.
		group := func(size int) {
			var coefficients []vector
			for g := range size {
				coefficients = append(coefficients, t.broadcast(a, 8*t.lanes*g))
			}
			for i := 1 - size; i < width; i++ {
				xi := t.load(t.at(window, i))
				for g, coefficient := range coefficients {
					if i+g >= 0 && i+g < width {
						b.VFMADD231PD(coefficient, xi, sums[i+g])
					}
				}
			}
			advance(8, a)
			advance(-8, window)
		}
		for _, size := range pick(width >= 4, []int{4, 2}, nil) {
			repeat(taps, size*t.lanes, func() {
				offsets := b.GP64()
				b.MOVQ(op.U32(t.lanes), offsets)
				repeat(offsets, 1, func() { group(size) })
				advance(8*t.lanes*(size-1), a)
				advance(-8*t.lanes*(size-1), window)
			})
		}
		repeat(taps, 1, func() { group(1) })
		sign := t.broadcastParam("sign")
		for i, sum := range sums {
			b.VFMADD213PD(t.at(out, i), sign, sum)
		}
		t.storeRow(sums, out)
	})
	end()
}

func (t target) convolveTwice() {
	t.begin("convolveTwice", "(hi, lo, a *float64, taps int, x *float64, sign float64, n int)")
	hi, lo, x, n := integer("hi"), integer("lo"), integer("x"), integer("n")
	t.tiles(n, []int{4, 2, 1}, []reg.Register{hi, lo, x}, func(width int) {
		sums, errors := t.loadRow(hi, width), t.loadRow(lo, width)
		a, window, sign := integer("a"), duplicate(x), t.broadcastParam("sign")
		repeat(integer("taps"), 1, func() {
			coefficient := t.broadcast(a, 0)
			b.VMULPD(sign, coefficient, coefficient)
			for i, old := range sums {
				t.addProductTwice(coefficient, t.load(t.at(window, i)), old, errors[i])
			}
			advance(8, a)
			advance(-8, window)
		})
		t.storeRow(sums, hi)
		t.storeRow(errors, lo)
	})
	end()
}

// peak runs 12·n independent vector multiply-adds, the benchmarks' yardstick.
func (t target) peak() {
	t.begin("peak", "(n int)")
	vs := t.zeros(13)
	repeat(integer("n"), 1, func() {
		for _, v := range vs[1:] {
			b.VFMADD231PD(vs[0], vs[0], v)
		}
	})
	end()
}

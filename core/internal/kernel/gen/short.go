package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// slide covers n outputs of a product of the taps a with x, whose ends it masks.
// Output i and tap j meet x[first+i+direction·j]. For each vector of outputs, body
// gets a function that loops over the taps.
func (t target) slide(first reg.Register, direction int, pointers []reg.Register, body func(mem access, eachTap func(term func(tap op.Mem, window vector)))) {
	x, indices, limit := offset(integer("x"), first), t.indices(first), t.limit("size")
	step := t.bits(uint64(direction * t.width()))
	t.eachVector(integer("n"), append(pointers, x), func(mem access) {
		body(mem, func(term func(op.Mem, vector)) {
			// One counter, which rises to 0, addresses the taps, and the window too if that rises.
			counter, tap, window, at := integer("taps"), integer("a"), duplicate(x), t.result(b.VMOVAPD, indices)
			b.IMUL3Q(op.U32(t.elementBytes()), counter, counter)
			b.NEGQ(counter)
			b.SUBQ(counter, tap)
			place, top := t.at(window, 0), newLabel("tap")
			if direction > 0 {
				b.SUBQ(counter, window)
				place.Index, place.Scale = counter, 1
			}
			b.Label(string(top))
			term(op.Mem{Base: tap, Index: counter, Scale: 1}, t.inside(place, at, limit))
			if b.VPADDQ(step, at, at); direction < 0 {
				advance(-t.elementBytes(), window)
			}
			advance(t.elementBytes(), counter)
			b.JL(top)
		})
		b.VPADDQ(t.bits(uint64(t.lanes)), indices, indices)
	})
}

// A productSum adds up numbers from memory times vectors. For complex data it
// keeps apart what the imaginary parts contribute, and turns that only once.
type productSum struct {
	t          target
	byRe, byIm []vector
}

func (t target) productSum(start []vector) productSum {
	return productSum{t, start, t.zeros(pick(t.isComplex, len(start), 0))}
}

// parts broadcasts the one or two parts of the number at p.
func (t target) parts(p reg.Register) []vector {
	if t.isComplex {
		return []vector{t.broadcast(p, 0), t.broadcast(p, 8)}
	}
	return []vector{t.broadcast(p, 0)}
}

// add adds a number, given by its parts, times x to sum i.
func (s productSum) add(i int, parts []vector, x op.Op) { s.update(b.VFMADD231PD, i, parts, x) }

// addOnce is add to the first sum, for a number that is used only here.
func (s productSum) addOnce(number op.Mem, x vector) {
	for part, sums := range [][]vector{s.byRe, s.byIm}[:s.t.width()] {
		if m := number.Offset(8 * part); s.t.wide() {
			b.VFMADD231PD_BCST(m, x, sums[0])
		} else {
			b.VFMADD231PD(s.t.result(b.VBROADCASTSD, m), x, sums[0])
		}
	}
}

func (s productSum) subtract(i int, parts []vector, x op.Op) { s.update(b.VFNMADD231PD, i, parts, x) }

func (s productSum) update(multiplyAdd func(...op.Op), i int, parts []vector, x op.Op) {
	if m, inMemory := x.(op.Mem); inMemory && s.t.isComplex {
		x = s.t.load(m)
	}
	if multiplyAdd(x, parts[0], s.byRe[i]); s.t.isComplex {
		multiplyAdd(x, parts[1], s.byIm[i])
	}
}

// finish returns the sums, as if the numbers had been conjugated if that is asked.
func (s productSum) finish(conjugate bool) []vector {
	for i, v := range s.byIm {
		pick(conjugate, b.VSUBPD, b.VADDPD)(s.t.timesI(v), s.byRe[i], s.byRe[i])
	}
	return s.byRe
}

func (t target) addSliding(first reg.Register, direction int) {
	out := integer("out")
	t.slide(first, direction, []reg.Register{out}, func(mem access, eachTap func(func(op.Mem, vector))) {
		sum := t.productSum(t.zeros(1))
		eachTap(func(tap op.Mem, window vector) { sum.addOnce(tap, window) })
		mem.store(t.result(b.VADDPD, mem.load(t.at(out, 0)), sum.finish(direction > 0)[0]), t.at(out, 0))
	})
	end()
}

func (t target) shortProduct() {
	t.begin(t.typed("shortProduct"), "(out *float64, n int, a *float64, taps int, x *float64, size int)")
	t.addSliding(constant(0), -1)
}

func (t target) shortCorrelation() {
	t.begin(t.typed("shortCorrelation"), "(out *float64, n int, a *float64, taps int, x *float64, size, lag int)")
	t.addSliding(integer("lag"), 1)
}

func (t target) shortAbsProduct() {
	t.begin("shortAbsProduct", "(out *float64, n int, a *float64, taps int, x *float64, size int)")
	out := integer("out")
	t.slide(constant(0), -1, []reg.Register{out}, func(mem access, eachTap func(func(op.Mem, vector))) {
		sum, magnitude := t.zeros(1)[0], t.bits(signBit-1)
		eachTap(func(tap op.Mem, window vector) {
			b.VADDPD(t.result(b.VANDPD, magnitude, t.timesNumber(tap, window)), sum, sum)
		})
		mem.store(sum, t.at(out, 0))
	})
	end()
}

// addProductTwice adds a·x to sum, and the error to errors, by Knuth's two-sum with the
// product never rounded. It overwrites x.
func (t target) addProductTwice(a, x, sum, errors vector) {
	next := t.result(b.VMULPD, a, x)
	b.VADDPD(sum, next, next)
	share := t.result(b.VSUBPD, sum, next)
	rest := t.result(b.VSUBPD, share, next)
	b.VSUBPD(rest, sum, rest)
	b.VFMSUB213PD(share, a, x)
	b.VADDPD(x, rest, rest)
	b.VADDPD(rest, errors, errors)
	b.VMOVAPD(next, sum)
}

func (t target) shortResidual() {
	t.begin(t.typed("shortResidual"), "(out *float64, n int, a *float64, taps int, x *float64, size int, f *float64)")
	out, f := integer("out"), integer("f")
	t.slide(constant(0), -1, []reg.Register{out, f}, func(mem access, eachTap func(func(op.Mem, vector))) {
		errors := t.zeros(1)[0]
		sum := t.result(b.VSUBPD, mem.load(t.at(f, 0)), errors)
		eachTap(func(tap op.Mem, window vector) {
			if t.isComplex {
				t.addProductTwice(t.result(b.VBROADCASTSD, tap.Offset(8)), t.timesI(window), sum, errors)
			}
			t.addProductTwice(t.result(b.VBROADCASTSD, tap), window, sum, errors)
		})
		mem.store(t.result(b.VADDPD, errors, sum), t.at(out, 0))
	})
	end()
}

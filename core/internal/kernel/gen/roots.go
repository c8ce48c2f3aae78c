package main

import (
	"math"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The kernels of root finding have one point in each lane, with real and
// imaginary parts in vectors of their own. kernel/roots.go has their formulas.

func emitRoots() {
	constants = b.GLOBL("rootConstants", b.RODATA|b.NOPTR)
	for i, c := range constantValues {
		b.DATA(8*i, op.U64(math.Float64bits(c)))
	}
	emit(false, target.horner, target.hornerTwice, target.reach, target.aberthStep, target.combineTwice)
}

const (
	one = iota
	magnitudeBits
	exponentBits
	leastNormal
	far
	minusFar
	touching
	epsSquared
)

var (
	constants      op.Mem
	constantValues = []float64{
		one: 1, magnitudeBits: math.Float64frombits(1<<63 - 1), exponentBits: math.Inf(1), leastNormal: 0x1p-1022,
		far: 0x1p400, minusFar: -0x1p400, touching: 0x1p-800, epsSquared: 0x1p-104,
	}
)

func (t target) constant(i int) vector {
	v := t.fresh()
	b.VBROADCASTSD(constants.Offset(8*i), v)
	return v
}

// The vectors of a kernel.Horner, in its order.
const (
	gain = iota
	valueRe
	valueIm
	slopeRe
	slopeIm
	valueReLo
	valueImLo
	slopeReLo
	slopeImLo
	terms
	scales
	share
	modulus
)

func field(h reg.Register, i int) op.Mem { return op.Mem{Base: h, Disp: 64 * i} }

// apply returns the result of a three-operand instruction, x ∘ y.
func (t target) apply(instruction func(...op.Op), x vector, y op.Op) vector {
	v := t.fresh()
	instruction(y, x, v)
	return v
}

func (t target) add(x vector, y op.Op) vector { return t.apply(b.VADDPD, x, y) }
func (t target) sub(x vector, y op.Op) vector { return t.apply(b.VSUBPD, x, y) }
func (t target) mul(x vector, y op.Op) vector { return t.apply(b.VMULPD, x, y) }
func (t target) div(x vector, y op.Op) vector { return t.apply(b.VDIVPD, x, y) }
func (t target) and(x vector, y op.Op) vector { return t.apply(b.VANDPD, x, y) }

// max and min return y if either is NaN.
func (t target) max(x vector, y op.Op) vector { return t.apply(b.VMAXPD, x, y) }
func (t target) min(x vector, y op.Op) vector { return t.apply(b.VMINPD, x, y) }

func (t target) copyOf(x vector) vector {
	v := t.fresh()
	b.VMOVAPD(x, v)
	return v
}

// less returns all ones in the lanes where x < y.
func (t target) less(x, y vector) vector { return t.compare(0x11, x, y) }

func (t target) compare(predicate op.U8, x, y vector) vector {
	v := t.fresh()
	if t.wide() {
		k := b.K()
		b.VCMPPD(predicate, y, x, k)
		b.VPMOVM2Q(k, v)
	} else {
		b.VCMPPD(predicate, y, x, v)
	}
	return v
}

// plus and minus update sum by x·y, and return it.
func plus(sum, x vector, y op.Op) vector  { b.VFMADD231PD(y, x, sum); return sum }
func minus(sum, x vector, y op.Op) vector { b.VFNMADD231PD(y, x, sum); return sum }

func (t target) abs2(re, im vector) vector { return plus(t.mul(re, re), im, im) }

// times returns (re + i·im)·(x + i·y).
func (t target) times(re, im, x, y vector) (vector, vector) {
	return minus(t.mul(re, x), im, y), plus(t.mul(re, y), im, x)
}

// binade returns the power of two at or below the larger part of x + i·y, and its reciprocal.
func (t target) binade(x, y vector) (power, reciprocal vector) {
	bits := t.constant(exponentBits)
	power = t.max(t.max(t.and(x, bits), t.and(y, bits)), t.constant(leastNormal))
	return power, t.div(t.constant(one), power)
}

func (t target) modulusOf(x, y vector) vector {
	power, reciprocal := t.binade(x, y)
	r := t.abs2(t.mul(x, reciprocal), t.mul(y, reciprocal))
	b.VSQRTPD(r, r)
	return t.mul(r, power)
}

// resume returns fields of h, or zeros if the parameter of that name is false.
func (t target) resume(h reg.Register, fields ...int) []vector {
	vs, wanted := t.zeros(len(fields)), b.Load(b.Param("resume"), b.GP8())
	b.TESTB(wanted, wanted)
	fresh := newLabel("fresh")
	b.JZ(fresh)
	for i, f := range fields {
		b.VMOVUPD(field(h, f), vs[i])
	}
	b.Label(string(fresh))
	return vs
}

func suspend(h reg.Register, vs []vector, fields ...int) {
	for i, f := range fields {
		b.VMOVUPD(vs[i], field(h, f))
	}
}

const (
	hornerSignature = "(h, re, im, f *float64, n int, resume bool)"
	termBytes       = 40 // of a kernel.Term
)

var hornerFields = []int{valueRe, valueIm, slopeRe, slopeIm, terms, valueReLo, valueImLo, slopeReLo, slopeImLo}

func (t target) horner() {
	t.begin("horner", hornerSignature)
	h, f := integer("h"), integer("f")
	x, y := t.load(t.at(integer("re"), 0)), t.load(t.at(integer("im"), 0))
	r, g, state := t.modulusOf(x, y), t.load(field(h, gain)), t.resume(h, hornerFields[:5]...)
	value, slope, sum := state[:2], state[2:4], state[4]
	mulAdd := func(w []vector, re, im vector) {
		minus(re, w[1], y)
		plus(im, w[0], y)
		b.VFMADD213PD(re, x, w[0])
		b.VFMADD213PD(im, x, w[1])
	}
	repeat(integer("n"), 1, func() {
		mulAdd(slope, t.copyOf(value[0]), t.copyOf(value[1]))
		mulAdd(value, t.mul(t.broadcast(f, 0), g), t.mul(t.broadcast(f, 8), g))
		b.VFMADD213PD(t.mul(t.broadcast(f, 16), g), r, sum)
		advance(termBytes, f)
	})
	suspend(h, append(state, t.zeros(4)...), hornerFields...)
	end()
}

// addExactly returns sum ± x·y, and adds the error of that to lo: Knuth's
// two-sum, with the product never rounded.
func (t target) addExactly(sum, lo, x vector, y op.Op, subtract bool) vector {
	next := pick(subtract, t.sub, t.add)(sum, t.mul(x, y))
	taken := t.sub(next, sum)
	rest := t.sub(sum, t.sub(next, taken))
	pick(subtract, b.VFNMSUB231PD, b.VFMSUB231PD)(y, x, taken)
	b.VADDPD(t.add(taken, rest), lo, lo)
	return next
}

func (t target) hornerTwice() {
	t.begin("hornerTwice", hornerSignature)
	h, f := integer("h"), integer("f")
	// AVX2 has no registers to spare for the point.
	var x, y op.Op = t.at(integer("re"), 0), t.at(integer("im"), 0)
	xs, ys := t.load(x.(op.Mem)), t.load(y.(op.Mem))
	if b.VMOVUPD(t.modulusOf(xs, ys), field(h, modulus)); t.wide() {
		x, y = xs, ys
	}
	state := t.resume(h, hornerFields...)
	value, slope, sum, valueLo, slopeLo := state[:2], state[2:4], state[4], state[5:7], state[7:]
	mulAdd := func(hi, lo []vector, addend func(part int) vector) {
		crossed := t.mul(lo[0], y)
		b.VMOVAPD(minus(t.mul(lo[0], x), lo[1], y), lo[0])
		b.VFMADD132PD(x, crossed, lo[1])
		re := t.addExactly(t.addExactly(addend(0), lo[0], hi[1], y, true), lo[0], hi[0], x, false)
		im := t.addExactly(addend(1), lo[1], hi[0], y, false)
		b.VMOVAPD(re, hi[0])
		b.VMOVAPD(t.addExactly(im, lo[1], hi[1], x, false), hi[1])
	}
	repeat(integer("n"), 1, func() {
		mulAdd(slope, slopeLo, func(part int) vector { return value[part] })
		b.VADDPD(valueLo[0], slopeLo[0], slopeLo[0])
		b.VADDPD(valueLo[1], slopeLo[1], slopeLo[1])
		coefficient := func(part int) vector { return t.mul(t.broadcast(f, 8*part), field(h, gain)) }
		mulAdd(value, valueLo, coefficient)
		plus(valueLo[0], t.broadcast(f, 24), field(h, gain))
		plus(valueLo[1], t.broadcast(f, 32), field(h, gain))
		b.VFMADD132PD(field(h, modulus), coefficient(2), sum)
		advance(termBytes, f)
	})
	suspend(h, state, hornerFields...)
	end()
}

func (t target) reach() {
	t.begin("reach", hornerSignature)
	h, f := integer("h"), integer("f")
	r := t.modulusOf(t.load(t.at(integer("re"), 0)), t.load(t.at(integer("im"), 0)))
	state, least, unit := t.resume(h, scales, share), t.constant(leastNormal), t.constant(one)
	repeat(integer("n"), 1, func() {
		old, term := t.mul(state[0], r), t.mul(t.broadcast(f, 0), field(h, gain))
		b.VADDPD(old, term, state[0])
		reciprocal := t.div(unit, t.max(state[0], least))
		old, term = t.mul(old, reciprocal), t.mul(term, reciprocal)
		b.VFMADD213PD(t.mul(term, term), t.mul(old, old), state[1])
		advance(8, f)
	})
	suspend(h, state, scales, share)
	end()
}

// pull returns Σ z/(z - w) over the others, and Σ |z/(z - w)|² to within a factor of 8.
func (t target) pull(x, y vector) (re, im, squares vector) {
	_, unit := t.binade(x, y)
	x, y = t.mul(x, unit), t.mul(y, unit)
	sums, most, least, tiny := t.zeros(3), t.constant(far), t.constant(minusFar), t.constant(touching)
	var numerator vector
	if !t.wide() {
		numerator = t.constant(one)
	}
	others := []reg.Register{integer("othersRe"), integer("othersIm")}
	repeat(integer("n"), 1, func() {
		gap := func(own vector, other reg.Register) vector {
			d := t.broadcast(other, 0)
			b.VFNMADD213PD(own, unit, d)
			return t.max(t.min(d, most), least)
		}
		dx, dy := gap(x, others[0]), gap(y, others[1])
		weight := plus(plus(t.copyOf(tiny), dx, dx), dy, dy)
		if t.wide() {
			b.VRCP14PD(weight, weight)
		} else {
			b.VDIVPD(weight, numerator, weight)
		}
		dx, dy = t.mul(dx, weight), t.mul(dy, weight)
		b.VADDPD(dx, sums[0], sums[0])
		b.VSUBPD(dy, sums[1], sums[1])
		plus(plus(sums[2], dx, dx), dy, dy)
		advance(8, others...)
	})
	re, im = t.times(sums[0], sums[1], x, y)
	return re, im, sums[2]
}

func (t target) aberthStep() {
	t.begin("aberthStep", "(h, re, im, othersRe, othersIm *float64, n int, noise, goal float64) (moving uint8)")
	h, re, im := integer("h"), t.at(integer("re"), 0), t.at(integer("im"), 0)
	pullRe, pullIm, squares := t.pull(t.load(re), t.load(im))

	unit := t.div(t.constant(one), t.max(t.load(field(h, terms)), t.constant(leastNormal)))
	whole := func(hi, lo int) vector { return t.add(t.load(field(h, hi)), field(h, lo)) }
	x, y := t.load(re), t.load(im)
	belowRe, belowIm := t.times(whole(slopeRe, slopeReLo), whole(slopeIm, slopeImLo), x, y)
	fRe, fIm := t.mul(whole(valueRe, valueReLo), unit), t.mul(whole(valueIm, valueImLo), unit)
	belowRe = plus(minus(t.mul(belowRe, unit), fRe, pullRe), fIm, pullIm)
	belowIm = minus(minus(t.mul(belowIm, unit), fRe, pullIm), fIm, pullRe)
	reciprocal, residual := t.div(t.constant(one), t.abs2(belowRe, belowIm)), t.abs2(fRe, fIm)
	stepRe, stepIm := t.mul(plus(t.mul(fRe, belowRe), fIm, belowIm), reciprocal), t.mul(minus(t.mul(fIm, belowRe), fRe, belowIm), reciprocal)
	size := t.mul(residual, reciprocal) // of the relative step, squared
	stepRe, stepIm = t.times(stepRe, stepIm, x, y)

	moves, infinity := t.less(t.mul(t.broadcastParam("noise"), t.broadcastParam("noise")), residual), t.constant(exponentBits)
	for _, moved := range []vector{t.sub(x, stepRe), t.sub(y, stepIm)} {
		moves = t.and(moves, t.less(t.and(moved, t.constant(magnitudeBits)), infinity))
	}
	b.VMOVUPD(t.sub(x, t.and(stepRe, moves)), re)
	b.VMOVUPD(t.sub(y, t.and(stepIm, moves)), im)

	left, goal := t.mul(t.mul(size, size), t.add(squares, t.constant(one))), t.broadcastParam("goal")
	moves = t.and(t.and(moves, t.less(t.constant(epsSquared), size)), t.less(t.mul(goal, goal), left))
	b.Store(t.laneBits(moves).As8(), b.ReturnIndex(0))
	end()
}

func (t target) combineTwice() {
	t.begin("combineTwice", "(out, x, y, w *float64, toLo, n int, aHi, aLo, b, power float64) float64")
	out, x, y, w, toLo := integer("out"), integer("x"), integer("y"), integer("w"), integer("toLo")
	low := func(p reg.Register) op.Mem { return op.Mem{Base: p, Index: toLo, Scale: 8} }
	aHi, aLo, second, power := t.broadcastParam("aHi"), t.broadcastParam("aLo"), t.broadcastParam("b"), t.broadcastParam("power")
	sizes, magnitude := t.zeros(1)[0], t.constant(magnitudeBits)
	t.tiles(integer("n"), []int{1}, []reg.Register{out, x, y, w}, func(int) {
		xHi := t.load(t.at(x, 0))
		lo := plus(plus(plus(t.mul(power, low(w)), second, low(y)), aHi, low(x)), aLo, xHi)
		hi := t.addExactly(t.addExactly(t.mul(power, t.at(w, 0)), lo, second, t.at(y, 0), false), lo, aHi, xHi, false)
		b.VMOVUPD(hi, t.at(out, 0))
		b.VMOVUPD(lo, low(out))
		b.VADDPD(t.and(hi, magnitude), sizes, sizes)
	})
	b.Store(t.total([]vector{sizes}), b.ReturnIndex(0))
	end()
}

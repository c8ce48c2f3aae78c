package main

import (
	"math"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These kernels have one real polynomial in each lane, and a kernel.Vector for each of its
// coefficients. kernel/brackets.go has their formulas, and brackets_portable.go the same steps in Go.

func emitBrackets() {
	emit(false, target.laneHull, target.laneNorm, target.laneGuard, target.laneQuadratic, target.laneBracket, target.lanePolish)
}

const vectorBytes = 64

// The vectors of a kernel.Summary and of a kernel.Bracket, in their order.
const (
	summaryLeast = iota
	summaryNorm
	summarySure
	summaryCondition
	summaryDistance
)

const (
	bracketRoot = iota
	bracketRest
	bracketCondition
	bracketFound
	bracketNegative
	bracketPositive
	bracketActive
	bracketBytes = vectorBytes * iota
)

// The values of kernel.MaxBracketed and kernel.bracketSteps.
const maxBracketed, bracketSteps = 20, 64

func (t target) or(x vector, y op.Op) vector { return t.apply(b.VORPD, x, y) }

// unless returns x outside a mask.
func (t target) unless(mask, x vector) vector { return t.apply(b.VANDNPD, mask, x) }

// choose returns yes inside a mask, and no outside it.
func (t target) choose(mask, yes, no vector) vector {
	if !t.wide() {
		v := t.fresh()
		b.VBLENDVPD(mask, yes, no, v)
		return v
	}
	v := t.copyOf(mask)
	b.VPTERNLOGQ(op.U8(0xca), no, yes, v)
	return v
}

// atMost is less for x ≤ y.
func (t target) atMost(x, y vector) vector { return t.compare(0x12, x, y) }

// laneBits returns a bit for each lane of a mask.
func (t target) laneBits(mask vector) reg.GPVirtual {
	r := b.GP32()
	if t.wide() {
		k := b.K()
		b.VPMOVQ2M(mask, k)
		b.KMOVW(k, r)
	} else {
		b.VMOVMSKPD(mask, r)
	}
	return r
}

// vectorsAfter returns the address so many vectors after p.
func vectorsAfter(p, count reg.Register) reg.Register {
	r := duplicate(count)
	b.SHLQ(op.U8(6), r)
	b.ADDQ(p, r)
	return r
}

// downwards runs body on each vector below top, down to the first. There is at least one.
func downwards(first, top reg.Register, body func(at reg.Register)) {
	p, again := duplicate(top), newLabel("term")
	b.Label(string(again))
	advance(-vectorBytes, p)
	body(p)
	b.CMPQ(p, first)
	b.JA(again)
}

// mulAdd sets sum to sum·x + y.
func mulAdd(sum, x vector, y op.Op) { b.VFMADD213PD(y, x, sum) }

// valueAt returns the polynomial whose coefficients run from first to top, at x.
func (t target) valueAt(first, top reg.Register, x vector) vector {
	value := t.load(field(top, 0))
	downwards(first, top, func(at reg.Register) { mulAdd(value, x, field(at, 0)) })
	return value
}

func (t target) laneHull() {
	t.begin("laneHull", "(y *float64, n int)")
	y, left, inverses := integer("y"), integer("n"), b.GP64()
	b.LEAQ(table("inverses", maxBracketed, func(i int) uint64 { return math.Float64bits(1 / float64(i+1)) }), inverses)
	height := t.load(field(y, 0))
	again := newLabel("hull")
	done := newLabel("done")
	b.Label(string(again))
	b.CMPQ(left, op.I32(2))
	b.JL(done)
	advance(vectorBytes, y)
	slope, p, inverse := t.number(math.Inf(-1)), duplicate(y), duplicate(inverses)
	times(duplicate(left), func() {
		b.VMAXPD(t.mul(t.sub(t.load(field(p, 0)), height), t.broadcast(inverse, 0)), slope, slope)
		advance(vectorBytes, p)
		advance(8, inverse)
	})
	b.VADDPD(slope, height, height)
	b.VMOVUPD(height, field(y, 0))
	b.DECQ(left)
	b.JMP(again)
	b.Label(string(done))
	end()
}

func (t target) laneNorm() {
	t.begin("laneNorm", "(summary, f, scales *float64, count int)")
	f, scales, sum := integer("f"), integer("scales"), t.zeros(1)[0]
	times(integer("count"), func() {
		share := t.div(t.load(field(f, 0)), field(scales, 0))
		plus(sum, share, share)
		advance(vectorBytes, f, scales)
	})
	b.VMOVUPD(t.result(b.VSQRTPD, sum), field(integer("summary"), summaryNorm))
	end()
}

func (t target) laneGuard() {
	t.begin("laneGuard", "(summary, f, scales *float64, n int, points *float64, count int, distance float64)")
	summary, f, scales, n, points := integer("summary"), integer("f"), integer("scales"), integer("n"), integer("points")
	fTop, scalesTop, sure := vectorsAfter(f, n), vectorsAfter(scales, n), t.load(field(summary, summarySure))
	factor := t.mul(t.broadcastParam("distance"), field(summary, summaryNorm))
	times(integer("count"), func() {
		x := t.load(field(points, 0))
		change := t.mul(t.valueAt(scales, scalesTop, t.max(t.abs(x), field(summary, summaryLeast))), factor)
		b.VANDPD(t.less(change, t.abs(t.valueAt(f, fTop, x))), sure, sure)
		advance(vectorBytes, points)
	})
	b.VMOVUPD(sure, field(summary, summarySure))
	end()
}

func (t target) laneQuadratic() {
	t.begin("laneQuadratic", "(f, points *float64)")
	g, points := integer("f"), integer("points")
	low, high, linear, lead := t.load(field(points, 0)), t.load(field(points, 1)), t.load(field(g, 1)), t.load(field(g, 2))
	discriminant := minus(t.mul(linear, linear), t.mul(lead, t.number(4)), field(g, 0))
	root := t.or(t.result(b.VSQRTPD, t.max(discriminant, t.zeros(1)[0])), t.and(linear, t.bits(signBit)))
	q := t.mul(t.add(linear, root), t.number(-0.5))
	clipped := func(x vector) vector { return t.min(t.max(x, low), high) }
	x, y := clipped(t.div(q, lead)), clipped(t.div(t.load(field(g, 0)), q))
	b.VMOVUPD(t.min(x, y), field(points, 1))
	b.VMOVUPD(t.max(x, y), field(points, 2))
	b.VMOVUPD(high, field(points, 3))
	end()
}

func (t target) laneBracket() {
	t.begin("laneBracket", "(summary, f *float64, n int, points, brackets *float64, step, floor float64)")
	f := integer("f")
	top, zero := vectorsAfter(f, integer("n")), t.zeros(1)[0]
	eachBracket := func(body func(bracket reg.Register)) {
		bracket := integer("brackets")
		times(integer("n"), func() {
			body(bracket)
			advance(bracketBytes, bracket)
		})
	}
	middle := func(x, y vector) vector { return t.mul(t.add(x, y), t.number(0.5)) }

	points := integer("points")
	left := t.load(field(points, 0))
	atLeft := t.valueAt(f, top, left)
	eachBracket(func(bracket reg.Register) {
		advance(vectorBytes, points)
		right := t.load(field(points, 0))
		atRight := t.valueAt(f, top, right)
		rises := t.and(t.less(atLeft, zero), t.less(zero, atRight))
		found := t.or(rises, t.and(t.less(zero, atLeft), t.less(atRight, zero)))
		b.VMOVUPD(t.choose(rises, left, right), field(bracket, bracketNegative))
		b.VMOVUPD(t.choose(rises, right, left), field(bracket, bracketPositive))
		b.VMOVUPD(t.choose(found, middle(left, right), left), field(bracket, bracketRoot))
		b.VMOVUPD(found, field(bracket, bracketFound))
		b.VMOVUPD(found, field(bracket, bracketActive))
		b.VMOVAPD(right, left)
		b.VMOVAPD(atRight, atLeft)
	})
	b.VMOVUPD(left, field(points, 1))

	least, done := t.mul(t.broadcastParam("floor"), field(integer("summary"), summaryLeast)), newLabel("done")
	times(constant(bracketSteps), func() {
		moving := b.GP32()
		b.XORL(moving, moving)
		eachBracket(func(bracket reg.Register) {
			active, idle := t.load(field(bracket, bracketActive)), newLabel("idle")
			lanes := t.laneBits(active)
			b.TESTL(lanes, lanes)
			b.JZ(idle)
			x, value, slope := t.load(field(bracket, bracketRoot)), t.load(field(top, 0)), t.copyOf(zero)
			downwards(f, top, func(at reg.Register) {
				mulAdd(slope, x, value)
				mulAdd(value, x, field(at, 0))
			})
			next, isNegative := t.sub(x, t.div(value, slope)), t.less(value, zero)
			negative := t.choose(isNegative, x, t.load(field(bracket, bracketNegative)))
			positive := t.choose(isNegative, t.load(field(bracket, bracketPositive)), x)
			b.VMOVUPD(negative, field(bracket, bracketNegative))
			b.VMOVUPD(positive, field(bracket, bracketPositive))
			inside := t.and(t.atMost(t.min(negative, positive), next), t.atMost(next, t.max(negative, positive)))
			next = t.choose(inside, next, middle(negative, positive))
			b.VMOVUPD(t.choose(active, next, x), field(bracket, bracketRoot))
			active = t.unless(t.atMost(t.abs(t.sub(next, x)), t.mul(t.max(t.abs(x), least), t.broadcastParam("step"))), active)
			b.VMOVUPD(active, field(bracket, bracketActive))
			b.ORL(t.laneBits(active), moving)
			b.Label(string(idle))
		})
		b.TESTL(moving, moving)
		b.JZ(done)
	})
	b.Label(string(done))

	summary, out := integer("summary"), integer("points")
	sure := t.load(field(summary, summarySure))
	eachBracket(func(bracket reg.Register) {
		advance(vectorBytes, out)
		b.VMOVUPD(t.load(field(bracket, bracketRoot)), field(out, 0))
		b.VANDNPD(sure, t.load(field(bracket, bracketActive)), sure)
	})
	b.VMOVUPD(sure, field(summary, summarySure))
	end()
}

func (t target) lanePolish() {
	t.begin("lanePolish", "(summary, f, lo, scales *float64, n int, brackets *float64)")
	summary, f, bracket, n := integer("summary"), integer("f"), integer("brackets"), integer("n")
	top, loTop, scalesTop := vectorsAfter(f, n), vectorsAfter(integer("lo"), n), vectorsAfter(integer("scales"), n)
	worst, squares := t.zeros(1)[0], t.zeros(1)[0]
	times(n, func() {
		lanes, idle := t.laneBits(t.load(field(bracket, bracketFound))), newLabel("idle")
		b.TESTL(lanes, lanes)
		b.JZ(idle)
		x, lo, scales := t.load(field(bracket, bracketRoot)), duplicate(loTop), duplicate(scalesTop)
		square, value, lost, slope, reach := t.mul(x, x), t.load(field(top, 0)), t.load(field(lo, 0)), t.zeros(1)[0], t.load(field(scales, 0))
		b.VMULPD(reach, reach, reach)
		downwards(f, top, func(at reg.Register) {
			advance(-vectorBytes, lo, scales)
			mulAdd(slope, x, value)
			product := t.mul(value, x)
			b.VFMSUB213PD(product, x, value) // the product's error
			sum := t.add(product, field(at, 0))
			share := t.sub(sum, product)
			errors := t.add(t.sub(product, t.sub(sum, share)), t.sub(t.load(field(at, 0)), share))
			mulAdd(lost, x, t.add(t.add(value, errors), field(lo, 0)))
			b.VMOVAPD(sum, value)
			scale := t.load(field(scales, 0))
			mulAdd(reach, square, t.mul(scale, scale))
		})
		step := t.div(t.add(value, lost), slope)
		root := t.sub(x, step)
		rest := t.sub(t.sub(x, root), step)
		move := t.div(t.mul(t.result(b.VSQRTPD, reach), field(summary, summaryNorm)), t.abs(slope))
		condition, distance, found := t.div(move, t.abs(root)), t.div(rest, move), t.load(field(bracket, bracketFound))
		b.VMOVUPD(root, field(bracket, bracketRoot))
		b.VMOVUPD(rest, field(bracket, bracketRest))
		b.VMOVUPD(condition, field(bracket, bracketCondition))
		b.VMAXPD(t.and(condition, found), worst, worst)
		distance = t.and(distance, found)
		plus(squares, distance, distance)
		b.Label(string(idle))
		advance(bracketBytes, bracket)
	})
	b.VMOVUPD(worst, field(summary, summaryCondition))
	b.VMOVUPD(t.result(b.VSQRTPD, squares), field(summary, summaryDistance))
	end()
}

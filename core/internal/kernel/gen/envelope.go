package main

import (
	"math"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// series returns Σ c[j]·x^j, as two chains in x² that run side by side.
func (t target) series(x vector, c []float64) vector {
	square := t.result(b.VMULPD, x, x)
	var chains [2]vector
	for j := len(c) - 1; j >= 0; j-- {
		if chains[j%2] == nil {
			chains[j%2] = t.number(c[j])
		} else {
			b.VFMADD213PD(t.number(c[j]), square, chains[j%2])
		}
	}
	b.VFMADD231PD(x, chains[1], chains[0])
	return chains[0]
}

// logAbs writes |x| as 2^e·m with √½ ≤ m < √2, and sums the series of
// ln m = 2·artanh((m-1)/(m+1)).
func (t target) logAbs() {
	t.begin("logAbs", "(out, x *float64, n int) (least float64)")
	out, x := integer("out"), integer("x")
	odd := make([]float64, 10) // the next term is below 2⁻⁵⁵ of the first
	for j := range odd {
		odd[j] = 2 / float64(2*j+1)
	}
	least, rootHalf := t.zeros(1)[0], math.Float64bits(math.Sqrt2/2)
	t.eachVector(integer("n"), []reg.Register{out, x}, func(mem access) {
		shifted := t.result(b.VPADDQ, t.bits(math.Float64bits(1)-rootHalf), t.abs(mem.load(t.at(x, 0))))
		m := t.result(b.VPADDQ, t.bits(rootHalf), t.result(b.VANDPD, t.bits(1<<52-1), shifted))
		e := t.result(b.VORPD, t.number(0x1p52), t.result(b.VPSRLQ, op.U8(52), shifted))
		b.VSUBPD(t.number(0x1p52+1023), e, e)
		one := t.number(1)
		s := t.result(b.VDIVPD, t.result(b.VADDPD, one, m), t.result(b.VSUBPD, one, m))
		y := t.result(b.VMULPD, t.number(math.Ln2), e)
		b.VFMADD231PD(s, t.series(t.result(b.VMULPD, s, s), odd), y)
		mem.store(y, t.at(out, 0))
		b.VMINPD(mem.keep(e), least, least)
	})
	b.Store(t.across(b.VMINPD, least), b.ReturnIndex(0))
	end()
}

// exp writes x as k·ln 2 + r with |r| ≤ ½·ln 2, and sums Taylor's series of e^r.
func (t target) exp() {
	t.begin("exp", "(out, x *float64, n int)")
	out, x := integer("out"), integer("x")
	taylor := []float64{1}
	for j := 1; j < 14; j++ { // the next term is below 2⁻⁵⁷
		taylor = append(taylor, taylor[j-1]/float64(j))
	}
	const ln2 = 0x1.62e42fefa39efp-1 // the nearest double
	const rounder = 0x1.8p52 + 1023  // a sum with it has an integer's biased exponent in its lowest bits
	t.eachVector(integer("n"), []reg.Register{out, x}, func(mem access) {
		r := t.result(b.VMINPD, t.result(b.VMAXPD, mem.load(t.at(x, 0)), t.number(-746)), t.number(710))
		magic := t.number(rounder)
		k := t.result(b.VMOVAPD, magic)
		b.VFMADD231PD(t.number(math.Log2E), r, k)
		b.VSUBPD(magic, k, k)
		b.VFNMADD231PD(t.number(ln2), k, r)
		b.VFNMADD231PD(t.number(math.Ln2-ln2), k, r)
		// 2^k comes in two halves, so that the result may be subnormal or infinite.
		half := t.result(b.VMOVAPD, magic)
		b.VFMADD231PD(t.number(0.5), k, half)
		rest := t.result(b.VADDPD, magic, t.result(b.VSUBPD, t.result(b.VSUBPD, magic, half), k))
		y := t.result(b.VMULPD, t.result(b.VPSLLQ, op.U8(52), half), t.series(r, taylor))
		mem.store(t.result(b.VMULPD, t.result(b.VPSLLQ, op.U8(52), rest), y), t.at(out, 0))
	})
	end()
}

func (t target) laneNumbers() vector {
	return t.load(table("laneNumbers", 8, func(i int) uint64 { return math.Float64bits(float64(i)) }))
}

// summit takes y[0] off every point, which makes a masked lane's 0 harmless.
func (t target) summit() {
	t.begin("summit", "(y *float64, slope float64, n int) float64")
	y, x, slope, highest := integer("y"), t.laneNumbers(), t.broadcastParam("slope"), t.zeros(1)[0]
	start := t.broadcast(y, 0)
	t.eachVector(integer("n"), []reg.Register{y}, func(mem access) {
		rise := t.result(b.VSUBPD, start, mem.load(t.at(y, 0)))
		b.VFMADD231PD(slope, x, rise)
		b.VMAXPD(mem.keep(rise), highest, highest)
		b.VADDPD(t.number(float64(t.lanes)), x, x)
	})
	b.Store(t.across(b.VMAXPD, t.result(b.VADDPD, start, highest)), b.ReturnIndex(0))
	end()
}

// shortHull is kernel.shortHull.
const shortHull = 32

// hull has no branch that depends on the data. A point is a vertex if no slope to
// a later point exceeds one from an earlier point, and the hull is the least of the
// lines that leave the vertices at their greatest slopes. A NaN marks what does not
// count: VMINPD and VMAXPD pass over one in the operand that Go writes second.
func (t target) hull() {
	t.begin("hull", "(y *float64, n int, scratch *float64)")
	reciprocals := func(name string, sign int) reg.Register { // of j-i where that has the sign, with i rising
		r := b.GP64()
		b.LEAQ(table(name, 2*shortHull, func(at int) uint64 {
			return math.Float64bits(pick((shortHull-at)*sign > 0, 1/float64(shortHull-at), math.NaN()))
		}).Offset(8*shortHull), r)
		return r
	}
	y, later, earlier, saved := integer("y"), reciprocals("toLater", 1), reciprocals("toEarlier", -1), integer("scratch")
	t.eachVector(integer("n"), []reg.Register{y, later, earlier, saved}, func(mem access) {
		own, greatest, least := mem.load(t.at(y, 0)), t.number(math.Inf(-1)), t.number(math.Inf(1))
		other, back := integer("y"), constant(0)
		times(integer("n"), func() {
			rise := t.result(b.VSUBPD, own, t.broadcast(other, 0))
			b.VMAXPD(greatest, t.result(b.VMULPD, op.Mem{Base: later, Index: back, Scale: 8}, rise), greatest)
			b.VMINPD(least, t.result(b.VMULPD, op.Mem{Base: earlier, Index: back, Scale: 8}, rise), least)
			advance(8, other)
			b.DECQ(back)
		})
		const greater = 0x0e
		buried := t.fresh()
		if t.wide() {
			mask := b.K()
			b.VCMPPD(op.U8(greater), least, greatest, mask)
			b.VPMOVM2Q(mask, buried)
		} else {
			b.VCMPPD(op.U8(greater), least, greatest, buried)
		}
		b.VMOVUPD(t.result(b.VORPD, buried, greatest), t.at(saved, 0))
		b.VMOVUPD(own, t.at(saved, shortHull/t.lanes))
	})
	y = integer("y")
	x, one := t.laneNumbers(), t.number(1)
	t.eachVector(integer("n"), []reg.Register{y}, func(mem access) {
		lowest, run, lines := t.number(math.Inf(1)), t.result(b.VMOVAPD, x), integer("n")
		saved := integer("scratch")
		b.DECQ(lines)
		times(lines, func() {
			line := t.broadcast(saved, 8*shortHull)
			b.VFMADD231PD(t.broadcast(saved, 0), run, line)
			b.VMINPD(lowest, line, lowest)
			b.VSUBPD(one, run, run)
			advance(8, saved)
		})
		mem.store(lowest, t.at(y, 0))
		b.VADDPD(t.number(float64(t.lanes)), x, x)
	})
	end()
}

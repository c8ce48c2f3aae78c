package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (t target) multiply() {
	t.begin("multiply", "(out, x, y *float64, n int)")
	out, x, y := integer("out"), integer("x"), integer("y")
	t.eachVector(integer("n"), []reg.Register{out, x, y}, func(mem access) {
		mem.store(t.result(b.VMULPD, mem.load(t.at(x, 0)), mem.load(t.at(y, 0))), t.at(out, 0))
	})
	end()
}

// mapping writes a kernel that sets each out[i] to a function of x[i] and a number s.
func (t target) mapping(name string, instruction func(x, s vector) vector) {
	t.begin(name, "(out, x *float64, s float64, n int)")
	out, x, s := integer("out"), integer("x"), t.broadcastParam("s")
	t.eachVector(integer("n"), []reg.Register{out, x}, func(mem access) {
		mem.store(instruction(mem.load(t.at(x, 0)), s), t.at(out, 0))
	})
	end()
}

func (t target) scale() {
	t.mapping("scale", func(x, s vector) vector { return t.result(b.VMULPD, s, x) })
}

func (t target) reciprocals() {
	t.mapping("reciprocals", func(x, s vector) vector { return t.result(b.VDIVPD, x, s) })
}

func (t target) squareRoots() {
	t.begin("squareRoots", "(x *float64, n int)")
	x := integer("x")
	t.eachVector(integer("n"), []reg.Register{x}, func(mem access) {
		mem.store(t.result(b.VSQRTPD, mem.load(t.at(x, 0))), t.at(x, 0))
	})
	end()
}

func (t target) weightedSquares() {
	t.begin("weightedSquares", "(x, weight *float64, n int) float64")
	x, weight, sum := integer("x"), integer("weight"), t.zeros(1)
	t.eachVector(integer("n"), []reg.Register{x, weight}, func(mem access) {
		product := t.result(b.VMULPD, mem.load(t.at(x, 0)), mem.load(t.at(weight, 0)))
		b.VFMADD231PD(product, product, sum[0])
	})
	b.Store(t.total(sum), b.ReturnIndex(0))
	end()
}

// everyLane returns the sum of v's lanes in all of them.
func (t target) everyLane(v vector) vector { return t.result(b.VBROADCASTSD, t.total([]vector{v})) }

// overRoot returns 1/√x in every lane, for a scalar x that it leaves as √x.
func (t target) overRoot(x reg.Register) vector {
	v := t.number(1)
	b.VSQRTSD(x, x, x)
	b.VDIVSD(x, v.AsX(), v.AsX())
	return t.result(b.VBROADCASTSD, v.AsX())
}

func (t target) relativeWeights() {
	t.begin("relativeWeights", "(out, x, sizes *float64, least float64, n int)")
	out, x, sizes, squares := integer("out"), integer("x"), integer("sizes"), t.zeros(1)
	least, one := t.broadcastParam("least"), t.number(1)
	t.eachVector(integer("n"), []reg.Register{out, x, sizes}, func(mem access) {
		weight := t.result(b.VDIVPD, t.result(b.VMAXPD, least, mem.load(t.at(sizes, 0))), one)
		share := t.result(b.VMULPD, weight, mem.load(t.at(x, 0)))
		b.VFMADD231PD(share, share, squares[0])
		mem.store(weight, t.at(out, 0))
	})
	sum := t.total(squares)
	b.VMAXSD(one.AsX(), sum, sum)
	scale, out := t.overRoot(sum), integer("out")
	t.eachVector(integer("n"), []reg.Register{out}, func(mem access) {
		mem.store(t.result(b.VMULPD, scale, mem.load(t.at(out, 0))), t.at(out, 0))
	})
	end()
}

func (t target) powerStep() {
	t.begin("powerStep", "(y, factors, unit *float64, n int) (norm float64)")
	pass := func(body func(y, factor, unit op.Mem) vector) {
		y, factors, unit := integer("y"), integer("factors"), integer("unit")
		t.tiles(integer("n"), []int{1}, []reg.Register{y, factors, unit}, func(int) {
			b.VMOVUPD(body(t.at(y, 0), t.at(factors, 0), t.at(unit, 0)), t.at(y, 0))
		})
	}
	sums := t.zeros(2)
	pass(func(y, factor, unit op.Mem) vector {
		v := t.result(b.VMULPD, factor, t.load(y))
		b.VFMADD231PD(unit, v, sums[0])
		return v
	})
	along := t.everyLane(sums[0])
	pass(func(y, _, unit op.Mem) vector {
		v := t.load(y)
		b.VFNMADD231PD(unit, along, v)
		b.VFMADD231PD(v, v, sums[1])
		return v
	})
	norm, done := t.total(sums[1:]), newLabel("outOfRange")
	scale := t.overRoot(norm)
	b.Store(norm, b.ReturnIndex(0))
	b.VUCOMISD(t.zeros(1)[0].AsX(), scale.AsX())
	b.JLS(done)
	pass(func(y, factor, _ op.Mem) vector {
		return t.result(b.VMULPD, factor, t.result(b.VMULPD, y, scale))
	})
	b.Label(string(done))
	end()
}

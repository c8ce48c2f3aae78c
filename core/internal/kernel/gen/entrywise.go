package main

import (
	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// entrywise writes a kernel that sets each out[i] to a function of x[i] and y[i].
func (t target) entrywise(name string, instruction func(x, y vector) vector) {
	t.begin(name, "(out, x, y *float64, n int)")
	out, x, y := integer("out"), integer("x"), integer("y")
	t.eachVector(integer("n"), []reg.Register{out, x, y}, func(mem access) {
		mem.store(instruction(mem.load(t.at(x, 0)), mem.load(t.at(y, 0))), t.at(out, 0))
	})
	end()
}

func (t target) multiply() {
	t.entrywise("multiply", func(x, y vector) vector { return t.result(b.VMULPD, y, x) })
}

func (t target) divide() {
	t.entrywise("divide", func(x, y vector) vector { return t.result(b.VDIVPD, y, x) })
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

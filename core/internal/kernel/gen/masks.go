package main

import (
	"fmt"
	"math"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var tables = map[string]op.Mem{}

// table returns the address of n words, which are declared on first use.
func table(name string, n int, word func(i int) uint64) op.Mem {
	if _, known := tables[name]; !known {
		tables[name] = b.GLOBL(name, b.RODATA|b.NOPTR)
		for i := range n {
			b.DATA(8*i, op.U64(word(i)))
		}
	}
	return tables[name]
}

// bits returns a word in every lane.
func (t target) bits(word uint64) vector {
	v := t.fresh()
	b.VBROADCASTSD(table(fmt.Sprintf("word%016x", word), 1, func(int) uint64 { return word }), v)
	return v
}

// number returns x in every lane.
func (t target) number(x float64) vector { return t.bits(math.Float64bits(x)) }

// result returns that of an instruction, with its operands in Go's order.
func (t target) result(instruction func(...op.Op), operands ...op.Op) vector {
	v := t.fresh()
	instruction(append(operands, v)...)
	return v
}

const signBit = 1 << 63

func (t target) abs(v vector) vector { return t.result(b.VANDPD, t.bits(signBit-1), v) }

// spread returns an integer in every lane.
func (t target) spread(r reg.Register) vector {
	v := t.fresh()
	if t.wide() {
		b.VPBROADCASTQ(r, v)
	} else {
		b.VMOVQ(r, v.AsX())
		b.VPBROADCASTQ(v.AsX(), v)
	}
	return v
}

// Indices and limits have their sign bits flipped, so that one signed comparison,
// the only kind in AVX2, tests 0 ≤ index < limit.

// indices returns first, first+1, and so on.
func (t target) indices(first reg.Register) vector {
	return t.result(b.VPADDQ, table("laneIndices", 8, func(i int) uint64 { return signBit + uint64(i) }), t.spread(first))
}

func (t target) limit(name string) vector {
	return t.result(b.VXORPD, t.bits(signBit), t.broadcastParam(name))
}

// inside reads the lanes whose index is in range, and gives 0 for the others.
func (t target) inside(m op.Mem, indices, limit vector) vector {
	v := t.fresh()
	if t.wide() {
		mask := b.K()
		b.VPCMPGTQ(indices, limit, mask)
		b.VMOVUPD_Z(m, mask, v)
	} else {
		b.VPCMPGTQ(indices, limit, v)
		b.VMASKMOVPD(m, v, v)
	}
	return v
}

// eachVector runs body on all of n doubles, a vector at a time.
func (t target) eachVector(n reg.Register, pointers []reg.Register, body func(access)) {
	t.tiles(n, []int{1}, pointers, func(int) { body(t.whole()) })
	t.tail(n, body)
}

// width is the number of doubles in one number.
func (t target) width() int { return t.elementBytes() / 8 }

// param addresses an argument, for where registers are short.
func param(name string) op.Mem {
	p, err := b.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return p.Addr
}

// offset returns the address so many doubles after p.
func offset(p, doubles reg.Register) reg.Register {
	r := b.GP64()
	b.LEAQ(op.Mem{Base: p, Index: doubles, Scale: 8}, r)
	return r
}

func constant(n int) reg.Register {
	r := b.GP64()
	b.MOVQ(op.I32(n), r)
	return r
}

// times runs body count times, at least once, and uses count up.
func times(count reg.Register, body func()) {
	top := newLabel("again")
	b.Label(string(top))
	body()
	b.DECQ(count)
	b.JG(top)
}

// across returns the lanes of v combined by an instruction, in its lowest lane.
func (t target) across(instruction func(...op.Op), v vector) reg.Register {
	half := b.YMM()
	if t.wide() {
		b.VEXTRACTF64X4(op.U8(1), v, half)
		instruction(half, v.AsY(), v.AsY())
		b.VEXTRACTF64X2(op.U8(1), v.AsY(), half.AsX())
	} else {
		b.VEXTRACTF128(op.U8(1), v, half.AsX())
	}
	instruction(half.AsX(), v.AsX(), v.AsX())
	b.VPERMILPD(op.U8(1), v.AsX(), half.AsX())
	instruction(half.AsX(), v.AsX(), v.AsX())
	return v.AsX()
}

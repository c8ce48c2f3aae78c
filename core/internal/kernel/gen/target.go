package main

import (
	"fmt"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A target is a vector width and a number type.
type target struct {
	lanes     int
	isComplex bool
}

// avx512 is the value of kernel.AVX512.
const avx512 = 2

type vector = reg.VecVirtual

var (
	evenSigns op.Mem // the sign bit in lanes 0, 2, 4, 6
	tailMasks op.Mem // four set lanes, then four clear ones
	labels    int
)

func declareTables() {
	evenSigns = b.GLOBL("evenSigns", b.RODATA|b.NOPTR)
	for i := range 8 {
		b.DATA(8*i, op.U64(uint64(1-i%2)<<63))
	}
	tailMasks = b.GLOBL("tailMasks", b.RODATA|b.NOPTR)
	for i := range 8 {
		b.DATA(8*i, op.U64(-uint64(1-i/4)))
	}
}

func pick[E any](condition bool, yes, no E) E {
	if condition {
		return yes
	}
	return no
}

func (t target) wide() bool { return t.lanes == 8 }

// elementBytes is the size of one number.
func (t target) elementBytes() int { return pick(t.isComplex, 16, 8) }

func (t target) typed(name string) string { return name + pick(t.isComplex, "Complex", "Real") }

// begin opens a kernel. Its AVX2 code comes first, behind a jump to the AVX-512
// code, so that choosing between them costs no call.
func (t target) begin(name, signature string) {
	if t.wide() {
		b.Label("avx512")
		return
	}
	b.TEXT(name, b.NOSPLIT, "func"+signature)
	b.Pragma("noescape")
	declarations = append(declarations, "func "+name+signature)
	b.CMPQ(op.NewDataAddr(op.Symbol{Name: "·active"}, 0), op.I32(avx512))
	b.JE(op.LabelRef("avx512"))
}

func newLabel(name string) op.LabelRef {
	labels++
	return op.LabelRef(fmt.Sprint(name, labels))
}

func end() {
	b.VZEROUPPER()
	b.RET()
}

func integer(name string) reg.Register { return b.Load(b.Param(name), b.GP64()) }

func duplicate(r reg.Register) reg.Register {
	c := b.GP64()
	b.MOVQ(r, c)
	return c
}

func advance(bytes int, pointers ...reg.Register) {
	for _, p := range pointers {
		b.ADDQ(op.I32(bytes), p)
	}
}

// at addresses the i-th vector after p.
func (t target) at(p reg.Register, i int) op.Mem { return op.Mem{Base: p, Disp: 8 * t.lanes * i} }

func (t target) fresh() vector {
	if t.wide() {
		return b.ZMM()
	}
	return b.YMM()
}

func (t target) zeros(n int) []vector {
	vs := make([]vector, n)
	for i := range vs {
		vs[i] = t.fresh()
		b.VXORPD(vs[i], vs[i], vs[i])
	}
	return vs
}

func (t target) load(m op.Mem) vector {
	v := t.fresh()
	b.VMOVUPD(m, v)
	return v
}

func (t target) loadRow(p reg.Register, n int) []vector {
	vs := make([]vector, n)
	for i := range vs {
		vs[i] = t.load(t.at(p, i))
	}
	return vs
}

func (t target) storeRow(vs []vector, p reg.Register) {
	for i, v := range vs {
		b.VMOVUPD(v, t.at(p, i))
	}
}

func (t target) broadcast(p reg.Register, bytes int) vector {
	v := t.fresh()
	b.VBROADCASTSD(op.Mem{Base: p, Disp: bytes}, v)
	return v
}

func (t target) broadcastParam(name string) vector {
	v := t.fresh()
	b.VBROADCASTSD(param(name), v)
	return v
}

// timesI multiplies interleaved complex numbers by i.
func (t target) timesI(z vector) vector {
	v := t.fresh()
	b.VPERMILPD(op.U8(0x55), z, v)
	b.VXORPD(evenSigns, v, v)
	return v
}

// total adds up all lanes of the vectors.
func (t target) total(vs []vector) reg.Register {
	v := vs[0]
	for _, other := range vs[1:] {
		b.VADDPD(other, v, v)
	}
	return t.across(b.VADDPD, v)
}

// repeat runs body while count holds another step.
func repeat(count reg.Register, step int, body func()) {
	top, done := newLabel("loop"), newLabel("done")
	b.CMPQ(count, op.I32(step))
	b.JL(done)
	b.Label(string(top))
	body()
	b.SUBQ(op.I32(step), count)
	b.CMPQ(count, op.I32(step))
	b.JGE(top)
	b.Label(string(done))
}

// tiles covers the whole vectors in n with tiles of the given widths, widest
// first, and moves the pointers along.
func (t target) tiles(n reg.Register, widths []int, pointers []reg.Register, tile func(width int)) {
	for _, width := range widths {
		repeat(n, width*t.lanes, func() {
			tile(width)
			advance(8*width*t.lanes, pointers...)
		})
	}
}

// An access reads and writes vectors, whole or under a mask.
type access struct {
	load  func(op.Mem) vector
	store func(vector, op.Mem)
	keep  func(vector) vector // with 0 in the lanes outside the mask
}

func (t target) whole() access {
	return access{t.load, func(v vector, m op.Mem) { b.VMOVUPD(v, m) }, func(v vector) vector { return v }}
}

// tail runs body on the last n < lanes doubles, if there are any.
func (t target) tail(n reg.Register, body func(access)) {
	noTail := newLabel("noTail")
	b.TESTQ(n, n)
	b.JZ(noTail)
	if t.wide() {
		bits, mask := b.GP64(), b.K()
		b.XORQ(bits, bits)
		b.BTSQ(n, bits)
		b.DECQ(bits)
		b.KMOVW(bits.As32(), mask)
		body(access{
			func(m op.Mem) vector { v := t.fresh(); b.VMOVUPD_Z(m, mask, v); return v },
			func(v vector, m op.Mem) { b.VMOVUPD(v, mask, m) },
			func(v vector) vector { kept := t.fresh(); b.VMOVAPD_Z(v, mask, kept); return kept },
		})
	} else {
		table := b.GP64()
		b.LEAQ(tailMasks, table)
		b.NEGQ(n)
		mask := t.load(op.Mem{Base: table, Index: n, Scale: 8, Disp: 32})
		body(access{
			func(m op.Mem) vector { v := t.fresh(); b.VMASKMOVPD(m, mask, v); return v },
			func(v vector, m op.Mem) { b.VMASKMOVPD(v, mask, m) },
			func(v vector) vector { return t.result(b.VANDPD, mask, v) },
		})
	}
	b.Label(string(noTail))
}

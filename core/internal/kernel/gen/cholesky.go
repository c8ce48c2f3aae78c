package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// reversal returns a function that puts the numbers in a vector in the opposite order.
func (t target) reversal() func(vector) vector {
	switch {
	case !t.wide():
		return func(v vector) vector { return t.result(b.VPERMPD, op.U8(pick(t.isComplex, 0x4e, 0x1b)), v) }
	case t.isComplex:
		return func(v vector) vector { return t.result(b.VSHUFF64X2, op.U8(0x1b), v, v) }
	}
	order := t.load(table("laneReversal", 8, func(i int) uint64 { return uint64(7 - i) }))
	return func(v vector) vector { return t.result(b.VPERMPD, v, order) }
}

// gram takes a vector of columns at a time. It writes their weighted rows to the
// scratch, and then runs the taps down those.
func (t target) gram() {
	t.begin(t.typed("gram"), "(out *float64, stride, n int, a *float64, taps int, x *float64, size int, weight *float64, rows int, scratch *float64, corner int)")
	out, stride, n, first := integer("out"), integer("stride"), integer("n"), constant(t.width()-t.lanes)
	limit, step, reversed := t.limit("size"), t.bits(uint64(t.width())), t.reversal()
	t.eachVector(n, []reg.Register{out}, func(mem access) {
		window, indices, weight, row, rows := offset(integer("x"), first), t.indices(first), integer("weight"), integer("scratch"), integer("rows")
		at := constant(0)
		times(rows, func() {
			entries := t.inside(op.Mem{Base: window, Index: at, Scale: uint8(t.width())}, indices, limit)
			weighted := t.timesNumber(op.Mem{Base: weight, Index: at, Scale: 1}, reversed(entries))
			b.VMOVUPD(weighted, op.Mem{Base: row, Index: at, Scale: uint8(t.lanes)})
			b.VPADDQ(step, indices, indices)
			advance(8, at)
		})
		down := func(to reg.Register, taps string, length func() reg.Register) {
			top, count := integer("scratch"), integer("rows")
			b.SUBQ(length(), count)
			b.INCQ(count)
			for _, height := range pick(t.isComplex, []int{4, 2, 1}, []int{6, 3, 2, 1}) {
				repeat(count, height, func() {
					sum, tap, row := t.productSum(t.zeros(height)), integer(taps), duplicate(top)
					times(length(), func() {
						parts := t.parts(tap)
						for i := range height {
							sum.add(i, parts, t.at(row, i))
						}
						advance(t.elementBytes(), tap)
						advance(8*t.lanes, row)
					})
					for _, v := range sum.finish(true) {
						mem.store(t.result(b.VADDPD, mem.load(t.at(to, 0)), v), t.at(to, 0))
						b.LEAQ(op.Mem{Base: to, Index: stride, Scale: 8}, to)
					}
					advance(8*t.lanes*height, top)
				})
			}
		}
		down(duplicate(out), "a", func() reg.Register { return integer("taps") })
		noCorner := newLabel("noCorner")
		b.CMPQ(param("corner"), op.I32(0))
		b.JE(noCorner)
		down(offset(out, integer("corner")), "x", func() reg.Register {
			length := integer("size")
			if t.isComplex {
				b.SHRQ(op.U8(1), length)
			}
			return length
		})
		b.Label(string(noCorner))
		advance(-t.lanes, first)
	})
	end()
}

// cholesky builds each row of [U | X] in registers from the rows above. Row j has
// its live entries in one stretch, from the diagonal of U to that of X.
func (t target) cholesky() {
	t.begin(t.typed("cholesky"), "(w *float64, size, n int, matrix *float64, layout *int, floor float64, inverse *float64) (done int)")
	rows := func(widths []int) {
		j, column, row, stride := constant(0), constant(0), integer("w"), integer("size")
		b.SHLQ(op.U8(4), stride) // in bytes
		limit, one, next := t.limit("n"), t.number(1), t.bits(uint64(t.lanes))
		unit := t.limit("size") // the index of X's diagonal
		top, done := newLabel("row"), newLabel("stop")
		b.Label(string(top))
		from, layout := duplicate(column), integer("layout")
		b.ANDQ(op.I32(-t.lanes), from)
		indices := t.indices(from)
		b.LEAQ(op.Mem{Base: layout, Index: j, Scale: 8}, layout)
		b.LEAQ(op.Mem{Base: layout, Index: j, Scale: 8}, layout)
		tile := func(width int) {
			given, above, scale := b.GP64(), b.GP64(), b.GP64()
			b.MOVQ(op.Mem{Base: layout}, given)
			b.LEAQ(op.Mem{Base: from, Index: given, Scale: uint8(t.width())}, given)
			given = offset(integer("matrix"), given).(reg.GPVirtual)
			start := make([]vector, width)
			for i := range start {
				start[i] = t.inside(t.at(given, i), indices, limit)
				t.setWhereEqual(start[i], one, indices, unit)
				b.VPADDQ(next, indices, indices)
			}
			sum := t.productSum(start)
			b.MOVQ(op.Mem{Base: layout, Disp: 8}, above)
			b.MOVQ(above, scale)
			b.SUBQ(j, scale) // counts up to 0
			none, again := newLabel("none"), newLabel("above")
			b.JZ(none)
			b.IMULQ(stride, above)
			b.ADDQ(param("w"), above)
			source, inverse, entry := offset(above, from), offset(integer("inverse"), j), duplicate(column)
			b.SUBQ(from, entry)
			b.Label(string(again))
			factor, parts := t.fresh(), make([]vector, t.width())
			b.VBROADCASTSD(op.Mem{Base: inverse, Index: scale, Scale: 8}, factor)
			for i := range parts {
				parts[i] = t.timesNumber(op.Mem{Base: source, Index: entry, Scale: 8, Disp: 8 * i}, factor)
			}
			for i := range width {
				sum.subtract(i, parts, t.at(source, i))
			}
			b.ADDQ(stride, source)
			b.INCQ(scale)
			b.JNZ(again)
			b.Label(string(none))
			t.storeRow(sum.finish(true), offset(row, from))
		}
		if len(widths) == 1 {
			tile(widths[0])
		} else {
			span := integer("size")
			advance(t.lanes, span)
			t.tiles(span, widths, nil, func(width int) {
				tile(width)
				advance(width*t.lanes, from)
			})
		}
		// Later rows reach further, and find zeros.
		rest, filled := duplicate(column), newLabel("filled")
		b.ORQ(op.I32(t.lanes-1), rest)
		b.INCQ(rest)
		b.SUBQ(param("size"), rest)
		b.JZ(filled)
		rowEnd, zero, fill := b.GP64(), t.zeros(1)[0], newLabel("fill")
		b.LEAQ(op.Mem{Base: row, Index: stride, Scale: 1}, rowEnd)
		b.Label(string(fill))
		b.VMOVUPD(zero, op.Mem{Base: rowEnd, Index: rest, Scale: 8})
		advance(t.lanes, rest)
		b.JNZ(fill)
		b.Label(string(filled))
		pivot, inverse := b.XMM(), b.XMM()
		b.VMOVSD(op.Mem{Base: row, Index: column, Scale: 8}, pivot)
		b.VUCOMISD(param("floor"), pivot)
		b.JLS(done) // or unordered
		b.VDIVSD(pivot, one.AsX(), inverse)
		b.VMOVSD(inverse, op.Mem{Base: integer("inverse"), Index: j, Scale: 8})
		b.VPADDQ(t.bits(uint64(t.width())), unit, unit)
		b.ADDQ(stride, row)
		b.INCQ(j)
		advance(t.width(), column)
		b.CMPQ(column, param("n"))
		b.JL(top)
		b.Label(string(done))
		b.Store(j, b.ReturnIndex(0))
		end()
	}
	// A row that fits in one tile gets a loop of its own.
	for size := 8; size <= 24 && (size/t.lanes+1)*t.width() <= t.lanes+4; size += 8 {
		other := newLabel("other")
		b.CMPQ(param("size"), op.I32(size))
		b.JNE(other)
		rows([]int{size/t.lanes + 1})
		b.Label(string(other))
	}
	rows(pick(t.isComplex, []int{4, 2, 1}, []int{7, 4, 2, 1}))
}

// setWhereEqual copies value to those lanes of v, which are 0, in which two vectors of integers agree.
func (t target) setWhereEqual(v, value, x, y vector) {
	if t.wide() {
		mask := b.K()
		b.VPCMPEQQ(x, y, mask)
		b.VMOVAPD(value, mask, v)
	} else {
		b.VORPD(t.result(b.VANDPD, value, t.result(b.VPCMPEQQ, x, y)), v, v)
	}
}

// timesNumber returns v times a double in memory.
func (t target) timesNumber(m op.Mem, v vector) vector {
	if t.wide() {
		return t.result(b.VMULPD_BCST, m, v)
	}
	return t.result(b.VMULPD, t.result(b.VBROADCASTSD, m), v)
}

// downTriangle loops over the vectors of columns of X, which have only zeros above
// their corners on the diagonal. With each, body gets a function that loops over the
// rows from there on, beside a list with so many bytes for each row.
func (t target) downTriangle(out reg.Register, list string, bytes int, body func(eachRow func(term func(entries op.Mem, item reg.Register)))) {
	corner, stride, firstItem, left := integer("x"), integer("stride"), integer(list), integer("rows")
	perVector, down, top := t.lanes/t.width(), b.GP64(), newLabel("columns")
	b.IMUL3Q(op.U32(8*perVector), stride, down)
	b.Label(string(top))
	body(func(term func(op.Mem, reg.Register)) {
		row, item := duplicate(corner), duplicate(firstItem)
		times(duplicate(left), func() {
			term(t.at(row, 0), item)
			b.LEAQ(op.Mem{Base: row, Index: stride, Scale: 8}, row)
			advance(bytes, item)
		})
	})
	b.ADDQ(down, corner)
	advance(8*t.lanes, out, corner)
	advance(bytes*perVector, firstItem)
	b.SUBQ(op.I32(perVector), left)
	b.JG(top)
}

func (t target) inverseDiagonal() {
	t.begin(t.typed("inverseDiagonal"), "(out, x *float64, stride, rows int, inverse *float64) (trace float64)")
	out, trace := integer("out"), t.zeros(1)
	t.downTriangle(out, "inverse", 8, func(eachRow func(func(op.Mem, reg.Register))) {
		sum := t.zeros(1)
		eachRow(func(entries op.Mem, inverse reg.Register) {
			v := t.load(entries)
			b.VFMADD231PD(t.timesNumber(op.Mem{Base: inverse}, v), v, sum[0])
		})
		t.storeRow(sum, out)
		b.VADDPD(sum[0], trace[0], trace[0])
	})
	b.Store(t.total(trace), b.ReturnIndex(0))
	end()
}

// totals returns the sums over the lanes of four vectors.
func (t target) totals(vs ...vector) reg.Register {
	var pairs []reg.Register
	for i := 0; i < 4; i += 2 {
		v := t.result(b.VADDPD, t.result(b.VUNPCKLPD, vs[i+1], vs[i]), t.result(b.VUNPCKHPD, vs[i+1], vs[i]))
		if t.wide() {
			half := b.YMM()
			b.VEXTRACTF64X4(op.U8(1), v, half)
			b.VADDPD(half, v.AsY(), v.AsY())
		}
		pairs = append(pairs, v.AsY())
	}
	crossed, straight := b.YMM(), b.YMM()
	b.VPERM2F128(op.U8(0x21), pairs[1], pairs[0], crossed)
	b.VBLENDPD(op.U8(0b1100), pairs[1], pairs[0], straight)
	b.VADDPD(crossed, straight, straight)
	return straight
}

// timesInverse first sets c_j = inverse[j]·Σ conj(X_j)·y, and then y = Σ c_j·X_j.
func (t target) timesInverse() {
	t.begin(t.typed("timesInverse"), "(y, x *float64, stride, rows int, inverse, c *float64)")
	stride := integer("stride")
	row, inverse, c, left, reach := integer("x"), integer("inverse"), integer("c"), integer("rows"), constant(0)
	// Four rows at a time, all as long as the last. Those beyond the end repeat the first.
	top := newLabel("four")
	b.Label(string(top))
	advance(32*t.width(), reach)
	rows := []reg.Register{row}
	for i := 1; i < 4; i++ {
		rows = append(rows, offset(rows[i-1], stride))
		b.CMPQ(left, op.I32(i))
		b.CMOVQLE(row, rows[i])
	}
	re, im, y, at, along := t.zeros(4), t.zeros(pick(t.isComplex, 4, 0)), integer("y"), constant(0), newLabel("along")
	b.Label(string(along))
	yi := []vector{t.load(op.Mem{Base: y, Index: at, Scale: 1})}
	yi = append(yi, t.turned(yi)...)
	for i, r := range rows {
		if b.VFMADD231PD(op.Mem{Base: r, Index: at, Scale: 1}, yi[0], re[i]); t.isComplex {
			b.VFNMADD231PD(op.Mem{Base: r, Index: at, Scale: 1}, yi[1], im[i])
		}
	}
	advance(8*t.lanes, at)
	b.CMPQ(at, reach)
	b.JL(along)
	scales := b.YMM()
	b.VMOVUPD(op.Mem{Base: inverse}, scales)
	if t.isComplex {
		for pair := range 2 {
			sums, twice := t.totals(re[2*pair], im[2*pair], re[2*pair+1], im[2*pair+1]), b.YMM()
			b.VPERMPD(op.U8([]int{0x50, 0xfa}[pair]), scales, twice)
			b.VMULPD(twice, sums, sums)
			b.VMOVUPD(sums, op.Mem{Base: c, Disp: 32 * pair})
		}
	} else {
		b.VMULPD(t.totals(re...), scales, scales)
		b.VMOVUPD(scales, op.Mem{Base: c})
	}
	b.LEAQ(op.Mem{Base: rows[3], Index: stride, Scale: 8}, row)
	advance(32, inverse)
	advance(32*t.width(), c)
	b.SUBQ(op.I32(4), left)
	b.JG(top)

	y = integer("y")
	t.downTriangle(y, "c", t.elementBytes(), func(eachRow func(func(op.Mem, reg.Register))) {
		sum := t.productSum(t.zeros(1))
		eachRow(func(entries op.Mem, c reg.Register) { sum.add(0, t.parts(c), entries) })
		t.storeRow(sum.finish(false), y)
	})
	end()
}

// Package neon writes the kernels' assembly for arm64, which avo does not cover.
// A vector is two doubles, or one complex number. Counts and strides are in doubles.
package neon

import (
	"fmt"
	"go/ast"
	"go/parser"
	"strings"
)

// Generate returns the assembly, and the declarations of its functions.
func Generate() (assembly string, declarations []string) {
	w := new(writer)
	for _, w.isComplex = range []bool{false, true} {
		w.dot()
		w.axpy()
		w.reflect()
		w.substitute()
		w.gramTile()
	}
	w.isComplex = false
	w.reflectGroups()
	w.convolve()
	w.convolveTwice()
	w.horner()
	w.hornerTwice()
	w.pull()
	return "#include \"textflag.h\"\n" + w.text.String(), w.declarations
}

// A writer holds the text so far, and the state of the function that it is writing.
type writer struct {
	text         strings.Builder
	declarations []string
	isComplex    bool

	offsets  map[string]int // of the arguments and results
	labels   int
	integers integer // the first free registers
	vectors  vector
}

// An integer is a general register, and a vector is a NEON register.
type (
	integer int
	vector  int
)

func (r integer) String() string { return fmt.Sprintf("R%d", int(r)) }

// An address is so many bytes after a pointer.
type address struct {
	base  integer
	bytes int
}

func (a address) String() string { return fmt.Sprintf("%d(%v)", a.bytes, a.base) }

func (w *writer) emit(format string, args ...any) { fmt.Fprintf(&w.text, "\t"+format+"\n", args...) }

func (w *writer) choose(ifReal, ifComplex string) string {
	if w.isComplex {
		return ifComplex
	}
	return ifReal
}

// width returns the doubles in one number.
func (w *writer) width() int {
	if w.isComplex {
		return 2
	}
	return 1
}

// begin opens a function. Each of its arguments and results takes 8 bytes.
func (w *writer) begin(name, signature string) {
	parsed, err := parser.ParseExpr("func" + signature)
	if err != nil {
		panic(err)
	}
	w.offsets, w.labels, w.integers, w.vectors = map[string]int{}, 0, 0, 0
	function := parsed.(*ast.FuncType)
	for _, list := range []*ast.FieldList{function.Params, function.Results} {
		for i := 0; list != nil && i < len(list.List); i++ {
			for _, name := range list.List[i].Names {
				w.offsets[name.Name] = 8 * len(w.offsets)
			}
		}
	}
	w.declarations = append(w.declarations, "func "+name+signature)
	fmt.Fprintf(&w.text, "\n// func %s%s\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", name, signature, name, 8*len(w.offsets))
}

func (w *writer) argument(name string) string { return fmt.Sprintf("%s+%d(FP)", name, w.offsets[name]) }

// scope runs body, and then frees the registers that it took.
func (w *writer) scope(body func()) {
	integers, vectors := w.integers, w.vectors
	body()
	w.integers, w.vectors = integers, vectors
}

// integer returns a new register that holds an argument, a $constant, another register or the word at an address.
func (w *writer) integer(source any) integer {
	if w.integers == 18 { // which belongs to the platform
		panic("out of general registers")
	}
	if name, ok := source.(string); ok && !strings.HasPrefix(name, "$") {
		source = w.argument(name)
	}
	w.emit("MOVD %v, %v", source, w.integers)
	w.integers++
	return w.integers - 1
}

func (w *writer) fresh(n int) (vs []vector) {
	for ; len(vs) < n; w.vectors++ {
		vs = append(vs, w.vectors)
	}
	if w.vectors > 32 {
		panic("out of vector registers")
	}
	return vs
}

func (w *writer) one() vector { return w.fresh(1)[0] }

func (w *writer) zeros(n int) []vector {
	vs := w.fresh(n)
	for _, v := range vs {
		w.emit("VMOVI $0, V%d.B16", v)
	}
	return vs
}

// double returns an argument, in lane 0.
func (w *writer) double(name string) vector {
	v := w.one()
	w.emit("FMOVD %s, F%d", w.argument(name), v)
	return v
}

// broadcast returns an argument, in both lanes.
func (w *writer) broadcast(name string) vector {
	v := w.double(name)
	w.emit("VDUP V%d.D[0], V%d.D2", v, v)
	return v
}

// result sets one to lane 0 of v.
func (w *writer) result(name string, v vector) { w.emit("FMOVD F%d, %s", v, w.argument(name)) }

// total sets a result to the sum of both lanes of v.
func (w *writer) total(name string, v vector) {
	w.emit("WORD $0x%08x // FADDP V%d.D2, F%d", 0x7e70d800|int(v)<<5|int(v), v, v)
	w.result(name, v)
}

// load returns the n vectors at so many bytes after p, a multiple of 16.
func (w *writer) load(p integer, bytes, n int) []vector {
	vs := w.fresh(n)
	for i := 0; i < n; i += 2 {
		if i+1 < n {
			w.emit("FLDPQ %d(%v), (F%d, F%d)", bytes+16*i, p, vs[i], vs[i+1])
		} else {
			w.emit("FMOVQ %d(%v), F%d", bytes+16*i, p, vs[i])
		}
	}
	return vs
}

func (w *writer) store(p integer, bytes int, vs []vector) {
	for i := 0; i < len(vs); i += 2 {
		if i+1 < len(vs) {
			w.emit("FSTPQ (F%d, F%d), %d(%v)", vs[i], vs[i+1], bytes+16*i, p)
		} else {
			w.emit("FMOVQ F%d, %d(%v)", vs[i], bytes+16*i, p)
		}
	}
}

// loadDouble returns one double, with 0 in lane 1.
func (w *writer) loadDouble(p integer, bytes int) vector {
	v := w.one()
	w.emit("FMOVD %d(%v), F%d", bytes, p, v)
	return v
}

// loadNumber returns one real or complex number.
func (w *writer) loadNumber(p integer) vector {
	if w.isComplex {
		return w.load(p, 0, 1)[0]
	}
	return w.loadDouble(p, 0)
}

func (w *writer) advance(bytes int, pointers ...integer) {
	for _, p := range pointers {
		if bytes < 0 {
			w.emit("SUB $%d, %v", -bytes, p)
		} else {
			w.emit("ADD $%d, %v", bytes, p)
		}
	}
}

func (w *writer) newLabel() string {
	w.labels++
	return fmt.Sprint("label", w.labels)
}

func (w *writer) label(name string) { fmt.Fprintf(&w.text, "%s:\n", name) }

// repeat runs body while count holds another step, and takes the steps off count.
func (w *writer) repeat(count integer, step int, body func()) {
	top, done := w.newLabel(), w.newLabel()
	w.emit("SUBS $%d, %v", step, count)
	w.emit("BLT %s", done)
	w.label(top)
	w.scope(body)
	w.emit("SUBS $%d, %v", step, count)
	w.emit("BGE %s", top)
	w.label(done)
	w.emit("ADD $%d, %v", step, count)
}

// tiles covers n doubles with tiles of so many vectors, widest first, and moves the pointers along.
func (w *writer) tiles(n integer, widths []int, pointers []integer, tile func(width int)) {
	for _, width := range widths {
		w.repeat(n, 2*width, func() {
			tile(width)
			w.advance(16*width, pointers...)
		})
	}
}

// unlessZero runs body unless n is 0.
func (w *writer) unlessZero(n integer, body func()) {
	done := w.newLabel()
	w.emit("CBZ %v, %s", n, done)
	w.scope(body)
	w.label(done)
}

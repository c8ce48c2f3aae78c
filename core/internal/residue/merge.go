package residue

import (
	"maps"
	"math/cmplx"
	"slices"

	"uvgcd/core/internal/aberth"
	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Representative is what takes the place of a group of poles.
type Representative int

// The representatives, numbered as in package core.
const (
	Mean Representative = iota
	First
	Last
)

// A Merging says which poles count as one. The zero value merges none.
type Merging struct {
	Distance float64
	To       Representative
}

// Merge replaces each group of sorted Poles within the Distance of its first by one pole, and
// sorts them again. It reports whether they are then fewer.
func (e *Expansion[T]) Merge(ws *work.Space, by Merging) bool {
	if by.Distance == 0 {
		return false
	}
	poles, multiplicities := e.Poles, e.Multiplicities
	counts, taken := map[complex128]int{}, make([]bool, len(poles))
	for i, first := range poles {
		if taken[i] {
			continue
		}
		count, last, offsets := 0, first, complex128(0)
		for j := i; j < len(poles); j++ {
			if !taken[j] && cmplx.Abs(poles[j]-first) <= by.Distance {
				taken[j], count, last = true, count+multiplicities[j], poles[j]
				offsets += scalar.Scale(last-first, float64(multiplicities[j]))
			}
		}
		mean := first + complex(real(offsets)/float64(count), imag(offsets)/float64(count))
		if imag(mean)*imag(mean) <= scalar.Eps*scalar.Eps*scalar.Abs2(offsets) { // a group with its conjugates
			mean = complex(real(mean), 0)
		}
		counts[[...]complex128{Mean: mean, First: first, Last: last}[by.To]] += count
		ws.Tick(20 * len(poles))
	}
	if e.isMerged = len(counts) < len(poles); e.isMerged {
		e.setPoles(counts)
	}
	return e.isMerged
}

// setPoles lists poles in their order, given their multiplicities.
func (e *Expansion[T]) setPoles(counts map[complex128]int) {
	e.Poles, e.Multiplicities = slices.SortedFunc(maps.Keys(counts), aberth.Compare), nil
	for _, pole := range e.Poles {
		e.Multiplicities = append(e.Multiplicities, counts[pole])
	}
}

// fillMerged expands num over the denominator that has the merged poles, and the highest
// coefficient of den. Those of real data need no longer come in conjugate pairs.
func (e *Expansion[T]) fillMerged(ws *work.Space, num, den []T) {
	top, lead := make([]complex128, len(num)), scalar.Complex(den[len(den)-1])
	for j, c := range num {
		top[j] = scalar.Complex(c)
	}
	atZero := slices.Index(e.Poles, 0)
	if e.InverseZ && atZero >= 0 { // its factor is 1
		e.Poles, e.Multiplicities = slices.Delete(e.Poles, atZero, atZero+1), slices.Delete(e.Multiplicities, atZero, atZero+1)
	}
	poles, expand := basis.Repeated(e.Poles, e.Multiplicities), residuesZ[complex128]
	bottom := product(ws, 1, poles, len(poles)+1)
	switch {
	case !e.InverseZ:
		slices.Reverse(bottom)
		expand = residues
	case atZero >= 0:
		lead = scalar.Complex(den[0])
	default:
		lead /= bottom[len(poles)]
	}
	for j := range bottom {
		bottom[j] *= lead
	}
	if !poly.AllFinite(bottom) || bottom[len(poles)] == 0 {
		panic(work.Abort{Err: problem.ErrRange})
	}
	e.Residues = expand(ws, top, lead, e.Poles, e.Multiplicities)
	e.SetPolynomial(quotient(ws, top, bottom))
}

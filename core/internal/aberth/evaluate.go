package aberth

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Sample is a polynomial f at a point z. Its fields share a factor, which is
// 1 if LogScale is 0, and keeps them in range otherwise.
type Sample struct {
	Value    complex128 // f(z)
	Slope    complex128 // z·f'(z)
	Reach    float64    // ‖scales[j]·z^j‖₂, the most that a unit distance changes f(z)
	LogScale float64    // the natural logarithm of the power of two that the others were divided by
}

// Evaluate sets out[i] to f at points[i], computed in twice the precision. A
// unit distance changes f[j] by scales[j], which is 0 if it is pinned. With nil
// scales there is no Reach.
func Evaluate[T scalar.Number](ws *work.Space, out []Sample, f []T, scales []float64, points []complex128) {
	mark := ws.Temp.Mark()
	var e evaluator
	load(ws, &e, f, scales)
	var re, im kernel.Vector
	for at := 0; at < len(points); at += kernel.Lanes {
		block := points[at:min(at+kernel.Lanes, len(points))]
		for i, z := range block {
			re[i], im[i] = real(z), imag(z)
		}
		e.run(kernel.Block{Re: &re, Im: &im, N: len(block)}, twice, scales != nil)
		h := e.horner
		for i, z := range block {
			s := &out[at+i]
			s.Value = complex(h.Value[0][i]+h.ValueLo[0][i], h.Value[1][i]+h.ValueLo[1][i])
			s.Slope, s.Reach, s.LogScale = e.slope(i, z), 0, float64(e.shifts[i])*math.Ln2
			if scales != nil {
				s.Reach = e.reach(i)
			}
		}
		ws.Tick(100 * len(f))
	}
	ws.Temp.Release(mark)
}

// Binary exponents that keep Horner's rule in range.
const (
	top    = 980  // of a sum of terms: room is left for two factors of the degree
	bottom = -900 // of an end coefficient: room is left for twice the precision
)

// An evaluator runs Horner's rule over the whole range of doubles. Where the
// powers of a point would overflow, it takes the coefficients a stretch at a
// time, and divides that point's sums by a power of two in between.
type evaluator struct {
	terms    []kernel.Term // highest power first
	scales   []float64     // likewise, or nil
	shift    int           // f is divided by 2^shift to begin with,
	headroom int           // which leaves so many bits from its largest coefficient, or from 1, up to top

	horner   *kernel.Horner
	shifts   [kernel.Lanes]int // of each point's result
	unbroken bool              // whether the last run took all coefficients in one stretch
	rescaled bool              // whether they may differ from shift
}

// load prepares e, in ws.Temp.
func load[T scalar.Number](ws *work.Space, e *evaluator, f []T, scales []float64) {
	n := len(f) - 1
	e.terms, e.horner, e.rescaled = work.Raw[kernel.Term](&ws.Temp, n+1), &work.Raw[kernel.Horner](&ws.Temp, 1)[0], true
	var largest float64
	for j, c := range f {
		re, im := scalar.Parts(c)
		size, term := math.Abs(re), &e.terms[n-j]
		if scalar.IsComplex[T]() {
			size = finite(scalar.Abs(c))
		}
		term.Re, term.Im, term.Size, term.ReLo, term.ImLo = re, im, size, 0, 0
		if size > largest {
			largest = size
		}
	}
	if scales != nil {
		e.scales = work.Raw[float64](&ws.Temp, n+1)
		for j, s := range scales[:n+1] {
			e.scales[n-j] = finite(s)
			if s > largest {
				largest = finite(s)
			}
		}
	}
	peak, end := exponent(largest), min(exponent(e.terms[0].Size), exponent(e.terms[n].Size))
	if e.terms[0].Size == 0 || e.terms[n].Size == 0 {
		end = peak
	}
	e.shift = max(peak-top, min(max(0, peak-top/2), end-bottom))
	e.headroom = top - max(0, peak-e.shift)
}

func finite(size float64) float64 {
	if size > math.MaxFloat64 {
		return math.MaxFloat64
	}
	return size
}

// exponent returns an e with |x| < 2^e, the least one unless x is subnormal.
func exponent(x float64) int { return int(math.Float64bits(x)>>52&0x7ff) - 1022 }

// growth bounds the bits by which a step of Horner's rule at a point raises the sums.
func growth(z kernel.Block, i int) int { return max(exponent(z.Re[i]), exponent(z.Im[i])) + 1 }

type precision int

const (
	plain precision = iota
	twice
)

// slope returns z·f'(z) at point i of the last run, which is z.
func (e *evaluator) slope(i int, z complex128) complex128 {
	h := e.horner
	return z * complex(h.Slope[0][i]+h.SlopeLo[0][i], h.Slope[1][i]+h.SlopeLo[1][i])
}

func (e *evaluator) reach(i int) float64 { return e.horner.Scales[i] * math.Sqrt(e.horner.Share[i]) }

// run leaves f at the points in e.horner.
func (e *evaluator) run(z kernel.Block, p precision, withReach bool) {
	if e.rescaled {
		gain := scalar.Ldexp(1.0, -e.shift)
		for i := range e.shifts {
			e.shifts[i], e.horner.Gain[i] = e.shift, gain
		}
		e.rescaled = false
	}
	fastest, stretch := 0, len(e.terms)
	for i := range z.N {
		fastest = max(fastest, growth(z, i))
	}
	e.unbroken = fastest*stretch <= e.headroom
	if !e.unbroken {
		stretch = max(1, e.headroom/fastest)
	}
	for at := 0; at < len(e.terms); at += stretch {
		end := min(at+stretch, len(e.terms))
		if at > 0 {
			e.makeRoom(z, end-at, withReach)
		}
		if p == twice {
			e.horner.Twice(z, e.terms[at:end], at > 0)
		} else {
			e.horner.Plain(z, e.terms[at:end], at > 0)
		}
		if withReach {
			e.horner.Reach(z, e.scales[at:end], at > 0)
		}
	}
}

// makeRoom scales down the sums that could pass top in so many steps.
func (e *evaluator) makeRoom(z kernel.Block, steps int, withReach bool) {
	h := e.horner
	for i := range z.N {
		size := exponent(h.Terms[i])
		if withReach {
			size = max(size, exponent(h.Scales[i]))
		}
		rise := steps * growth(z, i)
		excess := size + rise - top
		if excess <= 0 || rise <= 0 {
			continue
		}
		for _, v := range [...]*kernel.Vector{
			&h.Gain, &h.Terms, &h.Scales, &h.Value[0], &h.Value[1], &h.Slope[0], &h.Slope[1],
			&h.ValueLo[0], &h.ValueLo[1], &h.SlopeLo[0], &h.SlopeLo[1],
		} {
			v[i] = scalar.Ldexp(v[i], -excess)
		}
		e.shifts[i] += excess
		e.rescaled = true
	}
}

package division

import (
	"math"
	"math/cmplx"

	"uvgcd/core/internal/fourier"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A projector applies H, the orthogonal projector on the multiples of u, in doubles. With Z the
// shift, H - Z·H·Zᴴ = f·fᴴ - b·bᴴ for two unit vectors, however ill-conditioned u is. So
//
//	2·H = C(f)·S(f)ᴴ - C(b)·S(b)ᴴ,
//
// where C makes a circulant and S a skew-circulant, of an order above that of H.
type projector[T scalar.Number] struct {
	ws        *work.Space
	f, b      []T
	transform *fourier.Transform[complex128]
	twist     []complex128 // exp(πi·j/order), which turns S into C
	terms     []term
}

// A term is the spectra for C(left)·S(right)ᴴ/2, with the factors that the transforms lack.
type term struct{ left, right []complex128 }

// newProjector takes its memory from ws.Temp.
func newProjector[T scalar.Number](s *spectral) *projector[T] {
	temp, size := &s.ws.Temp, s.size
	h := &projector[T]{s.ws, work.Raw[T](temp, size), work.Raw[T](temp, size), fourier.New(s.ws, size), work.Raw[complex128](temp, size), nil}
	h.setGenerators(s)
	for j := range h.twist {
		h.twist[j] = cmplx.Rect(1, math.Pi*float64(j)/float64(size))
	}
	if scalar.IsComplex[T]() {
		h.addTerm(1, 0, 1)
		h.addTerm(0, 1, -1)
	} else { // f·fᵀ - b·bᵀ is the real part of (f + i·b)·(f - i·b)ᴴ
		h.addTerm(1, 1i, 1)
	}
	return h
}

// setGenerators sets f and b. With a = T⁻¹·e_0, they are u times a and its shifted mirror image, over √a_0.
func (h *projector[T]) setGenerators(s *spectral) {
	defer s.ws.Temp.Release(s.ws.Temp.Mark())
	a, mirror := s.room(), work.Make[scalar.Wide](&s.ws.Temp, s.size)
	s.skew.Forward(a, []scalar.Wide{scalar.Widen(1.0)})
	s.solveNormal(a)
	for j, c := range a[:s.n] {
		mirror[s.n-j] = c.Conj()
	}
	scale := 1 / math.Sqrt(real(a[0].Hi))
	s.skew.Multiply(a, s.n, s.u)
	s.skew.Multiply(mirror, s.size, s.u)
	narrow(h.f, a, scale)
	narrow(h.b, mirror, scale)
}

// addTerm takes left = α·f + β·b, and right = sign·(α·f + conj(β)·b).
func (h *projector[T]) addTerm(alpha, beta complex128, sign float64) {
	size := len(h.twist)
	t := term{work.Raw[complex128](&h.ws.Temp, size), work.Raw[complex128](&h.ws.Temp, size)}
	for j, turn := range h.twist {
		f, b := alpha*scalar.Complex(h.f[j]), scalar.Complex(h.b[j])
		t.left[j], t.right[j] = f+beta*b, scalar.Scale((f+cmplx.Conj(beta)*b)*turn, sign/2/float64(size)/float64(size))
	}
	h.transform.Forward(t.left)
	h.transform.Forward(t.right)
	h.terms = append(h.terms, t)
}

// apply overwrites x with H·x.
func (h *projector[T]) apply(x []T) {
	temp, size := &h.ws.Temp, len(h.twist)
	defer temp.Release(temp.Mark())
	twisted, part, sum := work.Make[complex128](temp, size), work.Raw[complex128](temp, size), work.Make[complex128](temp, size)
	for j, c := range x {
		twisted[j] = scalar.Complex(c) * h.twist[j]
	}
	h.transform.Forward(twisted)
	for _, t := range h.terms {
		for j, c := range t.right {
			part[j] = twisted[j] * cmplx.Conj(c)
		}
		h.transform.Backward(part)
		for j, turn := range h.twist {
			part[j] *= cmplx.Conj(turn)
		}
		h.transform.Forward(part)
		for j, c := range t.left {
			sum[j] += c * part[j]
		}
	}
	h.transform.Backward(sum)
	for j := range x {
		x[j] = scalar.New[T](real(sum[j]), imag(sum[j]))
	}
}

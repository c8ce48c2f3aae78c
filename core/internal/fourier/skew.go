package fourier

import (
	"math"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A Skew multiplies polynomials modulo z^n + 1, in twice the precision. A spectrum holds their
// values at its roots: first those with z^(n/2) = i, and then the conjugates, which real data leaves out.
type Skew struct {
	IsReal    bool
	size      int
	transform *Transform[scalar.Wide]
	twist     []scalar.Wide // exp(-πi·j/size)
}

// SkewError bounds the error of a product, over the norms of its factors.
const SkewError = 8 * scalar.Eps * scalar.Eps

// NewSkew serves an n from Size, and if that is a power of two, the lower ones from 2 on. Its tables are in ws.Temp.
func NewSkew(ws *work.Space, size int, isReal bool) *Skew {
	s := &Skew{IsReal: isReal, size: size}
	s.transform, s.twist = newTransform(ws, s.Bins(size), &wide), work.Raw[scalar.Wide](&ws.Temp, s.Bins(size))
	fillRootsWide(s.twist, 2*size)
	return s
}

// Bins returns the length of a spectrum for n coefficients.
func (s *Skew) Bins(n int) int {
	if s.IsReal {
		return n / 2
	}
	return n
}

// Forward returns the spectrum of f, padded with zeros to n = len(room). It lies at the start of room, as f may.
func (s *Skew) Forward(room, f []scalar.Wide) []scalar.Wide {
	clear(room[copy(room, f):])
	spectrum, stride := room[:s.Bins(len(room))], s.size/len(room)
	for j, c := range spectrum {
		if s.IsReal {
			upper := room[len(spectrum)+j]
			c = scalar.Wide{Hi: complex(real(c.Hi), real(upper.Hi)), Lo: complex(real(c.Lo), real(upper.Lo))}
		}
		spectrum[j] = c.LooseMul(s.twist[j*stride].Conj())
	}
	s.transform.Forward(spectrum)
	for i, c := range spectrum { // errors are relative to the norm, so the steps before need not normalize
		spectrum[i] = c.Normalized()
	}
	return spectrum
}

// Inverse fills room with the coefficients whose spectrum lies at its start.
func (s *Skew) Inverse(room []scalar.Wide) {
	spectrum, stride := room[:s.Bins(len(room))], s.size/len(room)
	s.transform.Backward(spectrum)
	scale := scalar.Widen(float64(len(spectrum))).Reciprocal()
	for j, c := range spectrum {
		c = c.LooseMul(s.twist[j*stride]).Mul(scale)
		if s.IsReal {
			room[len(spectrum)+j] = scalar.Wide{Hi: complex(imag(c.Hi), 0), Lo: complex(imag(c.Lo), 0)}
			c = scalar.Wide{Hi: complex(real(c.Hi), 0), Lo: complex(real(c.Lo), 0)}
		}
		spectrum[j] = c
	}
}

// Multiply sets room to its own product with the polynomial that has the given spectrum.
// Of the room, only the first so many coefficients count.
func (s *Skew) Multiply(room []scalar.Wide, count int, spectrum []scalar.Wide) {
	for i, c := range s.Forward(room, room[:count]) {
		room[i] = c.LooseMul(spectrum[i])
	}
	s.Inverse(room)
}

// Norm returns the 2-norm of the coefficients that have a spectrum.
func Norm(spectrum []scalar.Wide) float64 {
	return poly.WideNorm(spectrum) / math.Sqrt(float64(len(spectrum)))
}

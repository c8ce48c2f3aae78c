// Package exact solves problems whose coefficients are rational, real or complex.
// It finds GCDs modulo primes, and roots to the last bit with a proof, and it
// rounds only at the end.
//
// Its numbers lie outside the arenas, but count against the budget of the work.Space.
package exact

import (
	"math"
	"math/big"
	"math/bits"

	"uvgcd/core/internal/scalar"
)

// A Poly is Σ (Re[j] + i·Im[j])·x^j / Den, with no padding. Polys share their
// numbers, so none is changed once it is made.
type Poly struct {
	Re, Im []big.Int // Im is nil if the polynomial is real
	Den    *big.Int  // nil for 1; it may be negative
}

var zero, one big.Int

func init() { one.SetInt64(1) }

// newPoly returns n coefficients to fill in.
func newPoly(ws *Space, n int, isComplex bool) Poly {
	if isComplex {
		return Poly{Re: ws.integers(n), Im: ws.integers(n)}
	}
	return Poly{Re: ws.integers(n)}
}

// Degree returns the degree, which is -1 for the zero polynomial.
func (f Poly) Degree() int { return len(f.Re) - 1 }

// IsZero reports whether f is the zero polynomial.
func (f Poly) IsZero() bool { return len(f.Re) == 0 }

// IsReal reports whether every coefficient is real.
func (f Poly) IsReal() bool { return f.Im == nil }

// at returns the numerator of coefficient j.
func (f Poly) at(j int) (re, im *big.Int) {
	if f.IsReal() {
		return &f.Re[j], &zero
	}
	return &f.Re[j], &f.Im[j]
}

func (f Poly) lead() (re, im *big.Int) { return f.at(f.Degree()) }

func (f Poly) den() *big.Int {
	if f.Den == nil {
		return &one
	}
	return f.Den
}

func (f Poly) parts() [2][]big.Int { return [2][]big.Int{f.Re, f.Im} }

// bitsAt returns the length of the longer part of numerator j.
func (f Poly) bitsAt(j int) int {
	re, im := f.at(j)
	return max(re.BitLen(), im.BitLen())
}

// height returns the greatest bitsAt.
func (f Poly) height() (height int) {
	for _, part := range f.parts() {
		for j := range part {
			height = max(height, part[j].BitLen())
		}
	}
	return height
}

// bytes returns the memory that the numerators take.
func (f Poly) bytes() (bytes int64) {
	for _, part := range f.parts() {
		for j := range part {
			bytes += integerBytes + int64(len(part[j].Bits()))*bits.UintSize/8
		}
	}
	return bytes
}

// slice returns the coefficients from one power up to another, as a polynomial.
func (f Poly) slice(from, to int) Poly {
	f.Re = f.Re[from:to]
	if !f.IsReal() {
		f.Im = f.Im[from:to]
	}
	return f
}

// trimmed drops the padding, and imaginary parts that are all 0.
func (f Poly) trimmed() Poly {
	n := len(f.Re)
	for n > 0 && f.bitsAt(n-1) == 0 {
		n--
	}
	f = f.slice(0, n)
	if !f.IsReal() && (Poly{Re: f.Im}).height() == 0 {
		f.Im = nil
	}
	return f
}

// ZeroRoots counts the roots at 0 of a nonzero polynomial.
func (f Poly) ZeroRoots() (n int) {
	for f.bitsAt(n) == 0 {
		n++
	}
	return n
}

// Lowered returns f/x^n, for an f that is zero or has so many roots at 0.
func (f Poly) Lowered(n int) Poly { return f.slice(min(n, len(f.Re)), len(f.Re)) }

// reversed returns x^n·f(1/x), for f of degree n.
func (f Poly) reversed(ws *Space) Poly {
	g := newPoly(ws, len(f.Re), !f.IsReal())
	for p, part := range g.parts() {
		for j := range part {
			part[j].Set(&f.parts()[p][f.Degree()-j])
		}
	}
	g.Den = f.Den
	return g.trimmed()
}

// derivative returns the derivative of a nonzero f's numerator.
func (f Poly) derivative(ws *Space) Poly {
	ws.Require(f.bytes())
	g := newPoly(ws, f.Degree(), !f.IsReal())
	power := new(big.Int)
	for p, part := range g.parts() {
		for j := range part {
			multiply(ws, &part[j], &f.parts()[p][j+1], power.SetInt64(int64(j+1)))
		}
	}
	return g.trimmed()
}

// minus returns the difference of two numerators.
func (f Poly) minus(ws *Space, g Poly) Poly {
	ws.Require(f.bytes() + g.bytes())
	h := newPoly(ws, max(len(f.Re), len(g.Re)), !f.IsReal() || !g.IsReal())
	for p, part := range h.parts() {
		for j := range f.parts()[p] {
			part[j].Set(&f.parts()[p][j])
		}
		for j := range g.parts()[p] {
			part[j].Sub(&part[j], &g.parts()[p][j])
		}
	}
	return h.trimmed()
}

// multiply sets z to x·y, and counts the work.
func multiply(ws *Space, z, x, y *big.Int) *big.Int {
	ws.Tick(50 + 2*len(x.Bits())*len(y.Bits()))
	return z.Mul(x, y)
}

// times returns f·(re + i·im).
func (f Poly) times(ws *Space, re, im *big.Int) Poly {
	if im.Sign() == 0 && re.Cmp(&one) == 0 {
		return f
	}
	ws.Require(2*f.bytes() + int64(len(f.Re))*int64(max(re.BitLen(), im.BitLen())/4))
	g := newPoly(ws, len(f.Re), !f.IsReal() || im.Sign() != 0)
	term := new(big.Int)
	for j := range g.Re {
		a, b := f.at(j)
		if multiply(ws, &g.Re[j], a, re); !g.IsReal() {
			g.Re[j].Sub(&g.Re[j], multiply(ws, term, b, im))
			g.Im[j].Add(multiply(ws, &g.Im[j], a, im), multiply(ws, term, b, re))
		}
	}
	g.Den = f.Den
	return g.trimmed()
}

// Over returns f divided by the leading coefficient of a nonzero g.
func (f Poly) Over(ws *Space, g Poly) Poly {
	re, im := g.lead()
	up, down := g.den(), f.den()
	if up.Cmp(down) == 0 {
		up, down = &one, &one
	}
	if im.Sign() == 0 {
		f = f.times(ws, up, &zero)
	} else {
		f = f.times(ws, new(big.Int).Mul(up, re), new(big.Int).Neg(new(big.Int).Mul(up, im)))
		re = new(big.Int).Add(new(big.Int).Mul(re, re), new(big.Int).Mul(im, im))
	}
	f.Den = re
	if down != &one {
		f.Den = new(big.Int).Mul(re, down)
	}
	return f
}

// Monic returns a nonzero f divided by its leading coefficient.
func (f Poly) Monic(ws *Space) Poly { return f.Over(ws, f) }

// primitive returns the least multiple of a nonzero f that has integer parts and a real leading coefficient.
func (f Poly) primitive(ws *Space) Poly {
	f = f.Monic(ws)
	f.Den = nil
	content := new(big.Int).Abs(&f.Re[f.Degree()])
	for _, part := range f.parts() {
		for j := range part {
			if content.Cmp(&one) == 0 {
				return f
			}
			integerGCD(ws, content, content, &part[j])
		}
	}
	g := newPoly(ws, len(f.Re), !f.IsReal())
	for p, part := range g.parts() {
		for j := range part {
			part[j].Quo(&f.parts()[p][j], content)
			ws.Tick(50 + 2*len(part[j].Bits())*len(content.Bits()))
		}
	}
	return g
}

// integerGCD sets z to the GCD of x and y, and counts the work.
func integerGCD(ws *Space, z, x, y *big.Int) *big.Int {
	if !x.IsInt64() || !y.IsInt64() {
		ws.Tick(100 + 20*len(x.Bits())*len(y.Bits()))
		return z.GCD(nil, nil, x, y)
	}
	a, b := x.Int64(), y.Int64() // big.Int's own would allocate
	for b != 0 {
		a, b = b, a%b
	}
	return z.Abs(z.SetInt64(a))
}

// FromDoubles returns the polynomial with these very coefficients, which are finite.
func FromDoubles[T scalar.Number](ws *Space, c []T) Poly {
	parts, width := scalar.Doubles(c), scalar.Width[T]()
	ws.Hold(int64(len(parts)) * (integerBytes + 8))
	f, lowest := newPoly(ws, len(c), width == 2), 0
	for _, x := range parts {
		if x != math.Trunc(x) {
			_, exponent := dyadic(x)
			lowest = min(lowest, exponent)
		}
	}
	for p, part := range f.parts() {
		for j := range part {
			z, x := &part[j], parts[j*width+p]
			if lowest == 0 && math.Abs(x) < 1<<62 || x == 0 {
				z.SetInt64(int64(x))
				continue
			}
			odd, exponent := dyadic(x)
			ws.Hold(int64(exponent-lowest) / 8)
			z.Lsh(z.SetInt64(odd), uint(exponent-lowest))
		}
	}
	if lowest < 0 {
		f.Den = new(big.Int).Lsh(&one, uint(-lowest))
	}
	ws.Tick(20 * len(parts))
	return f.trimmed()
}

// dyadic returns a nonzero x as odd·2^exponent.
func dyadic(x float64) (odd int64, exponent int) {
	fraction, exponent := math.Frexp(x)
	odd = int64(fraction * (1 << 53))
	zeros := bits.TrailingZeros64(uint64(odd))
	return odd >> zeros, exponent - 53 + zeros
}

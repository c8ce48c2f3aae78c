package basis

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/work"
)

// A product's size is kept within 2^±slip of 2^top, to leave room below it and
// for a factor of size 2^slip.
const top, slip = 950, 30

// A product is a polynomial that grows by a root at a time. Its planes are the real parts, any imaginary ones,
// and then the low parts of these, each after a vector of zeros. A Chebyshev series is held as the upper half of its palindrome.
type product[T scalar.Number] struct {
	now, next     []float64
	spare         []float64 // only for a Chebyshev series
	plane, degree int
	exponent      int // of the sum of the coefficients' sizes
}

// first is where a plane's coefficients start.
const first = kernel.Lanes

func newProduct[T scalar.Number](ws *work.Space, kind Kind, degree int) product[T] {
	count, above := 2, 0
	if kind == Chebyshev { // each coefficient takes from the next one too
		count, above = 3, kernel.Lanes
	}
	plane := first + kernel.Pad[float64](degree+1) + above
	size := 2 * scalar.Width[T]() * plane
	planes := work.Make[float64](&ws.Temp, count*size)
	planes[first] = scalar.Ldexp(1.0, top)
	return product[T]{now: planes[:size], next: planes[size : 2*size], spare: planes[2*size:], plane: plane, exponent: top}
}

// store scales p so that its coefficients' sizes add up to about 2^peak.
func (p *product[T]) store(out Wide[T], peak int) {
	hi, lo, width := scalar.Doubles(out.Hi), scalar.Doubles(out.Lo), scalar.Width[T]()
	gain := scalar.Ldexp(1.0, peak-p.exponent)
	for i := range hi {
		if i == width && len(p.spare) > 0 {
			gain *= 2
		}
		at := i%width*p.plane + first + i/width
		hi[i], lo[i] = scalar.TwoSum(p.now[at]*gain, p.now[len(p.now)/2+at]*gain)
	}
}

// multiply multiplies p by a multiple of x - z, and for real data of x - conj(z) too.
func (p *product[T]) multiply(z complex128) {
	p.degree += Copies[T](z)
	e := 0
	if size := scalar.Abs2(z); !(size > 1.0/(1<<slip) && size < 1<<slip) {
		e = scalar.Exponent(z)
	}
	var size float64
	if len(p.spare) > 0 {
		size = p.multiplySeries(z, -max(e, 0))
	} else {
		size = p.multiplyPowers(z, e)
	}
	p.now, p.next, p.exponent = p.next, p.now, int(math.Float64bits(size)>>52)-1022
}

// multiplyPowers sets the next planes, and returns the sum of their sizes. z is about 2^e, unless it is near 1.
func (p *product[T]) multiplyPowers(z complex128, e int) (size float64) {
	toLo, count := len(p.now)/2, p.degree+1
	if Paired[T](z) {
		// |z|² may be out of range, and then the factor is raised until both its ends are in it.
		growth := max(0, 2*max(e, -e)-(top-slip))
		y, shift := scalar.Ldexp(z, -e), growth-2*max(e, 0)
		p.makeRoom(growth)
		re, e1 := scalar.TwoProduct(real(y), real(y))
		im, e2 := scalar.TwoProduct(imag(y), imag(y))
		square, e3 := scalar.TwoSum(re, im)
		factor := kernel.Combination{
			AHi: scalar.Ldexp(square, 2*e+shift), ALo: scalar.Ldexp(e1+e2+e3, 2*e+shift),
			B: scalar.Ldexp(-2*real(y), e+shift), Power: scalar.Ldexp(1.0, shift),
		}
		size = factor.Twice(p.next[first:], p.now[first:], p.now[first-1:], p.now[first-2:], toLo, count)
	} else {
		y, shift := scalar.Ldexp(z, -max(e, 0)), -max(e, 0)
		p.makeRoom(0)
		factor := kernel.Combination{AHi: -real(y), B: imag(y), Power: scalar.Ldexp(1.0, shift)}
		for part := range scalar.Width[T]() {
			own, other := first+part*p.plane, first+(scalar.Width[T]()-1-part)*p.plane
			size += factor.Twice(p.next[own:], p.now[own:], p.now[other:], p.now[own-1:], toLo, count)
			factor.B = -factor.B
		}
	}
	return size
}

// multiplySeries is multiplyPowers for 2^shift·(x - a - i·b). A pair's factor is (x - a)² + b².
func (p *product[T]) multiplySeries(z complex128, shift int) (size float64) {
	p.makeRoom(0)
	toLo, count, y, half := len(p.now)/2, p.degree+1, scalar.Ldexp(z, shift), scalar.Ldexp(0.5, shift)
	timesRealPart := func(out, in []float64, at int) float64 { // x is (ζ + 1/ζ)/2
		in[at-1], in[toLo+at-1] = in[at+1], in[toLo+at+1]
		return kernel.Combination{AHi: -real(y), B: half, Power: half}.Twice(out[at:], in[at:], in[at+1:], in[at-1:], toLo, count)
	}
	if Paired[T](z) {
		timesRealPart(p.next, p.now, first)
		timesRealPart(p.spare, p.next, first)
		hi, lo := scalar.TwoProduct(imag(y), imag(y))
		return kernel.Combination{AHi: hi, ALo: lo, Power: 1}.Twice(p.next[first:], p.now[first:], p.now[first:], p.spare[first:], toLo, count)
	}
	if !scalar.IsComplex[T]() {
		return timesRealPart(p.next, p.now, first)
	}
	for part, b := range [2]float64{imag(y), -imag(y)} {
		own, other := first+part*p.plane, first+(1-part)*p.plane
		timesRealPart(p.spare, p.now, own)
		size += kernel.Combination{AHi: b, Power: 1}.Twice(p.next[own:], p.now[other:], p.now[other:], p.spare[own:], toLo, count)
	}
	return size
}

// makeRoom rescales p, if need be, for a factor of size 2^growth.
func (p *product[T]) makeRoom(growth int) {
	drift := top - growth - p.exponent
	if -slip <= drift && drift <= slip {
		return
	}
	for i, c := range p.now {
		p.now[i] = scalar.Ldexp(c, drift)
	}
}

// A bernsteinProduct is a product in that basis.
type bernsteinProduct[T scalar.Number] struct{ c []scalar.Wide }

func (p *bernsteinProduct[T]) multiply(z complex128) {
	p.multiplyLinear(1, z)
	if Paired[T](z) {
		p.multiplyLinear(1, scalar.Conj(z))
	}
}

// multiplyLinear multiplies p by a multiple of slope·x - root.
func (p *bernsteinProduct[T]) multiplyLinear(slope float64, root complex128) {
	shrink := max(0, scalar.Exponent(root))
	p.rescale(top - shrink)
	p.c = append(p.c, scalar.Wide{})
	var below scalar.Wide
	for j, c := range p.c { // x and 1 are s and 1 + s
		p.c[j] = c.MulAdd(1, below).MulAdd(-root, below.MulAdd(complex(slope, 0), scalar.Wide{}))
		below = c
	}
}

// rescale brings the largest coefficient to about 2^peak.
func (p *bernsteinProduct[T]) rescale(peak int) {
	var largest float64
	for _, c := range p.c {
		largest = max(largest, math.Abs(real(c.Hi)), math.Abs(imag(c.Hi)))
	}
	shift := peak - scalar.Exponent(largest)
	for j, c := range p.c {
		p.c[j] = c.Ldexp(shift)
	}
}

func (p *bernsteinProduct[T]) store(out Wide[T], peak int) {
	p.rescale(peak)
	for j, c := range p.c {
		re, reLo := scalar.TwoSum(real(c.Hi), real(c.Lo))
		im, imLo := scalar.TwoSum(imag(c.Hi), imag(c.Lo))
		out.Hi[j], out.Lo[j] = scalar.New[T](re, im), scalar.New[T](reLo, imLo)
	}
}

package aberth

import (
	"math"

	"uvgcd/core/internal/scalar"
)

// startByFormula sets the points to the roots of a real polynomial of degree up to
// 4 as the formulas give them, and reports whether they are apart from each
// other and from 0 by more than the formulas can err, which is half the digits.
func (it *iteration) startByFormula(f []float64) bool {
	var c [4]float64 // of the monic polynomial
	n := len(f) - 1
	for j, reciprocal := 0, 1/f[n]; j < n; j++ {
		c[j] = f[j] * reciprocal
	}
	switch n {
	case 1:
		it.re[0], it.im[0] = -c[0], 0
	case 2:
		it.quadratic(0, c[1], c[0], 0)
	case 3:
		x := cubicRoot(c[2], c[1], c[0])
		it.re[2], it.im[2] = x, 0
		it.quadratic(0, c[2]+x, -c[0]/x, 0)
	case 4:
		// With x = y - h it is y⁴ + p·y² + q·y + r, which has two quadratic factors (Descartes).
		h := c[3] / 4
		p, q, r := c[2]-6*h*h, c[1]-h*(2*c[2]-8*h*h), c[0]-h*(c[1]-h*(c[2]-3*h*h))
		square := cubicRoot(2*p, p*p-4*r, -q*q)
		s := math.Sqrt(square)
		it.quadratic(0, s, (p+square-q/s)/2, h)
		it.quadratic(2, -s, (p+square+q/s)/2, h)
	}
	var size float64
	for i, x := range it.re {
		size += x*x + it.im[i]*it.im[i]
	}
	least, apart := halfDigits*halfDigits*size, true
	for i, x := range it.re {
		z := complex(x, it.im[i])
		apart = apart && scalar.Abs2(z) > least
		for j := range i {
			apart = apart && scalar.Abs2(z-complex(it.re[j], it.im[j])) > least
		}
	}
	return apart && least > 0
}

// quadratic sets points i and i+1 to the roots of y² + b·y + c, less h.
func (it *iteration) quadratic(i int, b, c, h float64) {
	discriminant := b*b/4 - c
	s := math.Sqrt(math.Abs(discriminant))
	across, up := s, 0.0
	if discriminant < 0 {
		across, up = 0, s
	}
	it.re[i], it.re[i+1], it.im[i], it.im[i+1] = -b/2-h-across, -b/2-h+across, up, -up
}

// cubicRoot returns the greatest real root of x³ + a·x² + b·x + c.
func cubicRoot(a, b, c float64) float64 {
	h := a * (1.0 / 3)
	q, r := h*h-b*(1.0/3), h*(b/2-h*h)-c/2 // with x = y - h it is y³ - 3q·y - 2r
	if excess := r*r - q*q*q; excess >= 0 {
		u := math.Cbrt(r + math.Copysign(math.Sqrt(excess), r)) // Cardano
		return u + q/u - h
	}
	s := math.Sqrt(q)
	return 2*s*math.Cos(math.Acos(r/(q*s))*(1.0/3)) - h // Viète
}

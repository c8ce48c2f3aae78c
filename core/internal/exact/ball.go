package exact

import (
	"math/big"
)

// A ball is the complex numbers within a radius of (re + i·im)·2^exp. The result
// of an operation holds its value for all numbers in the operands.
type ball struct {
	re, im big.Int
	exp    int
	radius scaled // real
}

// roundUp covers the rounding errors in one step's radius.
const roundUp = 1 + 0x1p-48

func (x *ball) centre() scaled { return gaussian(&x.re, &x.im, x.exp) }

// modulus returns the greatest in x.
func (x *ball) modulus() scaled { return x.centre().abs().add(x.radius) }

// size returns a k that puts both parts of the centre below 2^k.
func (x *ball) size() int {
	if length := max(x.re.BitLen(), x.im.BitLen()); length > 0 {
		return length + x.exp
	}
	return nothing
}

func (x *ball) set(y *ball) *ball {
	x.re.Set(&y.re)
	x.im.Set(&y.im)
	x.exp, x.radius = y.exp, y.radius
	return x
}

func (x *ball) neg() *ball {
	x.re.Neg(&x.re)
	x.im.Neg(&x.im)
	return x
}

// point returns the ball that holds z alone.
func point(z scaled) *ball {
	var odd [2]int64
	var exps [2]int
	for p, part := range [2]float64{real(z.m), imag(z.m)} {
		if part != 0 {
			odd[p], exps[p] = dyadic(part)
			if odd[1-p] == 0 {
				exps[1-p] = exps[p]
			}
		}
	}
	x, lowest := new(ball), min(exps[0], exps[1])
	x.re.Lsh(x.re.SetInt64(odd[0]), uint(exps[0]-lowest))
	x.im.Lsh(x.im.SetInt64(odd[1]), uint(exps[1]-lowest))
	x.exp = lowest + z.e
	return x
}

// coefficient returns the numerator of f's coefficient j, sharing its digits.
func (f Poly) coefficient(j int) ball {
	re, im := f.at(j)
	return ball{re: *re, im: *im}
}

// shift sets z to x·2^by, cut towards 0. Its time does not depend on the digits that are cut.
func shift(z, x *big.Int, by int) *big.Int {
	switch {
	case x.Sign() == 0:
		return z.SetInt64(0)
	case by >= 0:
		return z.Lsh(x, uint(by))
	case x.Sign() > 0:
		return z.Rsh(x, uint(-by))
	}
	var modulus big.Int
	return z.Neg(z.Rsh(modulus.SetBits(x.Bits()), uint(-by)))
}

// An arithmetic computes with balls, to a precision.
type arithmetic struct {
	ws           *Space
	precision    int // in bits
	re, im, term big.Int
	spare        ball
	factors      [2]ball // scratch for divideSeries
}

// setPrecision checks that so many balls of that precision fit in the budget.
func (a *arithmetic) setPrecision(precision, balls int) {
	a.ws.Require(int64(balls+4) * (int64(precision)/4 + 3*integerBytes))
	a.precision = precision
}

// addAt sets z to the sum of the centres, each cut to a multiple of 2^exp. It may be x or y.
func (a *arithmetic) addAt(z, x, y *ball, exp int) *ball {
	term := shift(&a.term, &y.re, y.exp-exp)
	z.re.Add(shift(&z.re, &x.re, x.exp-exp), term)
	if x.im.Sign() != 0 || y.im.Sign() != 0 || z.im.Sign() != 0 {
		term = shift(&a.term, &y.im, y.exp-exp)
		z.im.Add(shift(&z.im, &x.im, x.exp-exp), term)
	}
	z.exp, z.radius = exp, scaled{}
	return z
}

// sum sets z, which may be x, to the exact sum of the centres.
func (a *arithmetic) sum(z, x, y *ball) *ball {
	if y.size() == nothing {
		return a.addAt(z, x, y, x.exp)
	}
	return a.addAt(z, x, y, min(x.exp, y.exp))
}

// mulAdd sets z to x·y + c. It may be any of them.
func (a *arithmetic) mulAdd(z, x, y, c *ball) *ball {
	if x.radius.m == 0 {
		return a.step(z, x, y, scaled{}, c)
	}
	return a.step(z, x, y, y.modulus(), c)
}

// step is mulAdd, given y's modulus, which matters only if x has a radius.
func (a *arithmetic) step(z, x, y *ball, modulus scaled, c *ball) *ball {
	var radius scaled
	if x.radius.m != 0 {
		radius = x.radius.mul(modulus)
	}
	if y.radius.m != 0 && x.size() != nothing {
		radius = radius.add(y.radius.shifted(x.size() + 1))
	}
	if c.radius.m != 0 {
		radius = radius.add(c.radius)
	}
	a.re.Mul(&x.re, &y.re)
	a.im.Mul(&x.im, &y.re)
	if y.im.Sign() != 0 {
		a.re.Sub(&a.re, a.term.Mul(&x.im, &y.im))
		a.im.Add(&a.im, a.term.Mul(&x.re, &y.im))
	}
	a.ws.Tick(200 + 8*(len(x.re.Bits())+len(x.im.Bits()))*(1+len(y.re.Bits())))

	product := ball{re: a.re, im: a.im, exp: x.exp + y.exp}
	exp := min(product.exp, c.exp) // at which the sum is exact
	productSize, termSize := product.size(), c.size()
	if productSize == nothing {
		exp = c.exp
	} else if termSize == nothing {
		exp = product.exp
	}
	if cut := max(productSize, termSize) - a.precision; cut > exp {
		exp, radius = cut, radius.add(twoTo(cut+2))
	}
	a.addAt(z, &product, c, exp)
	z.radius = scaled{radius.m * roundUp, radius.e}
	return z
}

// inverse sets z, which may be x, to 1/x, unless x comes near 0.
func (a *arithmetic) inverse(z, x *ball) (ok bool) {
	size := x.size() // the centre's modulus is at least 2^(size-1)
	if size == nothing || x.radius.size() > size-2 {
		return false
	}
	a.re.Add(a.re.Mul(&x.re, &x.re), a.term.Mul(&x.im, &x.im))
	up := a.precision + size - x.exp
	z.re.Quo(a.term.Lsh(&x.re, uint(up)), &a.re)
	z.im.Neg(z.im.Quo(a.term.Lsh(&x.im, uint(up)), &a.re))
	z.exp = -x.exp - up
	z.radius = x.radius.shifted(3 - 2*size).add(twoTo(z.exp + 1))
	a.ws.Tick(500 + 8*len(a.re.Bits())*len(z.re.Bits()))
	return true
}

// taylor sets each series[k] to the coefficient of t^k in the numerator of f(z + t), by Horner's rule.
func (a *arithmetic) taylor(series []ball, f Poly, z *ball) {
	for k := range series {
		series[k].set(&ball{})
	}
	modulus := z.modulus()
	for j := f.Degree(); j >= 0; j-- {
		for k := min(len(series)-1, f.Degree()-j); k > 0; k-- {
			a.step(&series[k], &series[k], z, modulus, &series[k-1])
		}
		c := f.coefficient(j)
		a.step(&series[0], &series[0], z, modulus, &c)
	}
}

// tieBits is how near the midpoint of two doubles a part must be known to lie to
// count as on it, and zeroBits how far below the modulus to count as 0. No
// precision could prove either.
const tieBits, zeroBits = 100, 80

// rounded returns the parts of the number in x, each rounded to 53 bits, if x is small
// enough to tell. It may be known to be real.
func (a *arithmetic) rounded(x *ball, isReal bool) (parts [2]scaled, ok bool) {
	if x.radius.m == 0 {
		return [2]scaled{leading(&x.re, x.exp), leading(&x.im, x.exp)}, true
	}
	// In units of 2^exp the radius is below 2^reach.
	exp := max(min(x.exp, x.radius.size()), x.radius.size()-8)
	reach := x.radius.size() - exp + 1
	margin, centre, end := a.term.Lsh(&one, uint(reach)), &a.re, &a.im
	for p, part := range [2]*big.Int{&x.re, &x.im} {
		if p == 1 && isReal {
			break
		}
		if shift(centre, part, x.exp-exp).CmpAbs(margin) <= 0 {
			if exp+reach > x.size()-zeroBits {
				return parts, false
			}
			continue
		}
		parts[p] = leading(end.Sub(centre, margin), exp)
		if parts[p].sub(leading(end.Add(centre, margin), exp)).m == 0 {
			continue
		}
		if centre.BitLen()-reach < tieBits {
			return parts, false
		}
		parts[p] = leading(shift(end, end.Add(end.Abs(centre), margin), -reach-2), exp+reach+2)
		if centre.Sign() < 0 {
			parts[p] = parts[p].neg()
		}
	}
	return parts, true
}

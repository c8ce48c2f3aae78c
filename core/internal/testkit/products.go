package testkit

import "math/big"

// addProduct adds a·b to c.
func (c Exact) addProduct(a, b Exact, term *big.Float) {
	c.re.Add(c.re, term.Mul(a.re, b.re))
	if a.im.Sign() != 0 || b.im.Sign() != 0 {
		c.re.Sub(c.re, term.Mul(a.im, b.im))
		c.im.Add(c.im, term.Mul(a.re, b.im))
		c.im.Add(c.im, term.Mul(a.im, b.re))
	}
}

// PowerProduct multiplies polynomials in powers.
func PowerProduct(f, g []Exact) []Exact {
	product, term := ToExact(make([]float64, len(f)+len(g)-1)), newFloat()
	for i, a := range f {
		for j, b := range g {
			product[i+j].addProduct(a, b, term)
		}
	}
	return product
}

// ChebyshevProduct multiplies series by 2·T_i·T_j = T_(i+j) + T_|i-j|.
func ChebyshevProduct(f, g []Exact) []Exact {
	product, term := PowerProduct(f, g), newFloat()
	for i, a := range f {
		for j, b := range g {
			product[max(i-j, j-i)].addProduct(a, b, term)
		}
	}
	for _, c := range product {
		c.re.SetMantExp(c.re, -1)
		c.im.SetMantExp(c.im, -1)
	}
	return product
}

// BernsteinProduct multiplies series, whose coefficients times the binomial ones multiply as in powers.
func BernsteinProduct(f, g []Exact) []Exact {
	product := PowerProduct(byBinomials(f, (*big.Float).Mul), byBinomials(g, (*big.Float).Mul))
	return byBinomials(product, (*big.Float).Quo)
}

// byBinomials combines each coefficient with its binomial one.
func byBinomials(f []Exact, combine func(z, x, y *big.Float) *big.Float) []Exact {
	out, binomial := make([]Exact, len(f)), newFloat().SetInt64(1)
	for j, c := range f {
		out[j] = Exact{combine(newFloat(), c.re, binomial), combine(newFloat(), c.im, binomial)}
		binomial.Quo(binomial.Mul(binomial, big.NewFloat(float64(len(f)-1-j))), big.NewFloat(float64(j+1)))
	}
	return out
}

// Difference returns f - g, which are equally long.
func Difference(f, g []Exact) []Exact {
	out := make([]Exact, len(f))
	for j, c := range f {
		out[j] = Exact{newFloat().Sub(c.re, g[j].re), newFloat().Sub(c.im, g[j].im)}
	}
	return out
}

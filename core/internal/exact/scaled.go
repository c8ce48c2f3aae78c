package exact

import (
	"math"
	"math/big"
	"math/bits"

	"uvgcd/core/internal/scalar"
)

// A scaled is m·2^e: a complex number with the precision of doubles and any
// exponent. It is 0, or m lies within 2^±ordinary. A number that does so itself has
// e = 0, so that loops can take such numbers as they are, and multiply four of them.
type scaled struct {
	m complex128
	e int
}

const (
	ordinary = 200
	// nothing is the size of 0. Sums of a few sizes do not overflow.
	nothing = math.MinInt / 8
)

func abs1(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

// isOrdinary takes the square of a modulus.
func isOrdinary(square float64) bool {
	return square > 1.0/(1<<(2*ordinary)) && square < 1<<(2*ordinary)
}

// scale returns m·2^e, for a finite m.
func scale(m complex128, e int) scaled {
	if e == 0 && isOrdinary(scalar.Abs2(m)) || m == 0 {
		return scaled{m, 0}
	}
	return rescale(m, e)
}

func rescale(m complex128, e int) scaled {
	k := exponent(m)
	if k+e > -ordinary && k+e < ordinary {
		return scaled{scalar.Ldexp(m, e), 0}
	}
	return scaled{scalar.Ldexp(m, -k), e + k}
}

// exponent is scalar.Exponent, and faster for normal numbers.
func exponent(m complex128) int {
	if biased := int(max(math.Float64bits(real(m))<<1, math.Float64bits(imag(m))<<1) >> 53); biased > 0 {
		return biased - 1022
	}
	return scalar.Exponent(m)
}

func twoTo(e int) scaled { return scale(1, e) }

// size returns a k with 2^(k-2) ≤ |x| < 2^k, or nothing for 0.
func (x scaled) size() int {
	if x.m == 0 {
		return nothing
	}
	return x.e + exponent(x.m) + 1
}

func (x scaled) shifted(e int) scaled { return scale(x.m, x.e+e) }
func (x scaled) neg() scaled          { return scaled{-x.m, x.e} }
func (x scaled) conj() scaled         { return scaled{scalar.Conj(x.m), x.e} }
func (x scaled) abs() scaled          { return scaled{complex(math.Sqrt(scalar.Abs2(x.m)), 0), x.e} }
func (x scaled) log2() float64        { return float64(x.e) + math.Log(scalar.Abs2(x.m))*(math.Log2E/2) }
func (x scaled) mul(y scaled) scaled  { return scale(x.m*y.m, x.e+y.e) }
func (x scaled) sub(y scaled) scaled  { return x.add(y.neg()) }

// div returns x/y for y ≠ 0.
func (x scaled) div(y scaled) scaled { return scale(x.m*reciprocal(y.m), x.e-y.e) }

func reciprocal(z complex128) complex128 {
	s := 1 / scalar.Abs2(z)
	return complex(s*real(z), -s*imag(z))
}

func (x scaled) add(y scaled) scaled {
	switch {
	case x.e == y.e:
		return scale(x.m+y.m, x.e)
	case x.m == 0 || y.m != 0 && x.e < y.e:
		x, y = y, x
	}
	return scale(x.m+y.in(x.e), x.e)
}

// in returns x·2^-e, which may overflow or underflow.
func (x scaled) in(e int) complex128 { return scalar.Ldexp(x.m, min(max(x.e-e, -4000), 4000)) }

// leading returns x·2^exp, rounded to 53 bits with ties to even.
func leading(x *big.Int, exp int) scaled {
	if x.IsInt64() {
		return scale(complex(float64(x.Int64()), 0), exp)
	}
	words, dropped := x.Bits(), max(x.BitLen()-63, 0)
	var top uint64
	for i := dropped / bits.UintSize; i < len(words); i++ {
		if shift := i*bits.UintSize - dropped; shift < 0 {
			top |= uint64(words[i]) >> -shift
		} else {
			top |= uint64(words[i]) << shift
		}
	}
	if dropped > 0 && int(x.TrailingZeroBits()) < dropped {
		top |= 1
	}
	return scale(complex(float64(int64(top)*int64(x.Sign())), 0), exp+dropped)
}

// gaussian returns (re + i·im)·2^exp.
func gaussian(re, im *big.Int, exp int) scaled {
	if im.Sign() == 0 {
		return leading(re, exp)
	}
	return join(leading(re, exp), leading(im, exp))
}

// join returns re + i·im, for real parts.
func join(re, im scaled) scaled { return re.add(scaled{complex(0, real(im.m)), im.e}) }

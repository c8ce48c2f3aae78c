package exact

import (
	"errors"
	"fmt"
	"math/big"
)

// The limits of input, in decimal digits. One operation on integers cannot be
// interrupted, and at MaxDigits the slowest takes about a tenth of a second.
const (
	MaxDigits      = 100_000     // of a numerator, a denominator, or a polynomial's common denominator
	MaxTotalDigits = 100_000_000 // of a polynomial's numerators over that denominator

	bitsPerDigit = 3.321928094887362
)

// tooManyDigits reports whether an integer of so many bits surely has more digits than the limit.
func tooManyDigits(bits, limit int) bool { return float64(bits-1) >= float64(limit)*bitsPerDigit }

// The kinds of InputError.
var (
	ErrSyntax    = errors.New("not a number")
	ErrNotFinite = errors.New("not finite")
	ErrTooLarge  = errors.New("too large")
)

// An InputError is a fault in one coefficient.
type InputError struct {
	Kind   error
	Index  int
	Reason string // completes a sentence whose subject is the coefficient
}

func (e *InputError) Error() string { return fmt.Sprintf("coefficient %d %s", e.Index, e.Reason) }

func errDigits() *InputError {
	return &InputError{Kind: ErrTooLarge, Reason: fmt.Sprintf("is past the limit of %d digits in a numerator or denominator", MaxDigits)}
}

// A Fraction is Num/Den, not necessarily in lowest terms. A nil Num is 0, and a nil Den is 1.
type Fraction struct {
	Num, Den *big.Int
	Double   float64 // the same number if it was written as a double, and else 0
}

// A Coefficient is a real and an imaginary part.
type Coefficient [2]Fraction

// Read collects n coefficients, asking for each in turn. Past the limits it stops at once.
func Read(ws *Space, n int, next func(j int) (Coefficient, *InputError)) ([]Coefficient, *InputError) {
	ws.Hold(int64(n) * 4 * integerBytes)
	all, total := make([]Coefficient, n), 0
	for j := range all {
		c, err := next(j)
		size := 0
		for _, x := range [...]*big.Int{c[0].Num, c[0].Den, c[1].Num, c[1].Den} {
			if x != nil && err == nil {
				size += x.BitLen()
				if tooManyDigits(x.BitLen(), MaxDigits) {
					err = errDigits()
				}
			}
		}
		total += size
		if err == nil && tooManyDigits(total, MaxTotalDigits) {
			err = errTotal(j)
		}
		if err != nil {
			err.Index = j
			return nil, err
		}
		ws.Hold(int64(size / 8))
		ws.Tick(200 + size*(1+size>>12))
		all[j] = c
	}
	return all, nil
}

func errTotal(j int) *InputError {
	return &InputError{ErrTooLarge, j, fmt.Sprintf("takes its polynomial past the limit of %d digits in all", MaxTotalDigits)}
}

// FromCoefficients brings coefficients over their least common denominator.
func FromCoefficients(ws *Space, all []Coefficient) (Poly, *InputError) {
	den, factor, isComplex := big.NewInt(1), new(big.Int), false
	for j, c := range all {
		isComplex = isComplex || c[1].Num != nil
		for _, x := range c {
			if x.Den == nil || x.IsZero() {
				continue
			}
			multiply(ws, den, den, factor.Quo(x.Den, integerGCD(ws, factor, den, x.Den)))
			if tooManyDigits(den.BitLen(), MaxDigits) {
				return Poly{}, &InputError{ErrTooLarge, j, fmt.Sprintf("takes its polynomial's common denominator past the limit of %d digits", MaxDigits)}
			}
		}
	}
	total := 0
	for j, c := range all {
		for _, x := range c {
			if !x.IsZero() {
				total += x.Num.BitLen() + den.BitLen() - x.den().BitLen()
			}
		}
		if tooManyDigits(total, MaxTotalDigits) {
			return Poly{}, errTotal(j)
		}
	}
	ws.Hold(int64(total / 8))
	f := newPoly(ws, len(all), isComplex)
	for p, part := range f.parts() {
		for j := range part {
			if x := all[j][p]; !x.IsZero() {
				multiply(ws, &part[j], x.Num, factor.Quo(den, x.den()))
				ws.Tick(2 * len(factor.Bits()) * len(x.den().Bits()))
			}
		}
	}
	if den.Cmp(&one) != 0 {
		f.Den = den
	}
	return f.trimmed(), nil
}

func (x Fraction) den() *big.Int {
	if x.Den == nil {
		return &one
	}
	return x.Den
}

// IsZero reports whether x is 0.
func (x Fraction) IsZero() bool { return x.Num == nil || x.Num.Sign() == 0 }

// Float returns the double nearest x.
func (x Fraction) Float(ws *Space) float64 {
	if x.IsZero() {
		return 0
	}
	ws.Tick(100 + 20*(len(x.Num.Bits())+len(x.den().Bits())))
	return nearest(x.Num, x.den(), 0)
}

// Equals reports whether x is a finite double.
func (x Fraction) Equals(double float64) bool {
	if x.IsZero() {
		return double == 0
	}
	y := new(big.Rat).SetFloat64(double)
	return new(big.Int).Mul(x.Num, y.Denom()).Cmp(new(big.Int).Mul(y.Num(), x.den())) == 0
}

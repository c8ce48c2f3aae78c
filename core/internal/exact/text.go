package exact

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Parse reads one coefficient, which may have blanks around it and around the sign between its parts:
//
//	coefficient = [sign] term [sign term]       one term at most is real, and it comes first
//	term        = fraction | [fraction] ("i" | "j")
//	fraction    = number ["/" number] | double
//	number      = decimal [("e" | "E") [sign] digits] | "0x" hexadecimal digits
//	double      = "0x" hexadecimal digits, with a point among them or none, "p" [sign] digits
//
// A decimal is digits with a point among them or none. Its time is bounded by the limits.
func Parse(text string) (c Coefficient, err *InputError) {
	s := scanner{rest: strings.Trim(text, blanks)}
	if s.rest == "" {
		return c, &InputError{Kind: ErrSyntax, Reason: "is empty"}
	}
	x, imaginary := s.term()
	if imaginary {
		c[1] = x
	} else {
		c[0] = x
		if s.span(blanks); strings.HasPrefix(s.rest, "+") || strings.HasPrefix(s.rest, "-") {
			c[1], imaginary = s.term()
			s.malformed = s.malformed || !imaginary
		}
	}
	switch {
	case s.malformed || s.rest != "":
		return Coefficient{}, &InputError{Kind: ErrSyntax, Reason: fmt.Sprintf("is %s, which is no number like 3, -12/7, 1.5e-8 or 1/2+3i", quote(text))}
	case s.tooLong:
		return Coefficient{}, errDigits()
	case c[0].den().Sign() == 0 || c[1].den().Sign() == 0:
		return Coefficient{}, &InputError{Kind: ErrNotFinite, Reason: fmt.Sprintf("is %s, which divides by zero", quote(text))}
	}
	return c, nil
}

// quote shows the start of some text in a message, in ASCII.
func quote(text string) string {
	text = strings.Trim(text, blanks)
	if len(text) > 24 {
		text = text[:21] + "..."
	}
	return strconv.QuoteToASCII(text)
}

const (
	blanks = " \t\r\n"
	digits = "0123456789"
)

// A scanner takes text apart. After a fault it goes on, with numbers that mean nothing.
type scanner struct {
	rest               string
	malformed, tooLong bool
}

// accept takes one of some characters, if it is next.
func (s *scanner) accept(characters string) bool {
	if s.rest == "" || strings.IndexByte(characters, s.rest[0]) < 0 {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

// span takes all of some characters that come next.
func (s *scanner) span(characters string) string {
	all := s.rest
	s.rest = strings.TrimLeft(all, characters)
	return all[:len(all)-len(s.rest)]
}

func (s *scanner) sign() (negative bool) { return !s.accept("+") && s.accept("-") }

func (s *scanner) term() (x Fraction, imaginary bool) {
	negative := s.sign()
	s.span(blanks)
	imaginary = s.accept("ij")
	if imaginary {
		x.Num = big.NewInt(1)
	} else if double, ok := s.double(); ok {
		y := new(big.Rat).SetFloat64(double)
		x, imaginary = Fraction{y.Num(), y.Denom(), double}, s.accept("ij")
	} else {
		x = s.number()
		if s.accept("/") {
			y := s.number()
			x = Fraction{Num: x.Num.Mul(x.Num, y.den()), Den: y.Num.Mul(y.Num, x.den())}
		}
		imaginary = s.accept("ij")
	}
	if negative {
		x.Num, x.Double = x.Num.Neg(x.Num), -x.Double
	}
	return x, imaginary
}

// double takes a finite double in hexadecimal, if one is next.
func (s *scanner) double() (x float64, ok bool) {
	ahead := *s
	if ahead.span(digits + "xabcdefABCDEF."); !ahead.accept("p") {
		return 0, false
	}
	ahead.sign()
	ahead.span(digits)
	x, err := strconv.ParseFloat(s.rest[:len(s.rest)-len(ahead.rest)], 64)
	if err == nil {
		*s = ahead
	}
	return x, err == nil
}

func (s *scanner) number() Fraction {
	if rest, isHex := strings.CutPrefix(s.rest, "0x"); isHex {
		s.rest = rest
		return Fraction{Num: s.integer(s.span(digits+"abcdefABCDEF"), 16)}
	}
	whole, fraction := s.span(digits), ""
	if s.accept(".") {
		fraction = s.span(digits)
	}
	num, exponent := s.integer(whole+fraction, 10), int64(-len(fraction))
	if s.accept("eE") {
		negative, written := s.sign(), s.span(digits)
		s.malformed = s.malformed || written == ""
		size, _ := strconv.ParseInt(written, 10, 48) // which gives its limit for more
		if negative {
			size = -size
		}
		exponent += size
	}
	if exponent == 0 || num.Sign() == 0 {
		return Fraction{Num: num}
	}
	if max(exponent, -exponent) > MaxDigits {
		s.tooLong = true
		return Fraction{Num: num}
	}
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(exponent, -exponent)), nil)
	if exponent < 0 {
		return Fraction{Num: num, Den: power}
	}
	return Fraction{Num: num.Mul(num, power)}
}

func (s *scanner) integer(written string, base int) *big.Int {
	s.malformed = s.malformed || written == ""
	x := new(big.Int)
	written = strings.TrimLeft(written, "0")
	if len(written) > MaxDigits {
		s.tooLong = true
	} else if small, err := strconv.ParseUint("0"+written, base, 64); err == nil {
		x.SetUint64(small)
	} else {
		x.SetString(written, base)
	}
	return x
}

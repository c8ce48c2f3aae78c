// Package digits tells from numbers themselves where they may have been rounded.
package digits

import (
	"bytes"
	"math"
	"math/bits"
	"strconv"
)

// A Rounding is that of numbers with so many significant digits or bits at most.
type Rounding struct {
	Size  float64 // 10^(1-d) or 2^(2-b), which bounds the relative errors with room to spare
	Count int
	Unit  string // "digits" or "bits"
}

// Longer numbers than these are rounded by 1e-12 or less, and are taken for computed ones.
const mostDigits, mostBits = 12, 41

// Of returns the coarser of the decimal and the binary rounding that all the numbers can have come
// from, or the zero value if they are long in both. Single says that they were held in single precision.
func Of(numbers []float64, single bool) (r Rounding) {
	b, mayBeDecimal := scan(numbers, single)
	if 0 < b && b <= mostBits {
		r = Rounding{math.Ldexp(1, 2-b), b, "bits"}
	}
	d := 0
	for j := 0; j < len(numbers) && mayBeDecimal && d <= mostDigits; j++ {
		d = max(d, significantDigits(numbers[j], single))
	}
	if 0 < d && d <= mostDigits && math.Pow10(1-d) > r.Size {
		r = Rounding{math.Pow10(1 - d), d, "digits"}
	}
	return r
}

// MayBeShort is true wherever Of finds a rounding, and seldom elsewhere. It is far quicker on short numbers.
func MayBeShort(numbers []float64, single bool) bool {
	b, mayBeDecimal := scan(numbers, single)
	return b <= mostBits || mayBeDecimal
}

// scan returns the most significant bits among the numbers, unless the first few show them to be long.
func scan(numbers []float64, single bool) (b int, mayBeDecimal bool) {
	mayBeDecimal = true
	for _, x := range numbers {
		b, mayBeDecimal = max(b, significantBits(x)), mayBeDecimal && (single || nearDecimal(x))
		if b > mostBits && !mayBeDecimal {
			break
		}
	}
	return b, mayBeDecimal
}

func significantBits(x float64) int {
	if x == 0 {
		return 0
	}
	return 53 - bits.TrailingZeros64(math.Float64bits(x)|1<<52)
}

// nearDecimal is true of every number with mostDigits, and of about one other in a hundred. It is
// some twenty times as fast as writing the number out.
func nearDecimal(x float64) bool {
	exponent := int(math.Float64bits(x)>>52&0x7ff) - 1023
	shift := mostDigits - 1 - exponent*78913>>18 // that product is ⌊exponent·log₁₀2⌋
	if shift > 300 {
		return true
	}
	y := math.Abs(x) * math.Pow10(shift)
	return math.Abs(y-math.RoundToEven(y)) <= 0x1p-50*y
}

func significantDigits(x float64, single bool) int {
	if x == 0 {
		return 0
	}
	size := 64
	if single {
		size = 32
	}
	var buffer [32]byte
	mantissa, _, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], math.Abs(x), 'e', -1, size), []byte{'e'})
	return max(len(mantissa)-1, 1) // less the point
}

// Step returns the greatest number of which all are whole multiples, to within rounding, or 0 if
// that takes more than 2^24 steps.
func Step(numbers []float64) float64 {
	var largest float64
	for _, x := range numbers {
		largest = max(largest, math.Abs(x))
	}
	count := 1.0 // of the steps up to the largest
	for _, x := range numbers {
		// Euclid's algorithm gives the least q for which q·x is a multiple of the step so far.
		before, q := 0.0, 1.0
		for a, b := largest/count, math.Mod(math.Abs(x), largest/count); b > 0x1p-25*largest; {
			rest := math.Mod(a, b)
			a, b, before, q = b, rest, q, before+math.Round((a-rest)/b)*q
		}
		count *= q
	}
	step := largest / count
	for _, x := range numbers {
		if count > 0x1p24 || !(math.Abs(math.Remainder(x, step)) <= 0x1p-48*largest) {
			return 0
		}
	}
	return step
}

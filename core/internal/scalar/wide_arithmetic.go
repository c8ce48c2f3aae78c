package scalar

// The error of each operation here is a few times Eps² times the size of its operands. Their
// Lo must be below a rounding of their Hi, as Normalized leaves it, and as the results have it.

// Widen returns x as a Wide.
func Widen[T Number](x T) Wide { return Wide{Hi: Complex(x)} }

// Normalized returns the same number, with Hi its nearest complex128.
func (w Wide) Normalized() Wide {
	re, e1 := TwoSum(real(w.Hi), real(w.Lo))
	im, e2 := TwoSum(imag(w.Hi), imag(w.Lo))
	return Wide{complex(re, im), complex(e1, e2)}
}

// Neg returns -w.
func (w Wide) Neg() Wide { return Wide{-w.Hi, -w.Lo} }

// Conj returns the conjugate of w.
func (w Wide) Conj() Wide {
	return Wide{complex(real(w.Hi), -imag(w.Hi)), complex(real(w.Lo), -imag(w.Lo))}
}

// Add returns w + z.
func (w Wide) Add(z Wide) Wide { return w.LooseAdd(z).Normalized() }

// Mul returns w·z.
func (w Wide) Mul(z Wide) Wide { return w.LooseMul(z).Normalized() }

// Reciprocal returns 1 over the real part of w.
func (w Wide) Reciprocal() Wide {
	q := 1 / real(w.Hi)
	product, err := TwoProduct(q, real(w.Hi))
	return Wide{complex(q, 0), complex(q*((1-product)-err-q*real(w.Lo)), 0)}
}

// LooseAdd is Add, but neither the operands nor the result need be normalized.
func (w Wide) LooseAdd(z Wide) Wide {
	re, e1 := TwoSum(real(w.Hi), real(z.Hi))
	im, e2 := TwoSum(imag(w.Hi), imag(z.Hi))
	return Wide{complex(re, im), w.Lo + z.Lo + complex(e1, e2)}
}

// LooseMul is Mul, but only z need be normalized.
func (w Wide) LooseMul(z Wide) Wide {
	rr, e1 := TwoProduct(real(w.Hi), real(z.Hi))
	ii, e2 := TwoProduct(imag(w.Hi), imag(z.Hi))
	ri, e3 := TwoProduct(real(w.Hi), imag(z.Hi))
	ir, e4 := TwoProduct(imag(w.Hi), real(z.Hi))
	re, e5 := TwoSum(rr, -ii)
	im, e6 := TwoSum(ri, ir)
	return Wide{complex(re, im), w.Lo*z.Hi + w.Hi*z.Lo + complex((e1-e2)+e5, (e3+e4)+e6)}
}

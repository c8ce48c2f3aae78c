package scalar

// Wide is a complex number in about twice the precision: Hi + Lo.
type Wide struct{ Hi, Lo complex128 }

// MulAdd returns w·z + a.
func (w Wide) MulAdd(z complex128, a Wide) Wide {
	rr, e1 := TwoProduct(real(w.Hi), real(z))
	ii, e2 := TwoProduct(imag(w.Hi), imag(z))
	ri, e3 := TwoProduct(real(w.Hi), imag(z))
	ir, e4 := TwoProduct(imag(w.Hi), real(z))
	re, e5 := TwoSum(rr, -ii)
	im, e6 := TwoSum(ri, ir)
	re, e7 := TwoSum(re, real(a.Hi))
	im, e8 := TwoSum(im, imag(a.Hi))
	return Wide{complex(re, im), w.Lo*z + (a.Lo + complex((e1-e2)+(e5+e7), (e3+e4)+(e6+e8)))}
}

// Ldexp returns w·2^e.
func (w Wide) Ldexp(e int) Wide { return Wide{Ldexp(w.Hi, e), Ldexp(w.Lo, e)} }

// Round returns w in ordinary precision.
func (w Wide) Round() complex128 { return w.Hi + w.Lo }

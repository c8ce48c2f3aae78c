//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

//go:generate go run -C gen . -out ../vector_amd64.s -stubs ../vector_amd64.go -pkg kernel

// Best returns the fastest set that this processor runs.
func Best() Set {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return Portable
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL:
		return AVX512
	}
	return AVX2
}

func dotReal(x, y *float64, n int) float64 {
	if active == AVX512 {
		return dotRealAVX512(x, y, n)
	}
	return dotRealAVX2(x, y, n)
}

func dotComplex(x, y *float64, n int) (re, im float64) {
	if active == AVX512 {
		return dotComplexAVX512(x, y, n)
	}
	return dotComplexAVX2(x, y, n)
}

func axpyReal(re float64, x, y *float64, n int) {
	if active == AVX512 {
		axpyRealAVX512(re, x, y, n)
	} else {
		axpyRealAVX2(re, x, y, n)
	}
}

func axpyComplex(re, im float64, x, y *float64, n int) {
	if active == AVX512 {
		axpyComplexAVX512(re, im, x, y, n)
	} else {
		axpyComplexAVX2(re, im, x, y, n)
	}
}

func reflectReal(r, a *float64, stride, rows int, v *float64, head, tau float64, n int) {
	if active == AVX512 {
		reflectRealAVX512(r, a, stride, rows, v, head, tau, n)
	} else {
		reflectRealAVX2(r, a, stride, rows, v, head, tau, n)
	}
}

func reflectComplex(r, a *float64, stride, rows int, v *float64, head, tau float64, n int) {
	if active == AVX512 {
		reflectComplexAVX512(r, a, stride, rows, v, head, tau, n)
	} else {
		reflectComplexAVX2(r, a, stride, rows, v, head, tau, n)
	}
}

func substituteReal(x, a *float64, stride, rows int, v *float64, scale float64, n int) float64 {
	if active == AVX512 {
		return substituteRealAVX512(x, a, stride, rows, v, scale, n)
	}
	return substituteRealAVX2(x, a, stride, rows, v, scale, n)
}

func substituteComplex(x, a *float64, stride, rows int, v *float64, scale float64, n int) float64 {
	if active == AVX512 {
		return substituteComplexAVX512(x, a, stride, rows, v, scale, n)
	}
	return substituteComplexAVX2(x, a, stride, rows, v, scale, n)
}

func latticeReal(b, f *float64, stride, rows int, gains *float64, s float64, n int) float64 {
	if active == AVX512 {
		return latticeRealAVX512(b, f, stride, rows, gains, s, n)
	}
	return latticeRealAVX2(b, f, stride, rows, gains, s, n)
}

func latticeComplex(b, f *float64, stride, rows int, gains *float64, s float64, n int) float64 {
	if active == AVX512 {
		return latticeComplexAVX512(b, f, stride, rows, gains, s, n)
	}
	return latticeComplexAVX2(b, f, stride, rows, gains, s, n)
}

func convolve(out, a *float64, taps int, x *float64, sign float64, n int) {
	if active == AVX512 {
		convolveAVX512(out, a, taps, x, sign, n)
	} else {
		convolveAVX2(out, a, taps, x, sign, n)
	}
}

func convolveTwice(hi, lo, a *float64, taps int, x *float64, sign float64, n int) {
	if active == AVX512 {
		convolveTwiceAVX512(hi, lo, a, taps, x, sign, n)
	} else {
		convolveTwiceAVX2(hi, lo, a, taps, x, sign, n)
	}
}

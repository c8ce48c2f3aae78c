//go:build !amd64 || purego

package kernel

// Best returns the fastest set that this processor runs.
func Best() Set { return Portable }

// With Portable the only set, nothing calls the functions below.
const noAssembly = "kernel: no assembly in this build"

func dotReal(x, y *float64, n int) float64 { panic(noAssembly) }

func dotComplex(x, y *float64, n int) (re, im float64) { panic(noAssembly) }

func axpyReal(re float64, x, y *float64, n int) { panic(noAssembly) }

func axpyComplex(re, im float64, x, y *float64, n int) { panic(noAssembly) }

func reflectReal(r, a *float64, stride, rows int, v *float64, head, tau float64, n int) {
	panic(noAssembly)
}

func reflectComplex(r, a *float64, stride, rows int, v *float64, head, tau float64, n int) {
	panic(noAssembly)
}

func substituteReal(x, a *float64, stride, rows int, v *float64, scale float64, n int) float64 {
	panic(noAssembly)
}

func substituteComplex(x, a *float64, stride, rows int, v *float64, scale float64, n int) float64 {
	panic(noAssembly)
}

func latticeReal(b, f *float64, stride, rows int, gains *float64, s float64, n int) float64 {
	panic(noAssembly)
}

func latticeComplex(b, f *float64, stride, rows int, gains *float64, s float64, n int) float64 {
	panic(noAssembly)
}

func convolve(out, a *float64, taps int, x *float64, sign float64, n int) { panic(noAssembly) }

func convolveTwice(hi, lo, a *float64, taps int, x *float64, sign float64, n int) { panic(noAssembly) }

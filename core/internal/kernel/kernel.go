// Package kernel holds the hot loops: in portable Go, in AVX2 and AVX-512 assembly,
// chosen at run time, and the hottest in NEON assembly. No result depends on where its
// operands lie in memory. The assembly is written by the program in gen.
package kernel

import (
	"unsafe"

	"uvgcd/core/internal/scalar"
)

//go:generate go run -C gen . -out ../vector_amd64.s -stubs ../vector_amd64.go -pkg kernel

// Set names an implementation of the kernels.
type Set int

// The sets. NEON is partial: it has only the kernels that test hot, and the portable twins of the rest.
const (
	Portable Set = iota
	AVX2
	AVX512
	NEON
)

func (s Set) String() string { return [...]string{"portable", "avx2", "avx512", "neon"}[s] }

// hot is the set in use. So is active, unless that set is partial: then it is Portable.
var hot, active = Best(), Best().complete()

func (s Set) complete() Set {
	if s == NEON {
		return Portable
	}
	return s
}

// Best returns the fastest set that this processor runs.
func Best() Set { return Supported()[len(Supported())-1] }

// Active returns the set in use.
func Active() Set { return hot }

// Use switches to one of the Supported sets. It is for tests, and must not run
// beside a computation.
func Use(s Set) { hot, active = s, s.complete() }

const noAssembly = "kernel: no assembly in this build"

// Lanes is the number of doubles that padded operands are a multiple of.
const Lanes = 8

// Pad rounds a count of elements up to whole vectors.
func Pad[T scalar.Number](n int) int {
	step := Lanes / scalar.Width[T]()
	return (n + step - 1) &^ (step - 1)
}

// scant reports whether x fills no more than half a vector, which is not worth a call into assembly.
func scant[T scalar.Number](x []T) bool { return scalar.Width[T]()*len(x) <= Lanes/2 }

// Dot returns Σ conj(x[i])·y[i] over x.
func Dot[T scalar.Number](x, y []T) T {
	y = y[:len(x)]
	if hot == Portable || scant(x) {
		return dotPortable(x, y)
	}
	if scalar.IsComplex[T]() {
		return scalar.New[T](dotComplex(first(x), first(y), 2*len(x)))
	}
	return scalar.New[T](dotReal(first(x), first(y), len(x)), 0)
}

// Squares returns Σ |x[i]|².
func Squares[T scalar.Number](x []T) float64 {
	if hot == Portable {
		return dotPortable(scalar.Doubles(x), scalar.Doubles(x))
	}
	return dotReal(first(x), first(x), scalar.Width[T]()*len(x))
}

// Axpy adds a·x to the start of y.
func Axpy[T scalar.Number](a T, x, y []T) {
	y = y[:len(x)]
	re, im := scalar.Parts(a)
	switch {
	case hot == Portable || scant(x):
		axpyPortable(a, x, y)
	case scalar.IsComplex[T]():
		axpyComplex(re, im, first(x), first(y), 2*len(x))
	default:
		axpyReal(re, first(x), first(y), len(x))
	}
}

// Reflect applies I - tau·(head, v)·(head, v)ᴴ to the row r stacked on len(v)
// rows of a, which start stride apart. The length of r is padded.
func Reflect[T scalar.Number](r, a []T, stride int, v []T, head, tau float64) {
	_ = a[(len(v)-1)*stride+len(r)-1]
	switch {
	case hot == Portable:
		reflectPortable(r, a, stride, v, head, tau)
	case scalar.IsComplex[T]():
		reflectComplex(first(r), first(a), 2*stride, len(v), first(v), head, tau, 2*len(r))
	default:
		reflectReal(first(r), first(a), stride, len(v), first(v), head, tau, len(r))
	}
}

// A Reflector is the arguments of one Reflect.
type Reflector[T scalar.Number] struct {
	R, V      []T
	Head, Tau float64
	overlaps  [reflectorGroup - 1]float64 // of V with those before it in its group
}

const (
	// The inner products for so many reflectors fill the registers.
	reflectorGroup = 4
	// So many doubles of each row stay in the first-level cache together.
	cachedColumns = 8 * Lanes
)

// ReflectEach applies reflectors of one shape, each with a row R of its own, to the same rows of a in turn.
// Reflect is limited by its stores, so real ones go in groups, in the compact WY form: each w_k is
//
//	tau_k·(head_k·R_k + V_kᵀ·a - Σ_(j<k) V_kᵀ·V_j·w_j),  and then  a ← a - Σ V_k·w_k.
func ReflectEach[T scalar.Number](reflectors []Reflector[T], a []T, stride int) {
	rows, n := len(reflectors[0].V), len(reflectors[0].R)
	_ = a[(rows-1)*stride+n-1]
	if groups := len(reflectors) / reflectorGroup; groups > 0 && hot != Portable && !scalar.IsComplex[T]() {
		for k := range groups * reflectorGroup {
			for j := range k % reflectorGroup {
				reflectors[k].overlaps[j] = dotReal(first(reflectors[k].V), first(reflectors[k-k%reflectorGroup+j].V), rows)
			}
		}
		reflectGroups((*byte)(unsafe.Pointer(&reflectors[0])), groups, first(a), stride, rows, n)
		reflectors = reflectors[groups*reflectorGroup:]
	}
	for at, step := 0, cachedColumns/scalar.Width[T](); at < n && len(reflectors) > 0; at += step {
		for i := range reflectors {
			h := &reflectors[i]
			Reflect(h.R[at:min(at+step, n)], a[at:], stride, h.V, h.Head, h.Tau)
		}
	}
}

// Substitute is one step of a triangular solve with many right-hand sides. With
// y = scale·x, it subtracts v[i]·y from each of len(v) rows of a, which start
// stride apart, and returns ‖y‖². The length of x is padded.
func Substitute[T scalar.Number](x, a []T, stride int, v []T, scale float64) float64 {
	if len(v) > 0 {
		_ = a[(len(v)-1)*stride+len(x)-1]
	}
	switch {
	case hot == Portable:
		return substitutePortable(x, a, stride, v, scale)
	case scalar.IsComplex[T]():
		return substituteComplex(first(x), first(a), 2*stride, len(v), first(v), scale, 2*len(x))
	default:
		return substituteReal(first(x), first(a), stride, len(v), first(v), scale, len(x))
	}
}

// Lattice is one step of the multichannel Levinson recursion. With f_c the
// rows of f, stride apart, and (x_c, y_c) the pairs in gains, it sets
//
//	f_c ← f_c - x_c·b,  then  b ← s·b - Σ y_c·f_c,
//
// and returns ‖b‖². The length of b is padded.
func Lattice[T scalar.Number](b, f []T, stride int, gains []T, s float64) float64 {
	channels := len(gains) / 2
	_ = f[(channels-1)*stride+len(b)-1]
	switch {
	case active == Portable:
		return latticePortable(b, f, stride, gains, s)
	case scalar.IsComplex[T]():
		return latticeComplex(first(b), first(f), 2*stride, channels, first(gains), s, 2*len(b))
	default:
		return latticeReal(first(b), first(f), stride, channels, first(gains), s, len(b))
	}
}

// Convolve adds sign·Σ_j a[j]·x[len(a)-1+i-j] to each out[i], where sign is ±1.
// The length of out is padded.
func Convolve(out, a, x []float64, sign float64) {
	x = x[:len(a)-1+len(out)]
	if hot == Portable {
		convolvePortable(out, a, x, sign)
		return
	}
	convolve(&out[0], &a[0], len(a), &x[len(a)-1], sign, len(out))
}

// ConvolveTile returns how many outputs Convolve computes at once, at most. A product's
// ends need fewer taps, so it gains nothing by a longer call.
func ConvolveTile() int { return 8 * registerLanes() }

// ConvolveTwice is Convolve in twice the precision: each sum is hi[i] + lo[i].
func ConvolveTwice(hi, lo, a, x []float64, sign float64) {
	x, lo = x[:len(a)-1+len(hi)], lo[:len(hi)]
	if hot == Portable {
		convolveTwicePortable(hi, lo, a, x, sign)
		return
	}
	convolveTwice(&hi[0], &lo[0], &a[0], len(a), &x[len(a)-1], sign, len(hi))
}

func first[T scalar.Number](x []T) *float64 { return (*float64)(unsafe.Pointer(unsafe.SliceData(x))) }

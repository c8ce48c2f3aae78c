package core

import (
	"context"
	"math"

	"uvgcd/core/internal/kernel"
)

// Number is the type of a coefficient.
type Number interface{ float64 | complex128 }

// Norm says what the change in each coefficient is divided by. The distance is
// the 2-norm of all those quotients.
type Norm int

const (
	// Envelope divides by the polynomial's Newton polygon at that power, times
	// ‖p / polygon‖. It suits rounded or printed coefficients, and does not
	// depend on a polynomial's gain or on the unit of x.
	Envelope Norm = iota
	// Relative divides by ‖p‖. It suits additive noise.
	Relative
	// Absolute divides by 1.
	Absolute
)

const (
	// DefaultTol is the tolerance that a Tol of 0 stands for.
	DefaultTol = 1e-12
	// Exact is the tolerance that allows for rounding alone.
	Exact = math.SmallestNonzeroFloat64

	// MaxDegree is the highest degree of a polynomial, counting its padding.
	MaxDegree = 1_000_000
	// MaxPolynomials is the most polynomials in one problem.
	MaxPolynomials = 1000
	// DefaultMemoryLimit is the budget that a MemoryLimit of 0 stands for.
	DefaultMemoryLimit = 2 << 30
)

// Options adjusts a call. A nil pointer and the zero value both give the defaults.
type Options struct {
	// Tol is the greatest distance at which a factor counts as common. For data
	// with d correct digits, use about 10^(1-d).
	Tol float64
	// AutoTol ignores Tol, and picks the degree below the widest clear gap in
	// Distances. Roots and PartialFractions refuse it.
	AutoTol bool
	// Single says that the data was rounded to single precision. With no Tol,
	// rounding and the default tolerance then scale to match.
	Single bool
	Norm   Norm
	// Weights, if set, has an entry for each polynomial: nil to keep Norm, or one
	// positive weight for each coefficient, by which its change is multiplied. An
	// infinite weight pins the coefficient. GCD, GCDOfDegree, Distances and
	// Cancel take weights, and the other operations refuse them.
	Weights [][]float64

	// MemoryLimit is the most bytes of workspace that one problem may take.
	MemoryLimit int64
	// Threads is the most goroutines that GCDBatch uses; 0 means GOMAXPROCS.
	Threads int
	// Context, if set, stops the call when it is done, with its error.
	Context context.Context
	// Progress, if set, is called on the caller's goroutine about every 50 ms
	// while a call runs, and at the end of a batch. It counts problems in
	// GCDBatch and degrees in Distances, and is 0 of 1 elsewhere.
	Progress func(done, total int)
}

func (o *Options) orDefault() (resolved Options) {
	if o != nil {
		resolved = *o
	}
	if resolved.Tol == 0 {
		resolved.Tol = DefaultTol
	}
	if resolved.Tol == Exact {
		resolved.Tol = 0
	}
	if resolved.MemoryLimit == 0 {
		resolved.MemoryLimit = DefaultMemoryLimit
	}
	return resolved
}

// Kernels names the vector instructions in use: "avx512", "avx2" or "portable".
func Kernels() string { return kernel.Active().String() }

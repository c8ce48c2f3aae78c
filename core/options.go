package core

import (
	"context"
	"math"
	"slices"

	"uvgcd/core/internal/clarity"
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

// Basis says what the coefficients multiply.
type Basis int

const (
	// Power is the basis of x^j.
	Power Basis = iota
	// Chebyshev is the basis of T_j(x), which suits [-1, 1].
	Chebyshev
	// Bernstein is the basis of C(n, j)·x^j·(1-x)^(n-j), which suits [0, 1].
	// There n + 1 is the number of coefficients, so zeros at the top are roots
	// at 1 and not padding. A series that is written in more than its true degree
	// is solved in that degree. The limit of n is 1024.
	Bernstein
	// Legendre is the basis of P_j(x). Only [Convert] takes it.
	Legendre
)

// Interval is the real numbers from Lo to Hi, both included. Either may be infinite.
type Interval struct{ Lo, Hi float64 }

const (
	// DefaultTol is as far as a call with no Tol reaches.
	DefaultTol = 1e-12
	// SingleTol takes its place where Single is set.
	SingleTol = 1e-6
	// Exact is the tolerance that allows for rounding alone. For exact arithmetic, see [Exactness].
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
	// with d correct digits, use about 10^(1-d). A Tol of 0 takes the highest
	// clear degree within DefaultTol, and the Verdict names any that it declined.
	Tol float64
	// AutoTol ignores Tol. It takes a clear factor at the level of rounding, or else the
	// degree after which Distances takes its widest step, clear or not. Cancel and LCM
	// take only a clear factor within 1e-4. The operations that are given a degree refuse it, as does Divide.
	AutoTol bool
	// Single says that the data was rounded to single precision. With no Tol,
	// rounding and the default tolerance then scale to match.
	Single bool
	Norm   Norm
	// Weights, if set, has an entry for each polynomial: nil to keep Norm, or one
	// positive weight for each coefficient, by which its change is multiplied. An
	// infinite weight pins the coefficient. GCD, GCDOfDegree, Distances, Cancel
	// and CancelDegree take weights, and the other operations refuse them.
	Weights [][]float64
	// Basis is that of the input and the output, and the distance is measured on
	// its coefficients. In any but Power, the norm Envelope stands for Relative.
	// Divide, Bezout and the partial fractions take only Power.
	Basis Basis
	// Interval, if set, makes Roots and RootsBatch return only the real roots in
	// it. The other operations refuse it.
	Interval *Interval
	// Verdict, if set, receives the verdict of a call that succeeds. Divide and
	// Distances decide nothing, and give a clear one. Batches ignore it.
	Verdict *Verdict

	// MemoryLimit is the most bytes of workspace that one problem may take.
	MemoryLimit int64
	// Threads is the most goroutines that a batch uses; 0 means GOMAXPROCS.
	Threads int
	// Context, if set, stops the call when it is done, with its error.
	Context context.Context
	// Progress, if set, is called on the caller's goroutine about every 50 ms
	// while a call runs, and at the end of a batch. It counts problems in
	// a batch and degrees in Distances, and is 0 of 1 elsewhere.
	Progress func(done, total int)

	// Exactness says which coefficients are exact. By default whole numbers are.
	Exactness Exactness

	// MergeDistance, if positive, makes the partial fractions replace the poles that lie within it
	// of each other by one, as SciPy's residue does. That changes the ratio. The other operations refuse it.
	MergeDistance float64
	MergeTo       MergeTo

	// Time tells cancelling where a ratio's frequency axis lies. The other operations refuse it.
	Time Time

	// Precisions, if set, says for each polynomial in which type the caller held it. A model has one for each
	// of A, B, C and D, or for its zeros and its poles, and a batch one for all the ps and one for all the qs.
	// Single precision beside whole numbers counts as Single.
	Precisions []Precision
	// Warning, if set, receives that of a call that succeeds. Batches ignore it: each of their results has its own.
	Warning *Warning
	// Report, if set, receives what a call that cancels has removed. The other operations refuse it.
	Report *Report
}

func (o *Options) clone() Options {
	if o == nil {
		return Options{}
	}
	return *o
}

func (o *Options) orDefault() Options {
	resolved := o.clone()
	if resolved.Precisions != nil && !slices.ContainsFunc(resolved.Precisions, func(p Precision) bool { return p != SinglePrecision }) {
		resolved.Single = true
	}
	if resolved.Tol == 0 {
		resolved.Tol = clarity.Of(resolved.Single).Tol
	}
	if resolved.Tol == Exact {
		resolved.Tol = 0
	}
	if resolved.MemoryLimit == 0 {
		resolved.MemoryLimit = DefaultMemoryLimit
	}
	if resolved.Basis != Power && resolved.Norm == Envelope {
		resolved.Norm = Relative
	}
	return resolved
}

func (o *Options) isWeighted() bool {
	return slices.ContainsFunc(o.Weights, func(row []float64) bool { return row != nil })
}

// limits returns the options that bound a call's cost, and no others.
func (o *Options) limits() *Options {
	if o == nil {
		return nil
	}
	return &Options{MemoryLimit: o.MemoryLimit, Context: o.Context, Progress: o.Progress}
}

// A rule is how a degree is chosen.
type rule int

const (
	literal   rule = iota // the highest within the tolerance
	judged                // the highest clear one within it
	automatic             // by the noise in the data
)

func (o *Options) rule() rule {
	switch {
	case o != nil && o.AutoTol:
		return automatic
	case o == nil || o.Tol == 0:
		return judged
	}
	return literal
}

// Kernels names the vector instructions in use: "avx512", "avx2", "neon" or "portable".
func Kernels() string { return kernel.Active().String() }

package core

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// inexact keeps whole numbers with the solver for inexact data.
var inexact = &Options{Exactness: AsRounded}

// newTestSolver returns a Solver, held to the orthogonal engine if asked.
func newTestSolver[T Number](orthogonal bool) *Solver[T] {
	s := &Solver[T]{state: newState[T]()}
	s.state.gcd.Search.OrthogonalOnly = orthogonal
	return s
}

func plantGaussian[T Number](rng *rand.Rand, degree int, cofactors ...int) (polys [][]T, u []T) {
	return testkit.Plant[T](rng, degree, cofactors...)
}

func addNoise[T Number](rng *rand.Rand, polys [][]T, level float64) {
	testkit.AddNoise(rng, polys, level)
}

// eachType runs a generic test on real and on complex data.
func eachType(t *testing.T, onReal, onComplex func(*testing.T)) {
	t.Run("real", onReal)
	t.Run("complex", onComplex)
}

func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

// expectGCD checks a GCD against its planted factor, and its distance against exact arithmetic.
func expectGCD[T Number](t *testing.T, name any, polys [][]T, u []T, maxError float64, opts *Options) *Result[T] {
	t.Helper()
	r, err := GCD(polys, opts)
	if err != nil {
		t.Fatalf("%v: %v", name, err)
	}
	if r.Degree() != len(u)-1 || r.U[r.Degree()] != 1 {
		t.Fatalf("%v: degree %d led by %v, want a monic of degree %d", name, r.Degree(), r.U[r.Degree()], len(u)-1)
	}
	if e := testkit.Error(r.U, u); !(e <= maxError) {
		t.Errorf("%v: error %.2g, above %.2g", name, e, maxError)
	}
	if floor := expectTrueDistance(t, polys, r, opts); !opts.orDefault().AutoTol && r.Distance > opts.orDefault().Tol+floor {
		t.Errorf("%v: distance %g is above the tolerance", name, r.Distance)
	}
	return r
}

// expectTrueDistance recomputes a result's distance, and returns its floor.
func expectTrueDistance[T Number](t *testing.T, polys [][]T, r *Result[T], opts *Options) float64 {
	t.Helper()
	o := opts.orDefault()
	var distance, floor float64
	for i, f := range polys {
		length := len(poly.Trim(f))
		if length == 0 {
			continue
		}
		if o.Norm != Envelope { // a quantized signal's last zeros may be samples
			length = min(max(length, len(r.U)+len(r.Cofactors[i])-1), len(f))
		}
		f = f[:length]
		logScales := testkit.LogScales(f, int(o.Norm))
		if o.Weights != nil && o.Weights[i] != nil {
			for j := range f { // a pinned coefficient is no part of the distance
				logScales[j] = -math.Log2(o.Weights[i][j])
				if math.IsInf(o.Weights[i][j], 1) {
					logScales[j] = 1e5
				}
			}
		}
		d, rounding := testkit.Distance(f, r.U, r.Cofactors[i], logScales)
		distance, floor = math.Hypot(distance, d), math.Hypot(floor, rounding)
	}
	if distance = min(distance, math.MaxFloat64); !(math.Abs(r.Distance-distance) <= 1e-6*distance+1e-6*floor+1e-300) {
		t.Errorf("the distance is %g, but is reported as %g", distance, r.Distance)
	}
	return floor
}

// stableFactors returns real poles and damped pairs whose corner frequencies lie
// at least 30% apart, over so many decades.
func stableFactors(rng *rand.Rand, count int, decades float64) (factors [][]float64) {
	base := math.Pow(10, 6*rng.Float64()-3)
	for _, rung := range rng.Perm(max(count, int(decades*math.Ln10/math.Log(1.3))))[:count] {
		f := base * math.Pow(1.3, float64(rung))
		if rng.Float64() < 0.6 {
			factors = append(factors, []float64{f, 1})
		} else {
			factors = append(factors, []float64{f * f, (0.04 + 1.76*rng.Float64()) * f, 1})
		}
	}
	return factors
}

// linearFactors returns x - z for each root, as often as its multiplicity.
func linearFactors[T Number](roots []T, multiplicities []int) (factors [][]T) {
	for i, z := range roots {
		for range multiplicities[i] {
			factors = append(factors, []T{-z, 1})
		}
	}
	return factors
}

// printed rounds coefficients to so many significant digits.
func printed(f []float64, digits int) (rounded []float64) {
	for _, c := range f {
		rounded = append(rounded, must(strconv.ParseFloat(strconv.FormatFloat(c, 'g', digits, 64), 64)))
	}
	return rounded
}

func toComplex[T Number](f []T) (g []complex128) {
	for _, c := range f {
		g = append(g, scalar.Complex(c))
	}
	return g
}

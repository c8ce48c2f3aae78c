package core

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"uvgcd/core/internal/testkit"
)

func TestBadInput(t *testing.T) {
	type set = [][]float64
	p, nan, inf := []float64{1, 1}, math.NaN(), math.Inf(1)
	failure := func(_ any, err error) error { return err }
	gcd := func(polys set, opts Options) error { return failure(GCD(polys, &opts)) }
	cancel := func(num, den []float64) error {
		_, _, err := Cancel(num, den, nil)
		return err
	}
	third := func(_, _ []float64, err error) error { return err }
	within := func(lo, hi float64) *Options { return &Options{Interval: &Interval{lo, hi}} }
	chebyshev := &Options{Basis: Chebyshev}
	for _, c := range []struct {
		err, kind error
		message   string
	}{
		{gcd(set{p}, Options{}), ErrEmpty, "2 polynomials are needed"},
		{gcd(set{p, {}}, Options{}), ErrEmpty, "polynomial 1 has no coefficients"},
		{gcd(set{p, {1, 2, nan}}, Options{}), ErrNotFinite, "coefficient 2 of polynomial 1 is NaN"},
		{failure(GCD([][]complex128{{complex(0, -inf)}, {1}}, nil)), ErrNotFinite, "coefficient 0 of polynomial 0 is infinite"},
		{gcd(set{{0}, {0, 0}}, Options{}), ErrZero, "every polynomial is zero"},
		{gcd(set{p, p}, Options{Tol: -1}), ErrTolerance, "tol is -1"},
		{gcd(set{p, p}, Options{Tol: nan}), ErrTolerance, "tol is NaN"},
		{gcd(set{p, p}, Options{Tol: inf}), ErrTolerance, "tol is +Inf"},
		{gcd(set{p, p}, Options{Norm: 3}), ErrOption, "norm is 3"},
		{gcd(set{p, p}, Options{MemoryLimit: -1}), ErrOption, "memory limit"},
		{gcd(set{p, p}, Options{Threads: -1}), ErrOption, "threads"},
		{gcd(set{p, p}, Options{Weights: set{p}}), ErrWeights, "1 entries for 2"},
		{gcd(set{p, p}, Options{Weights: set{nil, {1}}}), ErrWeights, "polynomial 1 has 2 coefficients but 1 weights"},
		{gcd(set{p, p}, Options{Weights: set{{1, 0}, nil}}), ErrWeights, "coefficient 1 of polynomial 0 has weight 0"},
		{gcd(set{p, make([]float64, MaxDegree+2)}, Options{}), ErrTooLarge, "limit is degree 1000000"},
		{gcd(slices.Repeat(set{p}, MaxPolynomials+1), Options{}), ErrTooLarge, "limit is 1000"},
		{gcd(set{p, p}, Options{MemoryLimit: 100}), ErrMemory, "budget is 100"},
		{gcd(set{p, {5e-324, 1e308, 5e-324}}, Options{}), ErrRange, "range"},
		{failure(GCDOfDegree(set{p, p}, 2, nil)), ErrDegree, "from 0 to 1"},
		{failure(GCDOfDegree(set{p, p}, -1, nil)), ErrDegree, "degree is -1"},
		{failure(GCDOfDegree(set{p, {2, 1}}, 1, &Options{Weights: set{{inf, inf}, {inf, inf}}})), ErrDegree, "pinned"},
		{cancel(p, []float64{0}), ErrZero, "polynomial 1 is zero"},
		{cancel([]float64{1e300}, []float64{1e-300}), ErrRange, "range"},
		{failure(Roots([]float64{0}, nil)), ErrZero, "every number is a root"},
		{failure(Roots([]float64{1e-300, 1e300}, nil)), ErrRange, "range"},
		{failure(GCDOfDegree(set{p, p}, 1, &Options{AutoTol: true})), ErrTolerance, "needs a number"},
		{failure(LCM(set{p, p}, &Options{Weights: set{p, p}})), ErrWeights, "takes no weights"},
		{failure(PartialFractions(p, []float64{0, 0}, nil)), ErrZero, "polynomial 1 is zero"},
		{failure(GCDBatch(set{p}, nil, nil)), ErrEmpty, "partner"},
		{failure(GCDBatch(set{p}, set{p}, &Options{Weights: set{p, p}})), ErrWeights, "takes no weights"},
		{failure(GCDBatchOfDegree(set{p}, set{p}, -1, nil)), ErrDegree, "degree is -1"},
		{failure(GCDBatchOfDegree(set{p}, set{p}, 1, &Options{AutoTol: true})), ErrTolerance, "needs a number"},
		{must(GCDBatchOfDegree(set{p}, set{p}, 2, nil))[0].Err, ErrDegree, "from 0 to 1"},
		{third(CancelDegree(p, p, 2, nil)), ErrDegree, "from 0 to 1"},
		{third(CancelDegree(p, []float64{0}, 0, nil)), ErrZero, "polynomial 1 is zero"},
		{gcd(set{p, p}, Options{Basis: 3}), ErrOption, "basis is 3"},
		{gcd(set{p, p}, Options{Basis: Bernstein, Weights: set{nil, {1, inf}}}), ErrWeights, "coefficient 1 of polynomial 1 has an infinite weight"},
		{gcd(set{p, slices.Repeat(p, 513)}, Options{Basis: Bernstein}), ErrTooLarge, "limit of degree 1024"},
		{gcd(set{p, p}, Options{Basis: Chebyshev, MemoryLimit: 100}), ErrMemory, "budget is 100"},
		{failure(GCDOfDegree(set{{1, 2, 3}, {1, -1, 4}}, 2, &Options{Basis: Bernstein})), ErrDegree, "from 0 to 1"},
		{gcd(set{p, p}, *within(0, 1)), ErrOption, "takes no interval"},
		{failure(PartialFractions(p, p, within(0, 1))), ErrOption, "takes no interval"},
		{failure(Roots(p, within(1, 0))), ErrOption, "from 1 to 0"},
		{failure(Roots(p, within(0, nan))), ErrOption, "from 0 to NaN"},
		{failure(Roots(p, within(inf, inf))), ErrOption, "holds no real number"},
		{failure(RootsBatch(set{p}, within(-inf, -inf))), ErrOption, "holds no real number"},
		{failure(PartialFractions(p, p, chebyshev)), ErrOption, "only the power basis"},
		{failure(PartialFractionsZ(p, p, chebyshev)), ErrOption, "only the power basis"},
		{failure(PartialFractionsZ(p, []float64{0}, nil)), ErrZero, "polynomial 1 is zero"},
		{failure(PartialFractionsZ(p, []float64{0, 1}, nil)), ErrZero, "coefficient 0 of polynomial 1 is zero, so the filter is not causal"},
		{failure(Divide(p, p, chebyshev)), ErrOption, "only the power basis"},
		{failure(Divide(p, []float64{0, 0}, nil)), ErrZero, "polynomial 1 is zero, and cannot be a divisor"},
		{failure(Divide([]float64{1e300}, []float64{1e-300}, nil)), ErrRange, "range"},
		{failure(Divide([]float64{1e-300}, []float64{1e300}, nil)), ErrRange, "range"},
		{third(Bezout(p, p, nil, chebyshev)), ErrOption, "only the power basis"},
		{third(Bezout([]float64{0}, []float64{0}, p, nil)), ErrZero, "every polynomial is zero"},
		{third(Bezout(p, p, []float64{}, nil)), ErrEmpty, "polynomial 2 has no coefficients"},
		{third(Bezout(p, p, []float64{2, 1}, nil)), ErrNotDivisible, "polynomial 2 is not divisible by the GCD"},
		{third(Bezout(p, p, []float64{1}, nil)), ErrNotDivisible, "which has degree 1"},
	} {
		if !errors.Is(c.err, c.kind) || !strings.Contains(c.err.Error(), c.message) {
			t.Errorf("got %v, want %q of the kind %q", c.err, c.message, c.kind)
		}
	}
}

func TestBudgetIsCheckedBeforeAllocating(t *testing.T) {
	const budget = 8 << 20
	rng := testkit.Rand(1)
	polys := [][]float64{testkit.Gaussian[float64](rng, MaxDegree), testkit.Gaussian[float64](rng, MaxDegree)}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := GCD(polys, &Options{MemoryLimit: budget})
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, ErrMemory) || taken > budget {
		t.Errorf("got %v after taking %d bytes", err, taken)
	}
}

// workCounter is a Context that is done after so many polls, each about a million operations.
type workCounter struct {
	context.Context
	polls, limit int
}

func (c *workCounter) Err() error {
	if c.polls++; c.polls > c.limit {
		return context.DeadlineExceeded
	}
	return nil
}

func TestIllConditionedAndLargeNeedsLittleMemory(t *testing.T) {
	testkit.SkipIfShort(t)
	polys, _ := plantGaussian[float64](testkit.Rand(1), 0, 3000, 3000)
	// Nearly common multiple roots on the unit circle make σ_min fade long before degree 1.
	polys[0] = testkit.Multiply(polys[0], []float64{1, 3, 3, 1})
	polys[1] = testkit.Multiply(polys[1], inOtherUnits([]float64{1, 3, 3, 1}, 1.001, 1))
	cost := testkit.RootCost(polys, int(Envelope))(-1 / 1.0005)
	if r, err := GCD(polys, &Options{Tol: 2 * cost, MemoryLimit: 24 << 20}); err != nil || r.Degree() == 0 {
		t.Errorf("got %v, though a common root lies at %g", err, cost)
	}
}

func TestEveryOperationCanBeStopped(t *testing.T) {
	polys, _ := plantGaussian[float64](testkit.Rand(1), 0, 3000, 3000)
	var s Solver[float64]
	for name, call := range map[string]func(*Options) (any, error){
		"GCD":              func(o *Options) (any, error) { return s.GCD(polys, o) },
		"GCDOfDegree":      func(o *Options) (any, error) { return s.GCDOfDegree(polys, 5, o) },
		"Distances":        func(o *Options) (any, error) { return s.Distances(polys, o) },
		"LCM":              func(o *Options) (any, error) { return s.LCM(polys, o) },
		"Roots":            func(o *Options) (any, error) { return s.Roots(polys[0], o) },
		"PartialFractions": func(o *Options) (any, error) { return s.PartialFractions(polys[0], polys[1], o) },
		"Divide":           func(o *Options) (any, error) { return s.Divide(polys[0], polys[1][:1500], o) },
		"Bezout": func(o *Options) (any, error) {
			x, _, err := s.Bezout(polys[0], polys[1], nil, o)
			return x, err
		},
		"Chebyshev roots": func(o *Options) (any, error) {
			o.Basis = Chebyshev
			return s.Roots(polys[0], o)
		},
	} {
		if _, err := call(&Options{Context: &workCounter{t.Context(), 0, 5}}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", name, err)
		}
		if r := must(s.GCD([][]float64{{2, 3, 1}, {3, 4, 1}}, nil)); r.Degree() != 1 {
			t.Errorf("after %s was stopped, the solver gives %v", name, r)
		}
	}
}

func TestLooseToleranceIsNotQuartic(t *testing.T) {
	testkit.SkipIfShort(t)
	operations := func(n int) int {
		polys, _ := plantGaussian[float64](testkit.Rand(1), 0, n, n)
		counter := &workCounter{t.Context(), 0, math.MaxInt}
		must(GCD(polys, &Options{Tol: 0.1, Context: counter}))
		return counter.polls
	}
	if small, large := operations(150), operations(600); large > 64*small {
		t.Errorf("four times the degree takes %d times the work", large/small)
	}
}

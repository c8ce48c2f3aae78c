package sylvester

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
	"uvgcd/core/internal/work"
)

// cases returns how many seeds to try, which is fewer under an emulator or the race detector.
func cases(all int) int {
	if testing.Short() {
		return all / 4
	}
	return all
}

// A planted problem is u times some cofactors, moved by a known distance.
type planted[T scalar.Number] struct {
	problem.Scaled[T]
	ws        *work.Space
	cofactors [][]T
	distance  float64
}

func plant[T scalar.Number](rng *rand.Rand, norm problem.Norm, noise float64, u []T, cofactors ...[]T) *planted[T] {
	p := &planted[T]{ws: testkit.DirtySpace(), cofactors: cofactors}
	in := problem.Input[T]{Norm: norm}
	for _, v := range cofactors {
		f := testkit.Rounded(u, v)
		for j, c := range testkit.Gaussian[T](rng, len(f)) {
			f[j] += scalar.Scale(c, noise*scalar.Abs(f[j]))
		}
		distance, _ := testkit.Distance(f, u, v, testkit.LogScales(f, int(norm)))
		in.Polys, p.distance = append(in.Polys, f), math.Hypot(p.distance, distance)
	}
	p.Load(p.ws, &in)
	return p
}

func plantGaussian[T scalar.Number](seed int, norm problem.Norm, noise float64, k int, degrees ...int) *planted[T] {
	rng := testkit.Rand(seed)
	var cofactors [][]T
	for _, d := range degrees {
		cofactors = append(cofactors, testkit.Gaussian[T](rng, d+1))
	}
	return plant(rng, norm, noise, testkit.Gaussian[T](rng, k+1), cofactors...)
}

// miss returns the worst relative error of an engine's cofactors, in the envelope norm.
func (p *planted[T]) miss(engine Engine[T], k int) (worst float64) {
	x := poly.NewSet[T](&p.ws.Keep, p.Layout(&p.ws.Keep, k))
	if !engine.Cofactors(x) {
		return math.Inf(1)
	}
	for i, m := range p.Members {
		v := x.At(i + 1)
		poly.Tilt(v, v, 0, -p.Tilt)
		worst = max(worst, testkit.Error(v, p.cofactors[m.Index]))
	}
	return worst
}

// singularValues returns those of a pair's matrix, by gonum's SVD.
func singularValues[T scalar.Number](f *poly.Set[T], k int) []float64 {
	hub := f.Len(0) - k
	return testkit.SingularValues(testkit.Realify(f.Len(1)+hub-1, len(f.Data)-2*k, func(i, j int) T {
		column := f.At(1)
		if j >= hub {
			column, j = f.At(0), j-hub
		}
		if i < j || i-j >= len(column) {
			return 0
		}
		return column[i-j]
	}))
}

func testLevelsAgainstSVD[T scalar.Number](t *testing.T) {
	for seed := range cases(48) {
		k, d := seed%5, 1+seed%11
		p := plantGaussian[T](seed, problem.Norm(seed%2), math.Pow10(-seed%16-1), k, d, d+seed%3*4)
		var s Orthogonal[T]
		s.Reset(p.ws, &p.Problem)
		for j := p.MaxDegree(); j >= max(k, 1); j-- {
			var trace float64
			for _, sigma := range singularValues(&s.unit, j) {
				trace += 1 / (sigma * sigma * float64(scalar.Width[T]()))
			}
			want := 1 / math.Sqrt(trace)
			if got := s.look(j).level * rounding; got > want+rounding || got < 0.99*want-rounding {
				t.Errorf("seed %d, degree %d: σ_min is bounded by %g, and 1/‖S⁺‖_F is %g", seed, j, got, want)
			}
			if got := s.Level(j) * rounding; math.Abs(got-want) > 0.01*want+1e-11 {
				t.Errorf("seed %d, degree %d: σ_min is estimated as %g, want %g", seed, j, got, want)
			}
		}
	}
}

func TestLevelsAgainstSVD(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		testLevelsAgainstSVD[float64](t)
		testLevelsAgainstSVD[complex128](t)
	})
}

func testPlantedFactor[T scalar.Number](t *testing.T) {
	for seed := range cases(60) {
		k, d, noise := 1+seed%7, 1+seed, []float64{0, 1e-13, 1e-10, 1e-7, 1e-6}[seed%5]
		degrees := [][]int{{d, d}, {d, d + 9}, {d, d + 1, d + 2}}[seed%3]
		for i, engine := range []Engine[T]{new(Orthogonal[T]), new(Structured[T]), new(Graded[T])} {
			p := plantGaussian[T](seed, problem.Norm(seed%2), noise, k, degrees...)
			engine.Reset(p.ws, &p.Problem)
			if top := engine.Top(p.MaxDegree(), p.distance); top < k || i < 2 && top > k {
				t.Errorf("seed %d, engine %d: the top degree is %d, want %d", seed, i, top, k)
			}
			if miss := p.miss(engine, k); !(miss < 1e4*noise+1e-7) {
				t.Errorf("seed %d, engine %d: the cofactors are off by %g", seed, i, miss)
			}
			if bound := engine.Bound(k); bound > p.distance || i == 0 && noise > 1e-12 && bound < p.distance/1e5 {
				t.Errorf("seed %d, engine %d: the bound is %g, and a fit is at %g", seed, i, bound, p.distance)
			}
		}
	}
}

func TestEnginesFindAPlantedFactor(t *testing.T) {
	testPlantedFactor[float64](t)
	testPlantedFactor[complex128](t)
}

func TestWellConditionedSmallPairsNeedNoQR(t *testing.T) {
	for seed := range 100 {
		k := seed % 10
		p := plantGaussian[float64](seed, problem.Envelope, 0, k, 5+seed%17, 5+seed%13)
		var s Orthogonal[float64]
		s.Reset(p.ws, &p.Problem)
		if Suits(&p.Problem) || s.Top(p.MaxDegree(), 1e-11) != k || k > 0 && !(p.miss(&s, k) < 1e-7) || s.Bound(k+1) == 0 || s.qr.QR.Cols() > 0 {
			t.Errorf("seed %d: Cholesky did not settle degree %d", seed, k)
		}
	}
}

func TestStructuredSuitsLargePairsOfLikeLength(t *testing.T) {
	for _, c := range []struct {
		short, long int
		want        bool
	}{{20, 20, false}, {60, 60, true}, {60, 3000, true}, {40, 20000, false}} {
		if p := plantGaussian[float64](0, problem.Relative, 0, 0, c.short, c.long); Suits(&p.Problem) != c.want {
			t.Errorf("%+v", c)
		}
	}
}

// Cofactors with nearly common roots put σ_min anywhere between rounding and 1.
func TestStructuredBoundsNeverPassTheOrthogonalOnes(t *testing.T) {
	for seed := range cases(300) {
		rng := testkit.Rand(seed)
		v, w, gap := testkit.Gaussian[float64](rng, 40), testkit.Gaussian[float64](rng, 40), math.Pow(10, -2-7*rng.Float64())
		for range 1 + seed%3 {
			root := rng.NormFloat64()
			v, w = testkit.Multiply(v, []float64{root, 1}), testkit.Multiply(w, []float64{root + gap, 1})
		}
		p := plant(rng, problem.Relative, 0, testkit.Gaussian[float64](rng, 4), v, w)
		var fast Structured[float64]
		var exact Orthogonal[float64]
		fast.Reset(p.ws, &p.Problem)
		exact.Reset(p.ws, &p.Problem)
		for k := 8; k >= 3; k-- {
			got, want := fast.Bound(k), exact.Bound(k)
			if got > want || exact.Level(k)*rounding > 3e-6 && got < want/2 || exact.Level(k)*rounding < 1e-7 && fast.Level(k) > 1 {
				t.Errorf("seed %d, degree %d: the bound is %g, and by QR %g", seed, k, got, want)
			}
		}
	}
}

// The roots of u lie among the smallest, so the first guess at the cofactors' sizes is far off.
func TestGradedCofactorsAreAccurateInEveryCoefficient(t *testing.T) {
	for seed := range 20 {
		rng := testkit.Rand(seed)
		factor := func(degree int, from, step float64) []float64 {
			f := []float64{1}
			for j := range degree {
				f = testkit.Multiply(f, []float64{math.Pow(10, from+step*(float64(j)+rng.Float64()/4)), 1})
			}
			return f
		}
		p := plant(rng, problem.Envelope, 0, factor(6, -6, 1), factor(6, 0, 1), factor(6, 0.5, 1))
		var s Graded[float64]
		s.Reset(p.ws, &p.Problem)
		if miss := p.miss(&s, 6); !(miss < 1e-11) || !slices.IsSorted([]float64{s.Bound(6), p.distance, 1e-6, s.Bound(7)}) {
			t.Errorf("seed %d: the cofactors are off by %g, and the bounds are %g and %g", seed, miss, s.Bound(6), s.Bound(7))
		}
	}
}

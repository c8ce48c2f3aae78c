package core

import (
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/mat"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

// stayedStructured reports whether a Solver's search and its last refinement needed no QR.
func stayedStructured[T Number](s *Solver[T]) (search, refinement bool) {
	const orthogonal, graded = 2, 3 // as package search numbers its routes
	inner := reflect.ValueOf(&s.state.gcd.Search).Elem()
	taken := inner.FieldByName("bounds").FieldByName("ready")
	return !taken.Index(orthogonal).Bool() && !taken.Index(graded).Bool(), inner.FieldByName("fits").FieldByName("refiner").FieldByName("usedFast").Bool()
}

// One root of v lies ever closer to one of w, which takes σ_min of the next
// degree through the structured engine's resolution and then through the tolerance.
func testEnginesAgree[T Number](t *testing.T, cases int) (kept int) {
	degrees := map[int]int{}
	testkit.EachKernelSet(t, func(t *testing.T) {
		kept = 0
		for seed := range cases {
			rng := testkit.Rand(seed)
			k := rng.IntN(35)
			polys, _ := plantGaussian[T](rng, k, 35+rng.IntN(30), 35+rng.IntN(30))
			root, gap := testkit.Gaussian[T](rng, 1)[0], math.Pow(10, -1-12*float64(seed)/float64(cases))
			polys[0], polys[1] = testkit.Multiply(polys[0], []T{root, 1}), testkit.Multiply(polys[1], []T{scalar.Scale(root, 1+gap), 1})
			opts := &Options{Norm: Norm(seed % 2)}
			if seed%3 == 0 {
				addNoise(rng, polys, 1e-10)
				opts.Tol = 1e-7
			}
			for _, orthogonal := range []bool{true, false} {
				s := newTestSolver[T](orthogonal)
				degree := must(s.GCD(polys, opts)).Degree()
				if want, seen := degrees[seed]; degree < k || seen && degree != want {
					t.Errorf("seed %d: degree %d, planted %d, and first found %d", seed, degree, k, want)
				}
				if degrees[seed] = degree; !orthogonal {
					if structured, _ := stayedStructured(s); structured {
						kept++
					}
				}
			}
		}
	})
	return kept
}

func TestEnginesAndKernelsAgree(t *testing.T) {
	const cases = 60
	for _, kept := range []int{testEnginesAgree[float64](t, cases), testEnginesAgree[complex128](t, cases)} {
		if kept < cases/10 || kept > 9*cases/10 {
			t.Errorf("the structured engine kept %d of %d cases, so they do not straddle the hand-over", kept, cases)
		}
	}
}

// Several near misses at once lead the search past many degrees that almost fit.
// At this size it cannot try them all, and the structured engine settles most
// doubts itself. The seeds are ones that simpler searches get wrong.
func TestEnginesAgreePastNearMisses(t *testing.T) {
	testkit.SkipIfShort(t)
	for _, seed := range []int{37, 90, 127, 152, 293, 482, 487, 560, 678, 805, 876, 928, 1162} {
		rng := testkit.Rand(seed)
		k := rng.IntN(300)
		polys, _ := plantGaussian[float64](rng, k, 320-k+rng.IntN(30), 320-k+rng.IntN(30))
		for range rng.IntN(4) {
			root, gap := rng.NormFloat64(), math.Pow(10, -1-11*rng.Float64())
			factor := []float64{root, 1}
			if rng.IntN(2) == 0 {
				factor = []float64{root * root, 0.7 * root, 1}
			}
			polys[0] = testkit.Multiply(polys[0], factor)
			factor[0] *= 1 + gap
			polys[1] = testkit.Multiply(polys[1], factor)
		}
		opts := &Options{Norm: Norm(seed % 2)}
		if seed%3 == 0 {
			level := math.Pow(10, -5-6*rng.Float64())
			addNoise(rng, polys, level)
			opts = &Options{Tol: 3 * level, Norm: Relative}
		}
		fast, slow := must(GCD(polys, opts)).Degree(), must(newTestSolver[float64](true).GCD(polys, opts)).Degree()
		if fast != slow || fast < k {
			t.Errorf("seed %d: degrees %d and %d, with %d planted", seed, fast, slow, k)
		}
	}
}

// A budget of 16 MB leaves no room for the orthogonal engine at this size.
func testStaysStructured[T Number](t *testing.T) {
	for seed, c := range []struct {
		noise, unit, nearMiss float64
		norm                  Norm
	}{{unit: 1}, {unit: 0.98}, {unit: 1, noise: 1e-10}, {unit: 1, noise: 1e-7, norm: Relative}, {unit: 1, nearMiss: 1e-8}} {
		rng := testkit.Rand(seed)
		polys, u := plantGaussian[T](rng, 500, 500, 500)
		for _, f := range append(polys, u) {
			for j := range f {
				f[j] = scalar.Scale(f[j], math.Pow(c.unit, float64(j)))
			}
		}
		if addNoise(rng, polys, c.noise); c.nearMiss > 0 {
			polys[0], polys[1] = testkit.Multiply(polys[0], []T{0.9, 1}), testkit.Multiply(polys[1], []T{scalar.New[T](0.9+c.nearMiss, 0), 1})
		}
		s, opts := newTestSolver[T](false), &Options{Tol: 100 * c.noise, Norm: c.norm, MemoryLimit: 16 << 20}
		r, err := s.GCD(polys, opts)
		if err != nil {
			t.Fatalf("%+v: %v", c, err)
		}
		search, refinement := stayedStructured(s)
		if e := testkit.Error(r.U, u); !search || !refinement || e > max(1e-11, 1e4*c.noise) {
			t.Errorf("%+v: degree %d, error %g, structured %v and %v", c, r.Degree(), e, search, refinement)
		}
	}
}

func TestLargeProblemsStayStructured(t *testing.T) {
	testkit.SkipIfShort(t)
	eachType(t, testStaysStructured[float64], testStaysStructured[complex128])
}

func TestWeightedGradientsReachTheMinimum(t *testing.T) {
	for seed := range 5 {
		rng := testkit.Rand(seed)
		polys, _ := plantGaussian[float64](rng, 60, 60, 60)
		addNoise(rng, polys, 1e-9)
		exact := must(newTestSolver[float64](true).GCDOfDegree(polys, 60, nil)).Distance
		if fast := must(GCDOfDegree(polys, 60, nil)).Distance; fast > 1.02*exact || fast < 0.9999*exact {
			t.Errorf("seed %d: %g by gradients, %g by QR", seed, fast, exact)
		}
	}
}

// The condition is 1/σ of the scaled Jacobian's smallest singular value but for its null space.
func testCondition[T Number](t *testing.T) {
	for seed := range 16 {
		rng := testkit.Rand(seed)
		size, norm := 4+30*(seed%2), Norm(seed/2%2)
		polys, _ := plantGaussian[T](rng, size, size, size+1)
		r := must(GCD(polys, &Options{Norm: norm}))
		factors := append([][]T{r.U}, r.Cofactors...)
		rows, cols, width := len(polys[0])+len(polys[1]), 3*size+4, scalar.Width[T]()
		entries, column := make([]T, rows*cols), 0
		for i, factor := range factors {
			for j, logSize := range testkit.LogScales(factor, int(norm)) {
				for block, f := range polys {
					other := r.U
					if i == 0 {
						other = r.Cofactors[block]
					} else if i != block+1 {
						continue
					}
					logScales := testkit.LogScales(f, int(norm))
					for shift, c := range other {
						entries[(block*len(polys[0])+j+shift)*cols+column] = scalar.Scale(c, math.Exp2(logSize-logScales[j+shift]))
					}
				}
				column++
			}
		}
		var jacobian mat.Matrix = testkit.Realify(rows, cols, func(i, j int) T { return entries[i*cols+j] })
		want := 1 / testkit.SingularValues(jacobian)[width*(cols-1)-1]
		slack := 2.0
		if size > 4 && norm == Envelope { // the structured engine bounds it by an unweighted fit's
			slack = 20
		}
		if r.Condition < 0.9*want || r.Condition > slack*want {
			t.Errorf("seed %d: the condition is %g, and by the SVD %g", seed, r.Condition, want)
		}
	}
}

func TestConditionAgainstSVD(t *testing.T) {
	eachType(t, testCondition[float64], testCondition[complex128])
}

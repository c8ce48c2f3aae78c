package roots

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"uvgcd/core/internal/basis"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func find[T scalar.Number](p []T, tol float64, rule Rule) Result {
	return new(Finder[T]).Find(testkit.Space(), problem.Input[T]{Polys: [][]T{p}}, tol, rule)
}

// factors returns the factors of ∏(x - z)^m, for roots as the package lists them.
func factors[T scalar.Number](roots []root) (fs [][]complex128) {
	for _, r := range roots {
		for range r.M {
			if fs = append(fs, []complex128{-r.Z, 1}); basis.Paired[T](r.Z) {
				fs = append(fs, []complex128{-cmplx.Conj(r.Z), 1})
			}
		}
	}
	return fs
}

// plant multiplies roots out exactly, and rounds once.
func plant[T scalar.Number](roots []root) []T {
	return testkit.Round[T](testkit.Product(factors[T](roots)...))
}

func reals(values []float64, multiplicities ...int) (roots []root) {
	for i, x := range values {
		if roots = append(roots, root{Z: complex(x, 0), M: 1}); i < len(multiplicities) {
			roots[i].M = multiplicities[i]
		}
	}
	return roots
}

func sequence(n int, term func(j int) float64) (values []float64) {
	for j := range n {
		values = append(values, term(j))
	}
	return values
}

// onGrid returns distinct roots whose parts are small integers.
func onGrid[T scalar.Number](rng *rand.Rand, count, mostMultiple int) (roots []root) {
	for _, cell := range rng.Perm(36)[:count] {
		z := complex(float64(cell%12-6), float64(cell/12))
		if real(z) >= 0 {
			z++
		}
		roots = append(roots, root{Z: z, M: 1 + rng.IntN(mostMultiple)})
	}
	return roots
}

func withNoise[T scalar.Number](rng *rand.Rand, p []T, level float64) []T {
	for j, noise := range testkit.Gaussian[T](rng, len(p)) {
		p[j] += p[j] * scalar.Scale(noise, level)
	}
	return p
}

// expectStructure checks for so many distinct roots, the given ones among them.
func expectStructure[T scalar.Number](t *testing.T, name any, r Result, n int, roots []root, maxError float64) {
	t.Helper()
	if len(r.Values) != n-repeats[T](roots) {
		t.Fatalf("%v: multiplicities %v, want %v", name, r.Multiplicities, roots)
	}
	for _, want := range roots {
		at := slices.IndexFunc(r.Values, func(z complex128) bool { return cmplx.Abs(z/want.Z-1) <= maxError })
		if at < 0 || r.Multiplicities[at] != want.M {
			t.Fatalf("%v: %v is not among %v, %v", name, want, r.Values, r.Multiplicities)
		}
	}
}

func eachType(t *testing.T, forReal, forComplex func(*testing.T)) {
	t.Run("real", forReal)
	t.Run("complex", forComplex)
}

func testExactStructures[T scalar.Number](t *testing.T) {
	for seed, tried := 0, 0; tried < 150; seed++ {
		rng := testkit.Rand(seed)
		roots := onGrid[T](rng, 1+rng.IntN(10), 1+rng.IntN(12))
		p := plant[T](roots)
		if slices.ContainsFunc(scalar.Doubles(p), func(c float64) bool { return math.Abs(c) > 1<<53 }) {
			continue
		}
		tried++
		expectStructure[T](t, seed, find(p, 1e-12, Judged), len(p)-1, roots, 1e-14)
		for _, tol := range []float64{0, 1e-12} {
			if r := find(p, tol, Literal); len(r.Values) > len(p)-1-repeats[T](roots) {
				t.Fatalf("seed %d at %g: multiplicities %v, want %v", seed, tol, r.Multiplicities, roots)
			}
		}
	}
}

func TestExactStructuresAreNeverMissed(t *testing.T) {
	eachType(t, testExactStructures[float64], testExactStructures[complex128])
}

func testMonotone[T scalar.Number](t *testing.T) {
	for seed := range 24 {
		rng := testkit.Rand(seed)
		p := [][]T{
			testkit.Gaussian[T](rng, 3+rng.IntN(12)),
			plant[T](reals(sequence(5+rng.IntN(15), func(int) float64 { return 2*rng.Float64() - 1 }))),
			withNoise(rng, plant[T](onGrid[T](rng, 3, 4)), 1e-9),
		}[seed%3]
		distinct, logScales := len(p), testkit.LogScales(p, 0)
		for tol := 1e-16; tol < 1; tol *= 7 {
			r := find(p, tol, Literal)
			var found []root
			for i, z := range r.Values {
				found = append(found, root{Z: z, M: r.Multiplicities[i]})
			}
			distance := testkit.Misfit(p, testkit.Product(factors[complex128](found)...), logScales)
			if len(r.Values) > distinct || !(distance <= tol+1e-13) || !(math.Abs(r.Distance-distance) <= 1e-6*distance+1e-28) {
				t.Fatalf("seed %d at %g: %d roots after %d, at %g but reported at %g", seed, tol, len(r.Values), distinct, distance, r.Distance)
			}
			distinct = len(r.Values)
		}
	}
}

func TestDegreeIsMonotoneAndWithinTheTolerance(t *testing.T) {
	eachType(t, testMonotone[float64], testMonotone[complex128])
}

func testNoisyStructures[T scalar.Number](t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		roots, level := onGrid[T](rng, 1+rng.IntN(3), 4), math.Pow(10, -9-4*rng.Float64())
		p := withNoise(rng, plant[T](roots), level)
		r := find(p, 5*level, Literal)
		expectStructure[T](t, seed, r, len(p)-1, roots, 5*level*r.Condition)
		expectStructure[T](t, seed, find(p, 0, Automatic), len(p)-1, roots, 5*level*r.Condition)

		// A tolerance just above a fit's own distance finds it again.
		expectStructure[T](t, seed, find(p, 1.0001*r.Distance, Literal), len(p)-1, roots, 5*level*r.Condition)
	}
}

func TestNoisyStructuresWithinTheirCondition(t *testing.T) {
	eachType(t, testNoisyStructures[float64], testNoisyStructures[complex128])
}

// Each root's condition is the norm of its response to a unit change in each coefficient.
func TestConditionsAgainstDifferences(t *testing.T) {
	roots := []root{{Z: -0.7, M: 3}, {Z: 1 + 0.5i, M: 2}, {Z: 1.2, M: 1}, {Z: 1.3, M: 4}, {Z: 1.1 + 0.4i, M: 1}}
	p := plant[float64](roots)
	const change = 1e-12
	r, responses := find(p, 10*change, Literal), make([]float64, 7)
	for j, logScale := range testkit.LogScales(p, 0) {
		q := slices.Clone(p)
		q[j] += change * math.Exp2(logScale)
		for i, z := range find(q, 10*change, Literal).Values {
			responses[i] = math.Hypot(responses[i], cmplx.Abs(z/r.Values[i]-1)/change)
		}
	}
	for i, want := range responses {
		if !(math.Abs(r.Conditions[i]/want-1) < 0.01) {
			t.Errorf("%v has the condition %g, and moves by %g", r.Values[i], r.Conditions[i], want)
		}
	}
}

// Far from the data, Gauss-Newton converges only linearly.
func TestDistantFitIsALocalMinimum(t *testing.T) {
	for seed := range 20 {
		rng := testkit.Rand(seed)
		p := withNoise(rng, plant[float64](reals([]float64{1}, 4)), 0.3)
		r, logScales := find(p, 0.9, Literal), testkit.LogScales(p, 0)
		for _, change := range []float64{-3e-3, -1e-3, 1e-3, 3e-3} {
			moved := []root{{Z: r.Values[0] * complex(1+change, 0), M: 4}}
			if d := testkit.Misfit(p, testkit.Product(factors[float64](moved)...), logScales); len(r.Values) != 1 || d < r.Distance*(1-1e-6) {
				t.Errorf("seed %d: %v is at %g, and %v at %g", seed, r.Values, r.Distance, moved, d)
			}
		}
	}
}

func TestOverlappingClusters(t *testing.T) {
	for _, roots := range [][]root{
		reals([]float64{0.999, 1, -0.5}, 20, 20, 5),
		reals([]float64{0.9, 1, 1.1}, 18, 10, 16),
		reals(sequence(4, func(j int) float64 { return 0.1 * float64(j+1) }), 40, 30, 20, 10),
	} {
		expectStructure[float64](t, roots, find(plant[float64](roots), 1e-12, Judged), basis.Degree[float64](roots), roots, 1e-9)
	}
	roots := reals([]float64{0.5, 0.52}, 8, 8)
	for _, simple := range []int{40, 300} {
		p := testkit.Multiply(plant[float64](roots), testkit.Gaussian[float64](testkit.Rand(1), simple+1))
		expectStructure[float64](t, simple, find(p, 1e-12, Literal), simple+16, roots, 1e-9)
	}
	// Twenty clusters that form one ring.
	ring, once := make([]root, 20), make([][]complex128, 20)
	for j := range ring {
		ring[j] = root{Z: cmplx.Rect(1+0.05*float64(j%3), 0.3*float64(j)), M: 24}
		once[j] = []complex128{-ring[j].Z, 1}
	}
	p := testkit.Rounded(slices.Repeat([][]complex128{testkit.Rounded(once...)}, 24)...)
	expectStructure[complex128](t, "ring", find(p, 1e-12, Judged), 480, ring, 1e-9)
}

func TestManyMultipleRoots(t *testing.T) {
	u := testkit.Gaussian[float64](testkit.Rand(1), 121)
	r := find(testkit.Multiply(u, u), 1e-12, Judged)
	if !slices.Equal(r.Multiplicities, slices.Repeat([]int{2}, 120)) || !r.Clear || r.Distance > 1e-14 {
		t.Errorf("got %+v", r)
	}
}

func TestTrueMultipleRootBesideIllConditionedOnes(t *testing.T) {
	roots := reals(sequence(25, func(j int) float64 { return 0.1 * float64(j+1) }))
	roots = append(roots, root{Z: -3.1, M: 3}, root{Z: -1 + 2i, M: 2})
	p := plant[float64](roots)
	r := find(p, 1e-12, Judged)
	expectStructure[float64](t, "judged", r, len(p)-1, roots[25:], 1e-12)
	expectStructure[float64](t, "auto", find(p, 0, Automatic), len(p)-1, roots[25:], 1e-12)
	if taken := find(p, 1e-12, Literal); r.Clear || taken.Clear || r.Declined != len(p)-1-len(taken.Values) {
		t.Errorf("the verdicts are %+v and %+v, for %v", r.Verdict, taken.Verdict, taken.Multiplicities)
	}
}

// pollCounter measures work, since a Space polls after each million operations.
type pollCounter int

func (c *pollCounter) Poll() error { *c++; return nil }

func TestWorkAndMemory(t *testing.T) {
	gaussian := testkit.Gaussian[float64](testkit.Rand(1), 1001)
	cosines := func(n int, step float64) []float64 {
		return plant[float64](reals(sequence(n, func(j int) float64 { return math.Cos(step * float64(j)) })))
	}
	// One of these takes from 18 to 70 polls, as its last bits fall, so they are held to their mean.
	var crowded [][]float64
	for i := range 8 {
		crowded = append(crowded, cosines(80, 0.039+1e-6*float64(i)))
	}
	for _, c := range []struct {
		name        string
		ps          [][]float64
		polls, room int // the latter in bytes for each coefficient
	}{
		{"separated", [][]float64{gaussian}, 250, 300},
		{"one triple root", [][]float64{testkit.Multiply(gaussian, plant[float64](reals([]float64{0.9}, 3)))}, 600, 1500},
		{"crowded", crowded, 42, 1e4},
		{"long and crowded", [][]float64{cosines(300, 0.0104)}, 600, 1e4},
	} {
		var polls pollCounter
		var f Finder[float64]
		for _, p := range c.ps {
			ws := testkit.Space()
			ws.Start(int64(c.room*len(p)), &polls)
			f.Find(ws, problem.Input[float64]{Polys: [][]float64{p}}, 1e-12, Judged)
		}
		polls /= pollCounter(len(c.ps))
		if t.Log(c.name, polls); int(polls) > c.polls || len(c.ps[0]) > 1000 && (f.ofWhole.out != nil || f.ofLinked.out != nil) {
			t.Errorf("%s: %d million operations", c.name, polls)
		}
	}
}

func TestNoAllocation(t *testing.T) {
	var f Finder[float64]
	ws := testkit.Space()
	for _, p := range [][]float64{testkit.Gaussian[float64](testkit.Rand(1), 41), plant[float64](reals([]float64{0.1, 2}, 3, 2))} {
		in := problem.Input[float64]{Polys: [][]float64{p}}
		if n := testing.AllocsPerRun(3, func() { ws.Start(1<<20, nil); f.Find(ws, in, 1e-12, Judged) }); n != 0 {
			t.Errorf("degree %d: %v allocations", len(p)-1, n)
		}
	}
}

func testExpand[T scalar.Number](t *testing.T) {
	rng := testkit.Rand(1)
	circle := make([]root, 100) // in the order that cancels most
	for j := range circle {
		circle[j] = root{Z: cmplx.Rect(1, 2*math.Pi/float64(100*basis.Copies[T](1i))*(float64(j)+0.5)), M: 1}
	}
	cases := [][]root{circle, {{Z: 1e-200 + 1e-200i, M: 1}, {Z: 3, M: 2}}, {{Z: 1e200i, M: 1}, {Z: 1e-50, M: 1}}, reals([]float64{1e4}, 100)}
	for range 10 {
		cases = append(cases, onGrid[T](rng, 1+rng.IntN(12), 5))
	}
	for i, roots := range cases {
		g := basis.Expand[T](testkit.Space(), basis.Power, roots, 0, 800)
		exact := testkit.Product(factors[T](roots)...)
		if e := testkit.Misfit(g.Hi, exact, testkit.LogScales(g.Hi, 0)); !(e < scalar.Eps) {
			t.Errorf("case %d is off by %g", i, e)
		}
	}
}

func TestExpandAgainstExactArithmetic(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) { eachType(t, testExpand[float64], testExpand[complex128]) })
}

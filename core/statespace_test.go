package core

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func randomModel[T Number](rng *rand.Rand, states, outputs int) (m StateSpace[T]) {
	for range states {
		m.A = append(m.A, testkit.Gaussian[T](rng, states))
	}
	for range outputs {
		m.C = append(m.C, testkit.Gaussian[T](rng, states))
	}
	m.B, m.D = testkit.Gaussian[T](rng, states), make([]T, outputs)
	return m
}

// reflected returns the model in the coordinates of a random reflection, with their rounding.
func reflected[T Number](rng *rand.Rand, m StateSpace[T]) StateSpace[T] {
	v := testkit.Gaussian[float64](rng, len(m.B))
	apply := func(x []T) (y []T) {
		var along T
		for j, c := range x {
			along += scalar.Scale(c, v[j])
		}
		for j, c := range x {
			y = append(y, c-scalar.Scale(along, 2*v[j]/math.Pow(testkit.Norm(v), 2)))
		}
		return y
	}
	transposed := func(a [][]T) [][]T {
		b := make([][]T, len(a))
		for _, row := range a {
			for j, c := range apply(row) {
				b[j] = append(b[j], c)
			}
		}
		return b
	}
	r := StateSpace[T]{A: transposed(transposed(m.A)), B: apply(m.B), D: m.D}
	for _, row := range m.C {
		r.C = append(r.C, apply(row))
	}
	return r
}

// responseBySolve returns C·(xI - A)⁻¹·B + D for one output, by gonum's LU.
func responseBySolve[T Number](t *testing.T, m StateSpace[T], output int, x complex128) complex128 {
	n := len(m.B)
	system, right := mat.NewDense(2*n, 2*n, nil), mat.NewVecDense(2*n, nil)
	for i, row := range m.A {
		for j, c := range row {
			z := -scalar.Complex(c)
			if i == j {
				z += x
			}
			system.Slice(2*i, 2*i+2, 2*j, 2*j+2).(*mat.Dense).Copy(mat.NewDense(2, 2, []float64{real(z), -imag(z), imag(z), real(z)}))
		}
		right.RawVector().Data[2*i], right.RawVector().Data[2*i+1] = scalar.Parts(m.B[i])
	}
	if err := right.SolveVec(system, right); err != nil {
		t.Fatal(err)
	}
	sum := scalar.Complex(m.D[output])
	for j, c := range m.C[output] {
		sum += scalar.Complex(c) * complex(right.AtVec(2*j), right.AtVec(2*j+1))
	}
	return sum
}

func (m ZPK) at(x complex128) complex128 {
	for _, z := range m.Zeros {
		m.Gain *= x - z
	}
	for _, p := range m.Poles {
		m.Gain /= x - p
	}
	return m.Gain
}

func testHiddenModes[T Number](t *testing.T) {
	for seed := range 40 {
		rng := testkit.Rand(seed)
		order, hidden, outputs := 1+rng.IntN(12), rng.IntN(5), 1+rng.IntN(3)
		m := randomModel[T](rng, order+hidden, outputs)
		for i := order; i < order+hidden; i++ { // the input does not reach these
			clear(m.A[i][:order])
			m.B[i] = 0
		}
		if seed%2 == 0 {
			m.D = testkit.Gaussian[T](rng, outputs)
		}
		for _, m := range []StateSpace[T]{m, reflected(rng, m)} {
			polys, single := must(CancelStateSpace(m, &Options{Time: Continuous})), StateSpace[T]{m.A, m.B, m.C[:1], m.D[:1]}
			roots, expansion := must(StateSpaceRoots(single, nil)), must(PartialFractionsStateSpace(single, nil))
			if den := polys[outputs]; len(den) != order+1 || den[order] != 1 || len(roots.Poles) != order {
				t.Fatalf("seed %d: orders %d and %d for %d", seed, len(den)-1, len(roots.Poles), order)
			}
			x := complex(rng.NormFloat64(), rng.NormFloat64())
			for i := range outputs {
				found := []complex128{valueAt(polys[i], x) / valueAt(polys[outputs], x), roots.at(x), expansion.At(x)}
				if i > 0 {
					found = found[:1]
				}
				for form, got := range found {
					if want := responseBySolve(t, m, i, x); !(cmplx.Abs(got-want) < 1e-10*cmplx.Abs(want)) {
						t.Errorf("seed %d, output %d, form %d: %v for %v", seed, i, form, got, want)
					}
				}
			}
		}
	}
}

func TestHiddenModesGoAndTheResponseStays(t *testing.T) {
	eachType(t, testHiddenModes[float64], testHiddenModes[complex128])
}

// The Faddeev-LeVerrier recursion gives det(sI - A) and C·adj(sI - A)·B in rational arithmetic.
func testExactTransfer[T Number](t *testing.T) {
	lift := func(x T) gaussian {
		re, im := scalar.Parts(x)
		return gaussian{new(big.Rat).SetFloat64(re), new(big.Rat).SetFloat64(im)}
	}
	for seed := range 20 {
		rng := testkit.Rand(seed)
		n := 1 + rng.IntN(5)
		m := randomModel[T](rng, n, 1)
		m.D = testkit.Gaussian[T](rng, 1)
		for _, row := range slices.Concat(m.A, m.C, [][]T{m.B, m.D}) {
			for j := range row {
				row[j] = scalar.Ldexp(row[j], rng.IntN(80)-20*(seed%5))
			}
		}
		num, den, adjugate := make(exactPoly, n+1), make(exactPoly, n+1), slices.Repeat([]gaussian{whole(0)}, n*n)
		num[n], den[n] = lift(m.D[0]), whole(1)
		for k := n - 1; k >= 0; k-- {
			num[k], den[k] = whole(0), whole(0)
			product := slices.Repeat([]gaussian{whole(0)}, n*n)
			for at := range adjugate {
				if i, j := at/n, at%n; i == j {
					adjugate[at] = adjugate[at].add(den[k+1])
				}
				num[k] = num[k].add(lift(m.C[0][at/n]).mul(adjugate[at]).mul(lift(m.B[at%n])))
				for i := range n {
					product[i*n+at%n] = product[i*n+at%n].add(lift(m.A[i][at/n]).mul(adjugate[at]))
				}
			}
			for i := range n {
				den[k] = den[k].add(product[i*n+i].div(whole(k - n)))
			}
			num[k], adjugate = num[k].add(den[k].mul(num[n])), product
		}
		got := must(CancelStateSpace(m, &Options{Exactness: AsExact}))
		if !slices.Equal(got[0], nearestDoubles[T](num)) || !slices.Equal(got[1], nearestDoubles[T](den)) {
			t.Errorf("seed %d: %v for %v over %v", seed, got, nearestDoubles[T](num), nearestDoubles[T](den))
		}
	}
}

func TestATransferFunctionIsCorrectlyRounded(t *testing.T) {
	eachType(t, testExactTransfer[float64], testExactTransfer[complex128])
}

func diagonal(poles, residues []float64) (m StateSpace[float64]) {
	for i, pole := range poles {
		m.A, m.B = append(m.A, make([]float64, len(poles))), append(m.B, 1)
		m.A[i][i] = pole
	}
	m.C, m.D = [][]float64{residues}, []float64{0}
	return m
}

func companion(num, den []float64) (m StateSpace[float64]) {
	n := len(den) - 1
	m = diagonal(make([]float64, n), append(slices.Clone(num), make([]float64, n-len(num))...))
	for i := range n - 1 {
		m.A[i][i+1], m.B[i] = 1, 0
	}
	for j := range n {
		m.A[n-1][j] = -den[j]
	}
	return m
}

func TestWhatAModelKeepsAndLoses(t *testing.T) {
	rng := testkit.Rand(0)
	shared, chain := []float64{-2.1, -2.3, -2.5}, []float64{-1.1, -0.7, -2.3, -3.1, -0.2}
	for name, c := range map[string]struct {
		m            StateSpace[float64]
		opts         *Options
		zeros, poles int
	}{
		"twin modes":                {diagonal([]float64{-0.1, -0.1, -0.3}, []float64{1, 2, 3}), nil, 1, 2},
		"twin modes that cancel":    {diagonal([]float64{-0.1, -0.1}, []float64{0.3, -0.3}), nil, 0, 0},
		"a multiple of a prime":     {diagonal([]float64{0x3243f6a8 << 32, -0x885a309d}, []float64{1, 1}), &Options{Exactness: AsExact}, 1, 2},
		"no states":                 {StateSpace[float64]{C: [][]float64{nil}, D: []float64{0.5}}, nil, 0, 0},
		"a weak mode":               {diagonal([]float64{-1.1, -2.3}, []float64{1, 1e-8}), nil, 1, 2},
		"a weak mode, sampled fast": {diagonal([]float64{0.9999, 0.9998, 0.9995}, []float64{1, 1e-7, 1}), &Options{Time: Sampled}, 2, 3},
		"a mode below rounding":     {diagonal([]float64{-1.1, -2.3}, []float64{1, 1e-17}), nil, 0, 1},
		"the same, but exact":       {diagonal([]float64{-1.1, -2.3}, []float64{1, 1e-17}), &Options{Exactness: AsExact}, 1, 2},
		"a noisy mode":              {diagonal([]float64{-1.1, -2.3, -7.7}, []float64{1, 1e-7, 2}), &Options{AutoTol: true}, 1, 2},
		"a hidden integrator":       {reflected(rng, diagonal([]float64{0, -1.1, -2.3}, []float64{0, 1, 2})), nil, 1, 2},
		"one of two integrators":    {reflected(rng, companion([]float64{0, 1}, []float64{0, 0, 1.3, 1})), nil, 0, 2},
		"one of a triple pole":      {reflected(rng, companion([]float64{0.7, 1}, testkit.WithRoots(-0.7, -0.7, -0.7))), nil, 0, 2},
		"phantom zeros":             {reflected(rng, companion([]float64{1}, testkit.WithRoots(chain...))), nil, 0, 5},
		"a far zero":                {companion([]float64{1, 1e-7}, testkit.WithRoots(chain...)), nil, 1, 5},
		"ill-conditioned roots":     {companion(testkit.WithRoots(shared...), testkit.WithRoots(append(shared, -2.2, -2.4, -2.6, -2.7)...)), nil, 0, 4},
	} {
		roots, polys := must(StateSpaceRoots(c.m, c.opts)), must(CancelStateSpace(c.m, c.opts))
		if len(roots.Zeros) != c.zeros || len(roots.Poles) != c.poles || len(polys[0]) != c.zeros+1 || len(polys[1]) != c.poles+1 {
			t.Errorf("%s: %v, and %v", name, roots, polys)
		}
		if x := 0.3 + 0.4i; c.poles > 0 && !(cmplx.Abs(roots.at(x)/responseBySolve(t, c.m, 0, x)-1) < 1e-6) {
			t.Errorf("%s: the response is %v", name, roots.at(x))
		}
	}
	if polys := must(CancelStateSpace(diagonal([]float64{-1.1, -2.3}, []float64{1, 1e-4}), &Options{Tol: 1e-3})); len(polys[1]) != 2 {
		t.Errorf("a literal tolerance leaves %v", polys)
	}
}

// A move of the entries can be small by chance, and then the channel keeps its tiny response.
func TestAChannelOfMereRoundingIsZero(t *testing.T) {
	m, zero := diagonal([]float64{-1.1, -2.3, -0.4}, []float64{0, 1, 2}), 0
	m.B = []float64{1, 0, 0}
	for seed := range 100 {
		if polys := must(CancelStateSpace(reflected(testkit.Rand(seed), m), nil)); isZero(polys[0]) && len(polys[1]) == 1 {
			zero++
		}
	}
	m.C[0][0] = 1e-11
	if polys := must(CancelStateSpace(reflected(testkit.Rand(0), m), nil)); zero < 85 || isZero(polys[0]) {
		t.Errorf("%d of 100 are zero, and a weak channel is %v", zero, polys)
	}
}

// To cancel the pole against one of the two zeros would leave the other at 1e-6, and not at 0.
func TestHalfAScatteredZeroIsNotCancelled(t *testing.T) {
	for seed := range 50 {
		m := reflected(testkit.Rand(seed), companion(testkit.WithRoots(0, 0, -5e-4, -0.11), testkit.WithRoots(0, -7.5, -0.75, -0.21, -0.13, 0.3)))
		if x := 1e-3i; !(cmplx.Abs(must(StateSpaceRoots(m, nil)).at(x)/responseBySolve(t, m, 0, x)-1) < 1e-5) {
			t.Errorf("seed %d: %v", seed, must(StateSpaceRoots(m, nil)))
		}
	}
}

func TestAModelsRepeatedPoleIsWholeAndItsCloseModesApart(t *testing.T) {
	e := must(PartialFractionsStateSpace(companion([]float64{0.3, 1}, testkit.WithRoots(-0.1, -0.1, -0.1)), nil))
	if len(e.Poles) != 1 || testkit.Gap(e.Residues[0], []complex128{0, 1, 0.2}) > 1e-14 {
		t.Errorf("a triple pole gives %+v", e)
	}
	e = must(PartialFractionsStateSpace(diagonal([]float64{-1 - 1e-9, -1}, []float64{3, 5}), nil))
	if !slices.Equal(e.Poles, []complex128{-1 - 1e-9, -1}) || !slices.Equal(slices.Concat(e.Residues...), []complex128{3, 5}) {
		t.Errorf("two modes give %+v", e)
	}
}

func TestBadModels(t *testing.T) {
	stopped, stop := context.WithCancel(context.Background())
	defer stop()
	for _, c := range []struct {
		change func(*StateSpace[float64], *Options)
		kind   error
		says   string
	}{
		{func(m *StateSpace[float64], _ *Options) { m.A[1] = m.A[1][:2] }, ErrShape, "A[1] has 2 entries, and the model has 3 states"},
		{func(m *StateSpace[float64], _ *Options) { m.B = nil }, ErrShape, "B has 0 entries"},
		{func(m *StateSpace[float64], _ *Options) { m.D = m.B }, ErrShape, "1 outputs"},
		{func(m *StateSpace[float64], _ *Options) { m.C = nil }, ErrEmpty, "no outputs"},
		{func(m *StateSpace[float64], _ *Options) { m.C[0][2] = math.NaN() }, ErrNotFinite, "C[0][2] is NaN"},
		{func(m *StateSpace[float64], _ *Options) { m.A = make([][]float64, MaxStates+1) }, ErrTooLarge, "501 states"},
		{func(m *StateSpace[float64], o *Options) { m.A[0][0], m.A[1][1], o.Exactness = 1e300, 1e300, AsExact }, ErrRange, "range"},
		{func(_ *StateSpace[float64], o *Options) { o.Basis = Chebyshev }, ErrOption, "power basis"},
		{func(m *StateSpace[float64], o *Options) {
			*m, o.MemoryLimit = randomModel[float64](testkit.Rand(0), 100, 1), 1e5
		}, ErrMemory, "memory"},
		{func(m *StateSpace[float64], o *Options) {
			*m, o.Context, o.Progress = randomModel[float64](testkit.Rand(0), MaxStates, 1), stopped, func(int, int) { stop() }
		}, context.Canceled, ""},
	} {
		m, opts := randomModel[float64](testkit.Rand(0), 3, 1), new(Options)
		c.change(&m, opts)
		if _, err := CancelStateSpace(m, opts); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%v in place of %q", err, c.says)
		}
	}
}

func testWildModels[T Number](t *testing.T) {
	values := []float64{0, 0, 0, 1, -1, 0.1, 2, 1e-17, -1e17, 1e-300, 5e-324, math.MaxFloat64}
	for seed := range 600 {
		rng := testkit.Rand(seed)
		m, opts := randomModel[T](rng, rng.IntN(5), 1), &Options{Time: Time(seed % 3), Single: seed%7 == 0}
		for _, row := range slices.Concat(m.A, m.C, [][]T{m.B, m.D}) {
			for j := range scalar.Doubles(row) {
				scalar.Doubles(row)[j] = values[rng.IntN(6+seed%7)]
			}
		}
		polys, err1 := CancelStateSpace(m, opts)
		roots, err2 := StateSpaceRoots(m, opts)
		_, err3 := PartialFractionsStateSpace(m, opts)
		for _, err := range []error{err1, err2, err3} {
			if err != nil && !errors.Is(err, ErrRange) {
				t.Fatalf("seed %d, %v: %v", seed, m, err)
			}
		}
		if at, _ := firstNotFinite(slices.Concat(toComplex(slices.Concat(polys...)), roots.Zeros, roots.Poles, []complex128{roots.Gain})); at >= 0 {
			t.Fatalf("seed %d, %v: %v and %v", seed, m, polys, roots)
		}
	}
}

func TestWildModelsGetNumbersOrARangeError(t *testing.T) {
	eachType(t, testWildModels[float64], testWildModels[complex128])
}

func valueAt[T Number](f []T, x complex128) complex128 { return (&Expansion[T]{Polynomial: f}).At(x) }

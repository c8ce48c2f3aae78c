package problem_test

import (
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func testScaleAndUnscale[T scalar.Number](t *testing.T) {
	for seed := range 60 {
		rng, ws := testkit.Rand(seed), testkit.DirtySpace()
		norm, k, tilt := problem.Norm(seed%3), 1+rng.IntN(20), rng.IntN(9)-4
		factors := [][]T{testkit.Gaussian[T](rng, k+1), testkit.Gaussian[T](rng, 1+rng.IntN(25)), testkit.Gaussian[T](rng, 1+rng.IntN(25))}
		factors[0][k] = 1
		in := problem.Input[T]{Norm: norm}
		for i, f := range factors {
			if poly.Tilt(f, f, -tilt*k+i*rng.IntN(40), tilt); i > 0 {
				in.Polys = append(in.Polys, testkit.Rounded(factors[0], f))
			}
		}
		s := problem.Scale(ws, in)
		x := poly.NewSet[T](&ws.Keep, s.Layout(&ws.Keep, k))
		poly.Tilt(x.At(0), factors[0], 0, s.Tilt)
		for i, m := range s.Members {
			poly.Tilt(x.At(i+1), factors[m.Index+1], m.Shift, s.Tilt)
			for j, logScale := range testkit.LogScales(in.Polys[m.Index], int(norm)) {
				at, e := s.F.Offsets[i]+j, s.Tilt*j+m.Shift
				if s.F.Data[at] != scalar.Ldexp(in.Polys[m.Index][j], e) || !(math.Abs(math.Log2(s.Weight[at])+float64(e+s.Gain)+logScale) < 1e-12) {
					t.Fatalf("seed %d: coefficient %d of member %d is %v, with the weight %g", seed, j, i, s.F.Data[at], s.Weight[at])
				}
			}
		}
		s.Unscale(ws, x, 0, 0)
		if !slices.Equal(x.Data, slices.Concat(factors[0], factors[s.Members[0].Index+1], factors[s.Members[1].Index+1])) {
			t.Errorf("seed %d: the factors did not come back", seed)
		}

		in.Polys = in.Polys[:1]
		twice := problem.Scale(ws, in)
		in.Alone = true
		if once := problem.Scale(ws, in); !slices.Equal(once.Weight, twice.Weight[:twice.F.Len(0)]) || once.Unit != twice.Unit {
			t.Errorf("seed %d: a lone polynomial has other weights than a doubled one", seed)
		}
	}
}

func TestScaleAndUnscale(t *testing.T) {
	testkit.EachKernelSet(t, func(t *testing.T) {
		testScaleAndUnscale[float64](t)
		testScaleAndUnscale[complex128](t)
	})
}

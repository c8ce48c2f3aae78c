package problem

import (
	"math"
	"slices"
	"testing"

	"uvgcd/core/internal/scalar"
	"uvgcd/core/internal/testkit"
)

func TestUnitIgnoresAFewHeavyWeights(t *testing.T) {
	p, q, ones := []float64{2, 3, 1}, []float64{7, 5, 1, 1}, []float64{1, 1, 1, 1}
	for name, c := range map[string]struct {
		in    Input[float64]
		heavy int
	}{
		"level":        {Input[float64]{Polys: [][]float64{p, q}, Norm: Absolute}, 0},
		"one weight":   {Input[float64]{Polys: [][]float64{p, q}, Weights: [][]float64{{1, 1, 1e14}, ones}}, 1},
		"mild weight":  {Input[float64]{Polys: [][]float64{p, q}, Weights: [][]float64{{1, 1, 20}, ones}}, 0},
		"heavy weight": {Input[float64]{Polys: [][]float64{p, q}, Weights: [][]float64{{1, 1, 200}, ones}}, 1},
		"a pin":        {Input[float64]{Polys: [][]float64{p, q}, Weights: [][]float64{{1, 1, math.Inf(1)}, ones}}, 1},
		"one gain":     {Input[float64]{Polys: [][]float64{p, {7e9, 5e9, 1e9, 1e9}}, Norm: Absolute}, 4},
	} {
		s, heavy := Scale(testkit.Space(), c.in), 0
		for j := range s.Weight {
			if s.IsHeavy(j) {
				heavy++
			}
		}
		if unit := s.CallerDistance(s.Unit); unit < 3.7 || unit > 5.5 || heavy != c.heavy || s.Heavy != (heavy > 0) {
			t.Errorf("%s: the unit is %g, with %d heavy rows", name, unit, heavy)
		}
	}
}

func TestAHeavyRowKeepsItsFloorToItself(t *testing.T) {
	s := Scale(testkit.Space(), Input[float64]{Polys: [][]float64{{1, 1, 1}, {1, 2, 1}}, Weights: [][]float64{{1, 1, 1e14}, {1, 1, 1}}})
	rounding, residual := slices.Clone(s.Envelope), make([]float64, 6)
	for j := range rounding {
		rounding[j] *= scalar.Eps
	}
	if floor := s.CallerDistance(s.Floor(rounding)); floor < 1e-14 || floor > 1e-13 {
		t.Errorf("the pool's floor is %g", floor)
	}
	heavy := slices.Index(s.Weight, slices.Max(s.Weight))
	residual[heavy], residual[0] = 4*rounding[heavy], 1e-9*s.Envelope[0]
	if excess := s.CallerDistance(s.Excess(residual, rounding)); math.Abs(excess/1e-9-1) > 1e-6 {
		t.Errorf("beside a heavy row's rounding, the excess is %g", excess)
	}
	residual[heavy] = 16 * rounding[heavy]
	if excess := s.CallerDistance(s.Excess(residual, rounding)); excess < 0.1 {
		t.Errorf("beyond a heavy row's rounding, the excess is only %g", excess)
	}
}

func TestTheFloorIsCapped(t *testing.T) {
	s := Scale(testkit.Space(), Input[float64]{Polys: [][]float64{{1, 1}, {1, 2}}})
	if floor := s.Floor(slices.Repeat([]float64{1e-3}, 4)); floor != 1e-6 {
		t.Errorf("the floor is %g, and the manual says at most 1e-6", floor)
	}
}

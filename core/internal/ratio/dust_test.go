package ratio

import (
	"slices"
	"testing"

	"uvgcd/core/internal/testkit"
)

func TestRemoveDust(t *testing.T) {
	type f = []float64
	const ulp = 0x1p-52
	for _, c := range []struct {
		name        string
		num, den    f
		single      bool
		top, bottom int
	}{
		{"a motor from ss2tf", f{1e7, -5.5e-11, 2.3e-13}, f{0, 1e4, 1e3, 1}, false, 2, 0},
		{"a zero at 3e10 times the pole", f{1, 3.3e-11}, f{2, 2}, false, 1, 0},
		{"a zero at 3e9 times the pole", f{1, 3.3e-10}, f{2, 2}, false, 0, 0},
		{"dust in single precision", f{1, 3e-7}, f{2, 2}, true, 1, 0},
		{"a true zero in single precision", f{1, 1e-5}, f{2, 2}, true, 0, 0},
		{"a fast system", f{1, 1e-12}, f{1, 1e-9}, false, 0, 0},
		{"many fairly far zeros", testkit.Multiply(slices.Repeat([]f{{1, 1e-3}}, 8)...), f{2, 2}, false, 0, 0},
		{"a leaky integrator", f{100, 1}, f{1e-9, 1}, false, 0, 0},
		{"a notch over slow poles", f{1, 0, 1}, f{1e-12, 2e-6, 1}, false, 0, 0},
		{"an integrator that is dust itself", f{1, 1}, f{1e-17, 1}, false, 0, 0},
		{"a double integrator", f{1, 4e-16}, f{0, 0, 1}, false, 1, 0},
		{"a capacitor with its resistance", f{1, 1e-12}, f{0, 1}, false, 0, 0},
		{"a series resonator", f{1, 1e-17, 1e-18}, f{0, 1e-9}, false, 0, 0},
		{"a polynomial", f{1, 1e-30}, f{1}, false, 0, 0},

		{"low gain from ss2tf", f{0x1p-24, 8 * ulp, -4 * ulp}, f{6, 7, 4, 1}, false, 2, 0},
		{"low gain, off the grid", f{0x1p-24, 8.1 * ulp, -4.1 * ulp}, f{6, 7, 4, 1}, false, 0, 0},
		{"a gain so low that all is a few bits", f{4096 * ulp, 8 * ulp, -4 * ulp}, f{6, 7, 4, 1}, false, 0, 0},
		{"low gain in single precision", f{0x1p-10, 0x1p-21}, f{6, 4, 1}, true, 1, 0},

		{"a hidden integrator", f{3e-15, 2, 1}, f{-1e-16, 6, 5, 1}, false, 0, 1},
		{"two, with one exact", f{1e-30, 3e-15, 2, 1}, f{0, -1e-16, 6, 5, 1}, false, 0, 2},
		{"one hidden and one not", f{3e-15, 2}, f{1e-16, 1e-15, 5, 1}, false, 0, 1},
		{"nothing but integrators", f{2e-16, 1, 2e-16}, f{1e-17, -1e-16, 3e-16, 1}, false, 1, 1},
		{"in one polynomial only", f{2, 1}, f{1e-16, 5, 1}, false, 0, 0},
		{"a parasitic pole", f{1, 1}, f{2, 1, 1e-12}, false, 0, 0},
		{"dust beside a slow root", f{0, 1}, testkit.Multiply(f{3e-12, 1}, f{1e-3, 1}, f{1, 1}), false, 0, 1},
		{"a true root beside a slower one", f{0, 1}, testkit.Multiply(f{3e-12, 1}, f{1e-4, 1}, f{1, 1}), false, 0, 0},
	} {
		num, den := withoutDust(c.num, c.den, c.single)
		if !slices.Equal(num, c.num[c.bottom:len(c.num)-c.top]) || !slices.Equal(den, c.den[c.bottom:]) {
			t.Errorf("%s: got %v / %v", c.name, num, den)
		}
	}
}

func TestASampledSystemKeepsItsValueNearOne(t *testing.T) {
	den := testkit.Multiply(slices.Repeat([][]float64{{-0.99, 1}}, 6)...)
	want := []float64{0, 0.9702e-3, -1.97e-3, 1e-3}
	// Errors in the eigenvalues leave a multiple of (z - 1)^3 or so in every coefficient.
	num := testkit.Multiply([]float64{0, 1e-16, 2e-16}, []float64{-1, 3, -3, 1})
	for j, c := range want {
		num[j] += c
	}
	if got, _ := withoutDust(num, den, false); testkit.Gap(got, want) > 1e-18 || got[0] != 0 {
		t.Errorf("got %v", got)
	}
	// For a long numerator the remainder would be far off elsewhere.
	num = append(slices.Repeat([]float64{1}, 80), 1e-17)
	if got, _ := withoutDust(num, den, false); !slices.Equal(got, num[:80]) {
		t.Errorf("got %v", got)
	}
}

func withoutDust(num, den []float64, single bool) (newNum, newDen []float64) {
	pair := [][]float64{num, den}
	RemoveDust(testkit.Space(), pair, Unknown, single)
	return pair[0], pair[1]
}

package modular

import (
	"testing"

	"uvgcd/core/internal/testkit"
)

func TestRepeats(t *testing.T) {
	ws := testkit.Space()
	// The product has all 53 bits, so its derivative is no list of doubles.
	const odd = 1<<49 + 1
	p := testkit.Multiply([]float64{-1, 1}, []float64{-1, 1}, []float64{-1, 1}, []float64{1, 0, 0, 0, 0, 0, 0, 0, 5 * odd})
	if k := Repeats(ws, p); k != 2 {
		t.Errorf("a triple root repeats %d times", k)
	}
	if p[0] += 0x1p-52; Repeats(ws, p) != 0 {
		t.Error("a changed bit leaves a repeat")
	}
	if k := Repeats(ws, testkit.Multiply([]complex128{1i, 3}, []complex128{1i, 3}, []complex128{-1i, 3})); k != 1 {
		t.Errorf("a complex double root repeats %d times", k)
	}
}

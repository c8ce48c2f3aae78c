package qr_test

import (
	"fmt"
	"testing"
	"time"

	"uvgcd/core/internal/qr"
	"uvgcd/core/internal/testkit"
)

// repeating is a large matrix whose rows are windows on one vector.
type repeating struct {
	banded[float64]
	entries []float64
}

func (m *repeating) Fill(row int, band []float64, bandAt int, tail []float64, _ int) {
	from := m.entries[row*row%(len(m.entries)/2):]
	if lo, hi := m.Span(row); lo < hi {
		from = from[copy(band[lo-bandAt:hi-bandAt], from):]
	}
	copy(tail, from)
}

// BenchmarkQR reports the fastest time of each operation.
func BenchmarkQR(b *testing.B) {
	for _, shape := range []struct{ rows, band, reach, tail int }{
		{20, 0, 0, 20}, {22, 0, 0, 18}, {100, 0, 0, 100}, {600, 0, 0, 600}, {4000, 2000, 5, 10}, {4000, 2000, 65, 130},
	} {
		b.Run(fmt.Sprint(shape), func(b *testing.B) {
			ws, cols := testkit.Space(), shape.band+shape.tail
			m := &repeating{banded[float64]{band: shape.band, reach: shape.reach, height: 2}, testkit.Gaussian[float64](testkit.Rand(1), 20014)}
			var f qr.QR[float64]
			x, rhs, best := make([]float64, cols), make([]float64, shape.rows), map[string]time.Duration{}
			timed := func(name string, operation func()) {
				start := time.Now()
				operation()
				if taken := time.Since(start); best[name] == 0 || taken < best[name] {
					best[name] = taken
				}
			}
			for b.Loop() {
				ws.Start(1<<32, nil)
				copy(rhs, m.entries)
				timed("factor", func() { f.Factor(ws, &ws.Keep, m, shape.rows, cols, shape.band, nil) })
				timed("solve", func() { f.Solve(x, rhs) })
				timed("normal", func() { f.SolveNormal(x) })
				timed("inverse", func() { f.InverseNorms(x) })
			}
			for name, taken := range best {
				b.ReportMetric(float64(taken), name+"-ns")
			}
		})
	}
}

//go:build !purego

package kernel

import (
	"testing"
	"time"
)

// BenchmarkKernels reports each kernel's vector arithmetic in billions of lane
// operations a second, a multiply-add counting as one, beside the machine's peak.
// It takes the fastest million operations, since the machine's speed may vary.
// The sizes are those of a pair of degree 1000, and of degree 200 for Reflect.
func BenchmarkKernels(b *testing.B) {
	defer Use(Best())
	data := make([]float64, 1<<15)
	panel, reflectors := make([]float64, 32*1000), make([]Reflector[float64], 16)
	for k := range reflectors {
		reflectors[k] = Reflector[float64]{R: data[1000*k:][:1000], V: data[16000+32*k:][:32]}
	}
	for _, set := range Supported()[1:] {
		Use(set)
		run := func(name string, operations int, kernel func()) {
			b.Run(set.String()+"/"+name, func(b *testing.B) {
				calls, best := 1+1_000_000/operations, time.Hour
				for b.Loop() {
					start := time.Now()
					for range calls {
						kernel()
					}
					best = min(best, time.Since(start))
				}
				b.ReportMetric(float64(operations*calls)/best.Seconds()/1e9, "Gop/s")
			})
		}
		run("peak", 12*map[Set]int{AVX2: 4, AVX512: 8}[set]*1000, func() { peak(1000) })
		run("Convolve", 64*512, func() { Convolve(data[:64], data[64:576], data[1024:], 1) })
		run("ConvolveTwice", 8*64*512, func() { ConvolveTwice(data[:64], data[64:], data[128:640], data[1024:], 1) })
		run("Reflect", 2*32*152, func() { Reflect(data[:152], data[512:], 304, data[160:192], 1, 1) })
		run("ReflectEach", 2*16*32*1000, func() { ReflectEach(reflectors, panel, 1000) })
		run("Lattice", 6*1000, func() { Lattice(data[2:1002], data[1104:], 1104, data[8000:8004], 1) })
		run("Dot", 1000, func() { Dot(data[2:1002], data[1104:]) })
	}
}

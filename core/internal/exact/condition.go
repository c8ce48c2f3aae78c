package exact

import (
	"math"

	"uvgcd/core/internal/kernel"
	"uvgcd/core/internal/poly"
	"uvgcd/core/internal/problem"
	"uvgcd/core/internal/work"
)

// Condition bounds, to first order, the relative move of some of f's roots for each unit of
// distance, while the multiplicities stay. A root z of multiplicity m is a simple root of
// derivative m-1, so with s_j the change that a unit allows in coefficient j, the bound is
//
//	‖s_j·C(j, m-1)·z^(j-m+1)‖₂ / (m·|z|·|lead|·∏|z - z_k|^m_k).
//
// Roots at 0 never move, and are set aside.
func Condition(ws *Space, f Poly, norm problem.Norm, all, some []Root) float64 {
	f = f.Lowered(f.ZeroRoots())
	defer ws.Temp.Release(ws.Temp.Mark())
	logs, terms := f.logs(ws), work.Raw[float64](&ws.Temp, len(f.Re))
	scales, worst := logScales(ws, f, logs, norm), math.Inf(-1)
	byMultiplicity := map[int][]float64{}
	for i := range some {
		r := &some[i]
		if r.factor == nil || f.IsReal() && imag(r.Value) < 0 {
			continue
		}
		m, size, weights := r.Multiplicity, r.z.log2(), scales
		if m > 1 {
			if byMultiplicity[m] == nil {
				byMultiplicity[m] = timesBinomials(ws, scales, m-1)
			}
			weights = byMultiplicity[m]
		}
		below := size + logs[f.Degree()] + float64(m)*r.factor.nodes[r.node].slope.log2()
		for k := 0; k < len(all) && r.factor.f.Degree()*m < f.Degree(); k++ {
			if other := &all[k]; other.factor != nil && other.factor != r.factor {
				below += float64(other.Multiplicity) * r.z.sub(other.z).log2()
				ws.Tick(50)
			}
		}
		for j, w := range weights {
			terms[j] = w + float64(j)*size
		}
		worst = max(worst, logNorm(terms[:len(weights)])-below)
		ws.Tick(10 * len(terms))
	}
	return min(math.Exp2(worst), math.MaxFloat64)
}

// logScales returns log₂ of the change that a unit of distance allows in each numerator, in ws.Temp.
func logScales(ws *Space, f Poly, logs []float64, norm problem.Norm) []float64 {
	scales, terms := work.Clone(&ws.Temp, logs), work.Clone(&ws.Temp, logs)
	switch norm {
	case problem.Absolute:
		poly.Fill(scales, leading(f.den(), 0).log2())
	case problem.Relative:
		poly.Fill(scales, logNorm(terms))
	default:
		hull(ws, scales)
		for j, s := range scales {
			terms[j] -= s
		}
		gain := logNorm(terms)
		for j := range scales {
			scales[j] += gain
		}
	}
	return scales
}

// timesBinomials returns log₂(s_j·C(j, k)/(k+1)) from j = k on, in ws.Temp.
func timesBinomials(ws *Space, scales []float64, k int) []float64 {
	weights, binomial := work.Clone(&ws.Temp, scales[k:]), -math.Log2(float64(k+1))
	for j := range weights {
		weights[j] += binomial
		binomial += math.Log2(float64(j+k+1) / float64(j+1))
	}
	return weights
}

// logNorm returns log₂‖x‖₂ from the log₂|x_j|, which it overwrites.
func logNorm(logs []float64) float64 {
	peak := logs[0]
	for _, x := range logs {
		if x > peak {
			peak = x
		}
	}
	for j, x := range logs {
		logs[j] = (x - peak) * math.Ln2
		if logs[j] < -300 {
			logs[j] = -300
		}
	}
	kernel.Exp(logs, logs)
	return peak + math.Log(kernel.Squares(logs))*(math.Log2E/2)
}

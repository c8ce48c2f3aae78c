package core

import (
	"math/cmplx"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"uvgcd/core/internal/scalar"
)

type vector struct {
	name, operation string
	options         Options
	degree          int
	maxError        float64
	in, out         [][]complex128
}

func readVectors() (vectors []*vector) {
	number := func(s string) float64 { return must(strconv.ParseFloat(s, 64)) }
	var v *vector
	for line := range strings.Lines(string(must(os.ReadFile("../tests/vectors.txt")))) {
		words := strings.Fields(line)
		if len(words) == 0 || words[0] == "#" {
			continue
		}
		if words[0] == "case" {
			v = &vector{name: words[1], operation: words[2], degree: int(number(words[5])), maxError: number(words[6])}
			v.options.Norm = Norm(slices.Index([]string{"envelope", "relative", "absolute"}, words[4]))
			if v.options.AutoTol = words[3] == "auto"; !v.options.AutoTol {
				v.options.Tol = number(words[3])
			}
			vectors = append(vectors, v)
			continue
		}
		var numbers []complex128
		for _, word := range words[1:] {
			parts := strings.Split(word+",0", ",")
			numbers = append(numbers, complex(number(parts[0]), number(parts[1])))
		}
		switch words[0] {
		case "in":
			v.in = append(v.in, numbers)
		case "out":
			v.out = append(v.out, numbers)
		case "weights":
			v.options.Weights = append(v.options.Weights, narrow[float64](numbers))
		}
	}
	return vectors
}

func narrow[T Number](f []complex128) (g []T) {
	for _, c := range f {
		g = append(g, scalar.New[T](real(c), imag(c)))
	}
	return g
}

func solveVector[T Number](v *vector) [][]complex128 {
	var in [][]T
	for _, f := range v.in {
		in = append(in, narrow[T](f))
	}
	counts := func(ms []int) (out []complex128) {
		for _, m := range ms {
			out = append(out, complex(float64(m), 0))
		}
		return out
	}
	switch v.operation {
	case "gcd":
		if v.degree >= 0 {
			return [][]complex128{toComplex(must(GCDOfDegree(in, v.degree, &v.options)).U)}
		}
		return [][]complex128{toComplex(must(GCD(in, &v.options)).U)}
	case "distances":
		return [][]complex128{toComplex(must(Distances(in, &v.options)))}
	case "lcm":
		return [][]complex128{toComplex(must(LCM(in, &v.options)))}
	case "cancel":
		num, den, err := Cancel(in[0], in[1], &v.options)
		return [][]complex128{toComplex(must(num, err)), toComplex(den)}
	case "roots":
		r := must(Roots(in[0], &v.options))
		return [][]complex128{r.Values, counts(r.Multiplicities)}
	}
	e := must(PartialFractions(in[0], in[1], &v.options))
	return [][]complex128{e.Poles, counts(e.Multiplicities), slices.Concat(e.Residues...), toComplex(e.Polynomial)}
}

func TestVectors(t *testing.T) {
	for _, v := range readVectors() {
		t.Run(v.name, func(t *testing.T) {
			solve := solveVector[float64]
			if slices.ContainsFunc(slices.Concat(v.in...), func(c complex128) bool { return imag(c) != 0 }) {
				solve = solveVector[complex128]
			}
			near := func(got, want complex128) bool {
				return cmplx.Abs(got-want) <= v.maxError*cmplx.Abs(want) || want == 0 && cmplx.Abs(got) <= v.maxError
			}
			got := solve(v)
			if !slices.EqualFunc(got, v.out, func(a, b []complex128) bool { return slices.EqualFunc(a, b, near) }) {
				t.Errorf("got %v, want %v", got, v.out)
			}
		})
	}
}

// Command gen writes the kernels' assembly. It is a module of its own so that
// avo is no requirement of the library. Run it with `make generate`.
//
// Package neon has those for arm64. Each for x86-64 is described once, for any
// vector width and for real or interleaved complex data.
// Counts and strides are in doubles.
package main

import (
	"github.com/mmcloughlin/avo/build"
)

func main() {
	build.ConstraintExpr("amd64,!purego")
	declareTables()
	for _, isComplex := range []bool{false, true} {
		emit(isComplex, target.dot, target.axpy, target.reflect, target.substitute, target.lattice)
		emit(isComplex, target.shortProduct, target.shortCorrelation, target.shortResidual)
		emit(isComplex, target.gram, target.cholesky, target.inverseDiagonal, target.timesInverse)
	}
	emitRoots()
	emitBrackets()
	emit(false, target.convolve, target.convolveTwice, target.shortAbsProduct, target.peak)
	emit(false, target.logAbs, target.exp, target.hull, target.summit)
	emit(false, target.multiply, target.scale, target.reciprocals, target.squareRoots, target.weightedSquares)
	emit(false, target.relativeWeights, target.powerStep, target.reflectGroups)
	build.Generate()
	writeRest()
}

// emit writes each kernel for both vector widths.
func emit(isComplex bool, kernels ...func(target)) {
	for _, kernel := range kernels {
		kernel(target{4, isComplex})
		kernel(target{8, isComplex})
	}
}

// declarations are those of the kernels so far.
var declarations []string

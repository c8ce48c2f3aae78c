// Command gen writes the kernels' assembly. It is a module of its own so that
// avo is no requirement of the library. Run it with `make generate`.
//
// Every kernel is described once, for any vector width and for real or
// interleaved complex data. Counts and strides are in doubles.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	build.ConstraintExpr("amd64,!purego")
	declareTables()
	for _, lanes := range []int{4, 8} {
		for _, isComplex := range []bool{false, true} {
			t := target{lanes, isComplex}
			t.dot()
			t.axpy()
			t.reflect()
			t.substitute()
			t.lattice()
		}
		t := target{lanes: lanes}
		t.convolve()
		t.convolveTwice()
		t.peak()
	}
	build.Generate()
}

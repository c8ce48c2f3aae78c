// Command capi is the C library that include/uvgcd.h describes. It checks and
// converts arguments, calls package core and converts back, and does no numerics.
package main

// #cgo !windows LDFLAGS: -lm
// #include "bridge.h"
import "C"

import (
	"slices"

	"uvgcd/core"
)

func main() {}

//export goKernels
func goKernels(args *C.arguments) C.uvgcd_status {
	args.count = C.size_t(slices.Index([]string{"portable", "avx2", "avx512", "neon"}, core.Kernels()))
	return C.UVGCD_OK
}

//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// Supported returns the sets that this processor runs, slowest first.
func Supported() []Set {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return []Set{Portable}
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL:
		return []Set{Portable, AVX2, AVX512}
	}
	return []Set{Portable, AVX2}
}

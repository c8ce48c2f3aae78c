// Package layout describes what the assembly for both architectures reads of package kernel's types.
package layout

// The offsets in a kernel.Reflector, its size, and the value of kernel.reflectorGroup.
const (
	ReflectorR, ReflectorV, ReflectorHead, ReflectorTau, ReflectorOverlaps, ReflectorBytes = 0, 24, 48, 56, 64, 88

	ReflectorGroup = 4
)

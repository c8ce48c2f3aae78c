//go:build !purego

package kernel

// Supported returns the sets that this processor runs, slowest first.
func Supported() []Set { return []Set{Portable, NEON} }

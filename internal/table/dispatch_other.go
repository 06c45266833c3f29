//go:build !amd64 || purego

package table

import "github.com/quadl/quadl/internal/num/residue"

func addWindows(_ residue.Kernel, dst *[window]uint64, src []uint64, start int, shifts []int32) {
	addWindowsPortable(dst, src, start, shifts)
}

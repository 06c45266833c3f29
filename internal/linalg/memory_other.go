//go:build !linux

package linalg

import "github.com/quadl/quadl/internal/num/residue"

// reserve returns n Vecs with any contents, to be used until release.
func reserve(n int) (memory []residue.Vec, release func()) { return residue.MakeVecs(n), func() {} }

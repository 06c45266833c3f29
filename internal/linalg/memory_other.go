//go:build !linux

package linalg

import "github.com/quadl/quadl/internal/num/residue"

// An arena hands out memory with any contents, to be used until release.
type arena struct{}

func (*arena) take(n int) []residue.Vec { return residue.MakeVecs(n) }
func (*arena) release()                 {}

//go:build !amd64 || purego

package bigmath

import "math/big"

// transformMul needs assembly. Without it Mul falls back on its twins, math/big and bigfft.
func transformMul(_, _, _ *big.Int) (ok bool) { return false }

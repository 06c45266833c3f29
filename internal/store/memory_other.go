//go:build !linux

package store

import "math/big"

func makeWords(n int) []big.Word { return make([]big.Word, n) }

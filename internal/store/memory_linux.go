package store

import (
	"math/big"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	hugePage = 2 << 20
	// On a virtual machine, one huge page costs about as much as 20 small ones of the 512 it stands for.
	hugeFrom = 128 << 10
	// Rounding up wastes memory, and gains little in a process that lives to read many rows.
	mostHugeBuffers = 16
)

var hugeBuffers atomic.Int64

// makeWords is make([]big.Word, n), on huge pages if it is large: first touching fresh memory
// in small pages takes longer than reading and hashing a row.
func makeWords(n int) []big.Word {
	if n*wordBytes < hugeFrom || hugeBuffers.Add(1) > mostHugeBuffers {
		return make([]big.Word, n)
	}
	const page = hugePage / wordBytes
	rounded := (n + page - 1) / page * page
	words := make([]big.Word, rounded+page)
	skip := int(-uintptr(unsafe.Pointer(&words[0])) % hugePage / wordBytes)
	_ = unix.Madvise(bytesOf(words[skip:skip+rounded]), unix.MADV_HUGEPAGE) // only advice
	return words[skip : skip+n : skip+n]
}

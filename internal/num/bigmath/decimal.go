package bigmath

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/job"
)

const (
	chunk       = 1e19 // the largest power of ten in a word
	chunkDigits = 19
	shortWords  = 32 // up to here repeated division by a word is fastest (BenchmarkAppendDecimal)
)

// AppendDecimal appends x in base ten.
func AppendDecimal(dst []byte, x *big.Int) []byte {
	if x.Sign() < 0 {
		dst = append(dst, '-')
	}
	words := x.Bits()
	switch {
	case len(words) == 0:
		return append(dst, '0')
	case len(words) <= shortWords:
		return appendShort(dst, words)
	}
	e := limit.Load()
	dst, _ = appendLong(job.Job{Context: context.Background(), Kernel: e.Kernel, Threads: e.Threads}, dst, words) // only cancellation fails
	return dst
}

// AppendDecimalIn is AppendDecimal with a job's kernel, threads, progress and cancellation.
func AppendDecimalIn(j job.Job, dst []byte, x *big.Int) ([]byte, error) {
	if len(x.Bits()) <= shortWords {
		return AppendDecimal(dst, x), nil
	}
	if x.Sign() < 0 {
		dst = append(dst, '-')
	}
	return appendLong(j, dst, x.Bits())
}

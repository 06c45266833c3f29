package bigmath

import (
	"bytes"
	"context"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/quadl/quadl/internal/job"
)

const (
	chunk       = 1e19 // the largest power of ten in a word
	chunkDigits = 19
	shortWords  = 32 // up to here repeated division by chunk is fastest (BenchmarkAppendDecimal)
	shortDigits = (shortWords + 1) * chunkDigits
	digitPairs  = "00010203040506070809101112131415161718192021222324252627282930313233343536373839" +
		"40414243444546474849505152535455565758596061626364656667686970717273747576777879" +
		"8081828384858687888990919293949596979899"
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
	case len(words) == 1:
		return strconv.AppendUint(dst, uint64(words[0]), 10)
	case len(words) <= shortWords:
		var buffer [shortDigits]byte
		return append(dst, bytes.TrimLeft(buffer[writeShort(buffer[:], words):], "0")...)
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

// writeShort writes whole chunks at the end of out and returns where they start.
func writeShort(out []byte, words []big.Word) int {
	var rest [shortWords]big.Word
	end := len(out)
	for n := copy(rest[:], words); n > 0; end -= chunkDigits {
		var remainder uint
		for i := n - 1; i >= 0; i-- {
			var q uint
			q, remainder = bits.Div(remainder, uint(rest[i]), chunk)
			rest[i] = big.Word(q)
		}
		if rest[n-1] == 0 {
			n--
		}
		digits := out[end-chunkDigits : end]
		for i := chunkDigits - 2; i > 0; i -= 2 {
			pair := remainder % 100 * 2
			digits[i], digits[i+1] = digitPairs[pair], digitPairs[pair+1]
			remainder /= 100
		}
		digits[0] = '0' + byte(remainder)
	}
	return end
}

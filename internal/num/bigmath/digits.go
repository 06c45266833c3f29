package bigmath

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
)

// A table prints tens of millions of short numbers in a second. Here they become digits eight at a
// time, in the bytes of one word.

const asciiZeros = 0x3030303030303030

// eightDigits has the digits of n < 10^8 in its bytes, the leading one lowest. Each step divides all
// the parts at once, by a product with a reciprocal that is exact at these sizes.
func eightDigits(n uint64) uint64 {
	fours := n/1e4 | n%1e4<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f000f000f000f
	return tens | (twos-10*tens)<<8
}

// putLeading writes n < 10^8 without leading zeros, and returns the length. It may change 8 bytes.
func putLeading(out []byte, n uint64) int {
	digits := eightDigits(n)
	zeros := bits.TrailingZeros64(digits|1<<56) &^ 7
	binary.LittleEndian.PutUint64(out, digits>>(zeros&63)|asciiZeros)
	return 8 - zeros/8
}

func putEight(out []byte, n uint64) { binary.LittleEndian.PutUint64(out, eightDigits(n)|asciiZeros) }

// AppendInt is strconv.AppendInt in base ten, but faster. It may change the spare capacity of dst.
func AppendInt(dst []byte, n int64) []byte {
	if n < 0 {
		return appendWord(append(dst, '-'), -uint64(n))
	}
	return appendWord(dst, uint64(n))
}

func appendWord(dst []byte, n uint64) []byte {
	if n < 10 {
		return append(dst, '0'+byte(n))
	}
	dst = slices.Grow(dst, 24)
	out, length := dst[len(dst):len(dst)+24], 0
	switch {
	case n < 1e8:
		return dst[:len(dst)+putLeading(out, n)]
	case n < 1e16:
		length = putLeading(out, n/1e8)
	default:
		length = putLeading(out, n/1e16) + 8
		putEight(out[length-8:], n/1e8%1e8)
	}
	putEight(out[length:], n%1e8)
	return dst[:len(dst)+length+8]
}

// appendShort appends a number of 1 to shortWords words.
func appendShort(dst []byte, words []big.Word) []byte {
	switch {
	case len(words) == 1:
		return appendWord(dst, uint64(words[0]))
	case len(words) <= 4: // a short array is quicker to clear
		var rest [4]big.Word
		return appendDividing(dst, rest[:copy(rest[:], words)])
	}
	var rest [shortWords]big.Word
	return appendDividing(dst, rest[:copy(rest[:], words)])
}

// appendDividing uses up its words. Each division gives the last 16 digits.
func appendDividing(dst []byte, words []big.Word) []byte {
	var remainder uint
	for i := len(words) - 1; i >= 0; i-- {
		var q uint
		q, remainder = bits.Div(remainder, uint(words[i]), 1e16)
		words[i] = big.Word(q)
	}
	if words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	if len(words) == 1 {
		dst = appendWord(dst, uint64(words[0]))
	} else {
		dst = appendDividing(dst, words)
	}
	dst = binary.LittleEndian.AppendUint64(dst, eightDigits(uint64(remainder)/1e8)|asciiZeros)
	return binary.LittleEndian.AppendUint64(dst, eightDigits(uint64(remainder)%1e8)|asciiZeros)
}

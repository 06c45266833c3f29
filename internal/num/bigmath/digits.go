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
	high := n * 109951163 >> 40
	fours := high | (n-1e4*high)<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f000f000f000f
	return tens | (twos-10*tens)<<8
}

// AppendEight appends n < 10^8 as eight digits, with leading zeros.
func AppendEight(dst []byte, n uint64) []byte {
	return binary.LittleEndian.AppendUint64(dst, eightDigits(n)|asciiZeros)
}

var leastOfLength = [...]uint64{0, 1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7}

// putLeading writes 0 < n < 10^8 without leading zeros, and returns the length. It may change 8 bytes.
func putLeading(out []byte, n uint64) int {
	// The length comes from branches, which are predicted, so that what follows need not wait for the digits.
	length := 8
	for n < leastOfLength[length] {
		length--
	}
	binary.LittleEndian.PutUint64(out, eightDigits(n)>>(8*(8-length)&63)|asciiZeros)
	return length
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

// divideShort divides a number in place, and returns its new length and the remainder.
func divideShort(words []big.Word, divisor uint) (length int, remainder uint64) {
	var rest, quotient uint
	for i := len(words) - 1; i >= 0; i-- {
		quotient, rest = bits.Div(rest, uint(words[i]), divisor)
		words[i] = big.Word(quotient)
	}
	length = len(words)
	if words[length-1] == 0 {
		length--
	}
	return length, uint64(rest)
}

// appendShort appends a number of 1 to shortWords words. Each division gives the last 16 digits.
func appendShort(dst []byte, words []big.Word) []byte {
	switch {
	case len(words) == 1:
		return appendWord(dst, uint64(words[0]))
	case len(words) == 2 && words[1] < 1e16:
		quotient, last := bits.Div64(uint64(words[1]), uint64(words[0]), 1e16)
		return appendSixteen(appendWord(dst, quotient), last)
	case len(words) <= 4: // a short array is quicker to clear
		var rest [4]big.Word
		return appendDividing(dst, rest[:copy(rest[:], words)])
	}
	var rest [shortWords]big.Word
	return appendDividing(dst, rest[:copy(rest[:], words)])
}

// appendDividing uses up its words, of which there are at least two.
func appendDividing(dst []byte, words []big.Word) []byte {
	length, last := divideShort(words, 1e16)
	if length == 1 {
		return appendSixteen(appendWord(dst, uint64(words[0])), last)
	}
	return appendSixteen(appendDividing(dst, words[:length]), last)
}

func appendSixteen(dst []byte, n uint64) []byte {
	dst = slices.Grow(dst, 16)[:len(dst)+16]
	out := (*[16]byte)(dst[len(dst)-16:])
	putEight(out[:8], n/1e8)
	putEight(out[8:], n%1e8)
	return dst
}

package bigmath

import (
	"bytes"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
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
	return Fastest.appendLong(dst, new(big.Int).SetBits(words))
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

// A halving is a power of five, and the memory that every split by it reuses.
type halving struct {
	divisor
	top, high, low big.Int
}

// appendLong halves the digits of x > 0 until the parts are short.
func (e Engine) appendLong(dst []byte, x *big.Int) []byte {
	chunks, levels := int(float64(x.BitLen())*0.30103)/chunkDigits+1, 0
	for ; chunks > shortWords; levels++ {
		chunks = (chunks + 1) / 2
	}
	// A part of 2n digits is split by 10^n = 5^n·2^n: a shift and a shorter division.
	fives := make([]halving, levels)
	power := e.Pow(big.NewInt(5), uint64(chunks*chunkDigits))
	for i := range fives {
		if i > 0 {
			power = e.Mul(new(big.Int), power, power)
		}
		fives[i].divisor = e.newDivisor(power, 2*power.BitLen()+chunks*chunkDigits<<i)
	}
	start, width := len(dst), chunks*chunkDigits<<levels
	dst = slices.Grow(dst, width)
	out := dst[start : start+width]
	writeHalves(out, x, fives)
	return append(dst, bytes.TrimLeft(out, "0")...)
}

// writeHalves fills out with x < 10^len(out), padded with zeros.
func writeHalves(out []byte, x *big.Int, fives []halving) {
	if len(fives) == 0 {
		for i := range writeShort(out, x.Bits()) {
			out[i] = '0'
		}
		return
	}
	n, last := len(out)/2, len(fives)-1
	level := &fives[last]
	top := level.top.Rsh(x, uint(n))
	high, low := level.quoRem(&level.high, &level.low, top)
	low.Add(x, low.Lsh(low.Sub(low, top), uint(n))) // x − high·10^n
	writeHalves(out[:n], high, fives[:last])
	writeHalves(out[n:], low, fives[:last])
}

package bigmath

import (
	"bytes"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/quadl/quadl/internal/job"
)

// A long number is written by halving its digits until the parts are short. A part of 2n digits is
// split by 10^n = 5^n·2^n, which is a shift and a shorter division.

const (
	keptLevels = 9       // the divisors of so many levels are kept for later numbers: under 1 MB a list
	taskDigits = 1 << 16 // a shorter part is not worth waking a thread, or a report of progress
)

// keptFives has, for each length of the short parts in chunks, the divisors 5^n of the lowest levels.
var keptFives [shortWords + 1]atomic.Pointer[[]divisor]

// fives is the divisors for so many levels above parts of so many chunks, lowest first.
func fives(j job.Job, chunks, levels int) ([]divisor, error) {
	var list []divisor
	if kept := keptFives[chunks].Load(); kept != nil {
		list = *kept
	}
	known, e := len(list), For(j)
	for i := known; i < levels; i++ {
		if err := j.Err(); err != nil {
			return nil, err
		}
		var power *big.Int
		if i == 0 {
			power = e.Pow(big.NewInt(5), uint64(chunks*chunkDigits))
		} else {
			power = e.Mul(new(big.Int), list[i-1].y, list[i-1].y)
		}
		list = append(slices.Clip(list), e.newDivisor(power, 2*power.BitLen()+chunks*chunkDigits<<i))
	}
	if count := min(levels, keptLevels); count > known {
		kept := slices.Clone(list[:count])
		keptFives[chunks].Store(&kept)
	}
	return list[:levels], nil
}

func appendLong(j job.Job, dst []byte, words []big.Word) ([]byte, error) {
	x := new(big.Int).SetBits(words)
	chunks, levels := int(float64(x.BitLen())*0.30103)/chunkDigits+1, 0
	for ; chunks > shortWords; levels++ {
		chunks = (chunks + 1) / 2
	}
	divisors, err := fives(j, chunks, levels)
	if err != nil {
		return dst, err
	}
	start, width := len(dst), chunks*chunkDigits<<levels
	dst = slices.Grow(dst, width)
	out := dst[start : start+width]
	if err := writeParts(j, out, x, divisors); err != nil {
		return dst, err
	}
	return append(dst, bytes.TrimLeft(out, "0")...), nil
}

// writeParts fills out with x < 10^len(out), padded with zeros, and shares the job between its halves.
func writeParts(j job.Job, out []byte, x *big.Int, divisors []divisor) error {
	if len(out) <= taskDigits {
		For(j).writeHalves(out, x, divisors, make([]halves, len(divisors)))
		j.Reach(1)
		return nil
	}
	n, last := len(out)/2, len(divisors)-1
	high, low := new(halves).split(For(j), x, divisors[last], n)
	own := 1 / float64(len(divisors)) // every level takes about the same time
	j.Reach(own)
	return j.For(2, func(_, i int) error {
		half := j.Part((1 - own) / 2)
		half.Threads = max((j.Threads+i)/2, 1)
		return writeParts(half, out[i*n:][:n], [...]*big.Int{high, low}[i], divisors[:last])
	})
}

// writeHalves is writeParts on one thread, with memory for each level.
func (e Engine) writeHalves(out []byte, x *big.Int, divisors []divisor, memory []halves) {
	if len(divisors) == 0 {
		for i := range writeShort(out, x.Bits()) {
			out[i] = '0'
		}
		return
	}
	n, last := len(out)/2, len(divisors)-1
	high, low := memory[last].split(e, x, divisors[last], n)
	e.writeHalves(out[:n], high, divisors[:last], memory)
	e.writeHalves(out[n:], low, divisors[:last], memory)
}

// halves is the memory for one split.
type halves struct{ top, high, low big.Int }

// split is the quotient and remainder of x by 10^n, given 5^n.
func (h *halves) split(e Engine, x *big.Int, five divisor, n int) (high, low *big.Int) {
	top := h.top.Rsh(x, uint(n))
	high, low = e.quoRem(&h.high, &h.low, top, five)
	return high, low.Add(x, low.Lsh(low.Sub(low, top), uint(n))) // x − high·10^n
}

package bigmath

import (
	"bytes"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/quadl/quadl/internal/job"
)

// A long number is written by products alone. A part v of n digits is held as the fraction
// (v + θ)/10^n, with θ safely between 0 and 1; at the start θ = 1/2. Times 10^(n/2), modulo 1, that
// is the fraction of the low half, with the same θ. Cut short, it is the fraction of the high half,
// whose θ is the low half's fraction; a nudge of 1/8 to 1/4 brings that between 1/8 and 7/8. A leaf
// gives up its digits to repeated products by a chunk. Each cut lowers θ by under 2^−guardBits, and
// a digit meets under 200 cuts, so θ stays positive and every digit is exact.

const (
	guardBits  = 16
	leafChunks = 128     // up to here products by a word beat a halving (BenchmarkAppendDecimal)
	leafStep   = 8       // a leaf has a multiple of so many chunks, so that numbers share their powers
	keptLevels = 7       // the powers of so many levels are kept for later numbers: about 20 MB at most
	taskDigits = 1 << 16 // a shorter part is not worth waking a thread, or a report of progress
)

// A level is what the parts of n digits need.
type level struct {
	n          int
	five       Multiplier                 // 5^n
	reciprocal atomic.Pointer[Multiplier] // of five, to places() + 4 bits, once a whole number has needed it
}

// tenBits is the length of 10^n.
func (l *level) tenBits() int { return l.five.value.BitLen() + l.n }

// places is the bits after the point of a fraction, in whole words.
func (l *level) places() int { return (l.tenBits() + guardBits + 63) &^ 63 }

var kept [leafChunks/leafStep + 1][keptLevels]atomic.Pointer[level]

// levelsFor is so many levels, from that of leaves of so many chunks upwards.
func levelsFor(j job.Job, chunks, count int) ([]*level, error) {
	levels, e := make([]*level, count), For(j)
	for i := range levels {
		if i < keptLevels {
			levels[i] = kept[chunks/leafStep][i].Load()
			if levels[i] != nil {
				continue
			}
		}
		if err := j.Err(); err != nil {
			return nil, err
		}
		l := &level{n: chunks * chunkDigits << i}
		if i == 0 {
			l.five.value = e.Pow(big.NewInt(5), uint64(l.n))
		} else {
			l.five.value = e.Mul(new(big.Int), levels[i-1].five.value, levels[i-1].five.value)
		}
		l.five.otherWords = (2*l.places()-l.n)/64 + 1 // what split multiplies by it
		levels[i] = l
		if i < keptLevels {
			kept[chunks/leafStep][i].Store(l)
		}
	}
	return levels, nil
}

// fraction sets y to (x + 1/2)/10^n, to within 2 in the last place, and returns it.
func (l *level) fraction(e Engine, y, x *big.Int) *big.Int {
	reciprocal := l.reciprocal.Load()
	if reciprocal == nil {
		reciprocal = &Multiplier{value: e.Reciprocal(new(big.Int), l.five.value, l.places()+4), otherWords: l.places() / 64}
		l.reciprocal.Store(reciprocal)
	}
	reserve(y, 2*l.places())
	e.mulBy(y, y.SetBit(y.Lsh(x, 1), 0, 1), reciprocal)
	return y.Rsh(y, uint(l.tenBits()+5))
}

// fractionMemory has a number for each halving of a part of taskDigits.
type fractionMemory [8]big.Int

var fractions = sync.Pool{New: func() any { return new(fractionMemory) }}

func appendLong(j job.Job, dst []byte, words []big.Word) ([]byte, error) {
	x := new(big.Int).SetBits(words)
	chunks, count := int(float64(x.BitLen())*0.30103)/chunkDigits+1, 1
	for ; chunks > leafChunks; count++ {
		chunks = (chunks + 1) / 2
	}
	levels, err := levelsFor(j, (chunks+leafStep-1)/leafStep*leafStep, count)
	if err != nil {
		return dst, err
	}
	top, start := levels[count-1], len(dst)
	memory := fractions.Get().(*fractionMemory)
	defer fractions.Put(memory)
	y, first := top.fraction(For(j), &memory[0], x), 4/float64(count+4) // that takes about as long as 4 levels
	j.Reach(first)
	dst = slices.Grow(dst, top.n)
	out := dst[start : start+top.n]
	if err := writeParts(j.Part(1-first), out, y, levels); err != nil {
		return dst, err
	}
	return append(dst, bytes.TrimLeft(out, "0")...), nil
}

// writeParts fills out with the digits of the fraction y of the last level, and uses y up. It shares
// the job between the halves.
func writeParts(j job.Job, out []byte, y *big.Int, levels []*level) error {
	last := len(levels) - 1
	if len(out) <= taskDigits {
		lows := fractions.Get().(*fractionMemory)
		For(j).writeHalves(out, y, levels, lows[:])
		fractions.Put(lows)
		j.Reach(1)
		return nil
	}
	n, low := len(out)/2, new(big.Int)
	For(j).split(y, low, levels[last], levels[last-1])
	own := 1 / float64(len(levels)) // every level takes about the same time
	j.Reach(own)
	return j.For(2, func(_, i int) error {
		half := j.Part((1 - own) / 2)
		half.Threads = max((j.Threads+i)/2, 1)
		return writeParts(half, out[i*n:][:n], [...]*big.Int{y, low}[i], levels[:last])
	})
}

// writeHalves is writeParts on one thread, with a number to work in for each halving.
func (e Engine) writeHalves(out []byte, y *big.Int, levels []*level, lows []big.Int) {
	n, last := len(out)/2, len(levels)-1
	if last == 0 {
		writeLeaf(out, y, levels[0].places()/64)
		return
	}
	low := &lows[last-1]
	e.split(y, low, levels[last], levels[last-1])
	e.writeHalves(out[:n], y, levels[:last], lows)
	e.writeHalves(out[n:], low, levels[:last], lows)
}

// split takes the fraction y of a whole to that of its high half, and sets low to that of the other.
func (e Engine) split(y, low *big.Int, whole, half *level) {
	point, places := whole.places()-half.n, half.places() // the factor 2^n of 10^n only moves the point
	var view, nudge big.Int
	e.mulBy(low, view.SetBits(lowWords(y, (point+63)/64)), &half.five)
	low.SetBits(lowWords(low.Rsh(low, uint(point-places)), places/64))
	setPowerOfTwo(&nudge, places-half.tenBits()-2)
	if low.Bit(places-1) == 1 {
		nudge.Neg(&nudge)
	}
	y.Add(y.Rsh(y, uint(whole.places()-places)), &nudge)
}

func lowWords(x *big.Int, count int) []big.Word { return x.Bits()[:min(count, len(x.Bits()))] }

var bigChunk = new(big.Int).SetUint64(chunk)

// writeLeaf fills out with the digits of a fraction of so many words. A chunk has over 63 bits, so
// that many low bits stop mattering with each.
func writeLeaf(out []byte, y *big.Int, width int) {
	var rest big.Int
	words := y.Bits()
	for i := 0; len(out) > 0; i, out = i+1, out[chunkDigits:] {
		var digits uint64
		words = rest.Mul(rest.SetBits(words), bigChunk).Bits()
		if len(words) > width {
			digits, words = uint64(words[width]), words[:width]
		}
		top := digits / 1e16
		out[0], out[1], out[2] = '0'+byte(top/100), '0'+byte(top/10%10), '0'+byte(top%10)
		putEight(out[3:], digits/1e8%1e8)
		putEight(out[11:], digits%1e8)
		if i%64 != 0 {
			words, width = words[1:], width-1
		}
	}
}

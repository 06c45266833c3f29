package main

import (
	"math"

	x "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/quadl/quadl/asmgen/emit"
)

// A product below 2^102 in size is h·2^51 + l with |l| ≤ 2^50. Two fused multiply-adds give the doubles
// highBase + h·2^51 and lowBase + l, whose bits are those of the bases plus h and l. So a long sum adds
// up those bits as integers, in five instructions a product, and is reduced only once.
const (
	highBase = 0x1.8p103
	lowBase  = 0x1.8p52
	partBits = 51
	sumBias  = 1 << 62 // keeps both words of a sum positive
)

// A splitter holds highBase and highBase + lowBase.
type splitter struct{ high, both vector }

func newSplitter() splitter {
	return splitter{broadcast(math.Float64bits(highBase)), broadcast(math.Float64bits(highBase + lowBase))}
}

// An avx2Sum of n products, where n is the function's parameter, is (high − sumBias)·2^51 + low once
// all of them are in. It needs n ≤ 2048 and Σ |a·b| ≤ 2^112.
type avx2Sum struct {
	splitter
	field     func() *avx2 // called only for the total, so that its constants need no registers before
	low, high vector
}

// newSum starts a sum. Each of its n products will add the bits of a base to each word, so the words
// start from their biases minus n times those bits.
func (s splitter) newSum(field func() *avx2) *avx2Sum {
	start := func(bias uint64, base float64) vector {
		word, lane := x.GP64(), x.XMM()
		x.MOVQ(operand.U64(-math.Float64bits(base)), word)
		x.IMULQ(emit.Param("n"), word)
		x.VMOVQ(word, lane)
		return ymm(x.VPADDQ, broadcast(bias), emit.Spread(lane))
	}
	return &avx2Sum{s, field, start(sumBias, lowBase), start(sumBias-sumBias>>partBits, highBase)}
}

func (s *avx2Sum) addProduct(a, b vector) {
	part := mulAdd(a, b, s.splitter.high)
	x.VPADDQ(part, s.high, s.high)
	x.VSUBPD(part, s.both, part)
	x.VFMADD231PD(b, a, part)
	x.VPADDQ(part, s.low, s.low)
}

func (s *avx2Sum) total() vector { return s.totalIn(s.field()) }

// totalIn is the residue of the sum. It carries from the low word to the high one, reduces the high word
// in two pieces of 32 bits, multiplies that by 2^51, and adds the rest of the low word.
func (s *avx2Sum) totalIn(f *avx2) vector {
	high := ymm(x.VPADDQ, s.high, ymm(x.VPSRLQ, operand.U8(partBits), s.low))
	top := ymm(x.VSUBPD, broadcast(math.Float64bits(sumBias>>32)), double(ymm(x.VPSRLQ, operand.U8(32), high)))
	bottom := double(ymm(x.VANDPD, broadcast(math.MaxUint32), high))
	high = f.line(f.load(f.constants.Offset(highScaleOffset)), bottom)(top)
	low := double(ymm(x.VANDPD, broadcast(1<<partBits-1), s.low))
	return f.line(f.reduce(broadcast(math.Float64bits(1<<partBits))), low)(high)
}

// addTo adds the sum to the lanes in memory.
func (s *avx2Sum) addTo(total operand.Mem) {
	f := s.field()
	f.store(f.add(s.totalIn(f), f.load(total)), total)
}

// halves are the offsets in a Vec of the lanes that fit one AVX2 register.
var halves = []int{0, vecBytes / 2}

const halfLanes = 4

// halfField returns a function that emits the loads of the constants for one half, and gives their field.
func halfField(constants reg.Register, half int) func() *avx2 {
	return func() *avx2 { return newAVX2(operand.Mem{Base: constants, Disp: half}) }
}

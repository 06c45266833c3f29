package ball

import (
	"math/big"
	"sync"
)

// Short balls are made by the million, and then allocation costs more than arithmetic. So an operation works
// in a productSum from this pool, and copies its result out with owned.
var scratches = sync.Pool{New: func() any { return new(productSum) }}

// newScratch is a productSum of 0. Give it back with release.
func newScratch() *productSum {
	s := scratches.Get().(*productSum)
	s.re.SetInt64(0)
	s.im.SetInt64(0)
	return s
}

func (s *productSum) release() { scratches.Put(s) }

// owned is a copy of the two parts, in one allocation if they are short.
func (s *productSum) owned() (re, im *big.Int) {
	var words []big.Word
	split := len(s.re.Bits())
	if length := split + len(s.im.Bits()); length <= 4 {
		short := new(struct {
			re, im big.Int
			words  [4]big.Word
		})
		re, im, words = &short.re, &short.im, short.words[:length]
	} else {
		parts := new([2]big.Int)
		re, im, words = &parts[0], &parts[1], make([]big.Word, length)
	}
	copy(words, s.re.Bits())
	copy(words[split:], s.im.Bits())
	re.SetBits(words[:split:split])
	im.SetBits(words[split:])
	if s.re.Sign() < 0 {
		re.Neg(re)
	}
	if s.im.Sign() < 0 {
		im.Neg(im)
	}
	return re, im
}

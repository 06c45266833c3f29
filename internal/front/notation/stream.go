package notation

import (
	"io"
	"math"
	"math/big"
	"strconv"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
)

const (
	pieceBytes = 64 << 10 // a stream writes when it holds this much
	longBits   = 1 << 20  // printing so much is a stage that explains itself and shows progress
)

// A stream writes a record a piece at a time, so that it never holds more than one long number.
// After an error it does nothing.
type stream struct {
	job.Job
	w      io.Writer
	digits int
	bits   float64 // of all the numbers to come, as they are printed
	text   []byte
	err    error
}

// stream begins the stage of printing the given values.
func (l *Layout) stream(j job.Job, w io.Writer, values ...*big.Rat) *stream {
	s := &stream{Job: j, w: w, digits: l.format.Digits, text: make([]byte, 0, 64)}
	for _, value := range values {
		s.bits += s.size(value)
	}
	if s.bits < longBits {
		s.Job = j.Quiet()
	} else {
		s.Explain("printing: about %.0f digits", s.bits*math.Log10(2))
	}
	return s
}

// size is the bits that are printed of a value.
func (s *stream) size(value *big.Rat) float64 {
	switch {
	case s.digits > 0 && value.Sign() != 0:
		return float64(s.digits) * math.Log2(10)
	case value.IsInt():
		return float64(value.Num().BitLen())
	}
	return float64(value.Num().BitLen() + value.Denom().BitLen())
}

func (s *stream) add(text string) { s.text = append(s.text, text...) }

// number adds a value, with its sign or without.
func (s *stream) number(value *big.Rat, signed bool) {
	if len(s.text) >= pieceBytes {
		s.flush()
	}
	if s.err != nil {
		return
	}
	num := value.Num()
	if !signed {
		num = new(big.Int).SetBits(num.Bits())
	}
	if s.digits > 0 || s.size(value) < longBits {
		s.text = appendNumber(s.text, num, value.Denom(), s.digits)
		if s.Watched() {
			s.Advance(s.size(value) / s.bits)
		}
		return
	}
	s.longInteger(num)
	if !value.IsInt() {
		s.add("/")
		s.longInteger(value.Denom())
	}
}

func (s *stream) longInteger(n *big.Int) {
	if s.err == nil {
		s.text, s.err = bigmath.AppendDecimalIn(s.Part(float64(n.BitLen())/s.bits), s.text, n)
	}
}

func (s *stream) flush() {
	if s.err == nil {
		s.err = s.Err()
	}
	if s.err == nil {
		_, s.err = s.w.Write(s.text)
	}
	s.text = s.text[:0]
}

// end adds the last text and writes what is held.
func (s *stream) end(text string) error {
	s.add(text)
	s.flush()
	return s.err
}

// WriteRecord writes a line as a stage of j, with keys that are already text.
func (l *Layout) WriteRecord(j job.Job, w io.Writer, value *big.Rat, keys ...string) error {
	s := l.stream(j, w, value)
	s.text = l.appendKeys(s.text, keys)
	s.number(value, true)
	return s.end(l.closing)
}

// WriteRecords writes a line for each value, as one stage of j. The value's index follows the keys.
func (l *Layout) WriteRecords(j job.Job, w io.Writer, indices []int, values []*big.Rat, keys ...string) error {
	s := l.stream(j, w, values...)
	for i, value := range values {
		s.text = l.appendKeys(s.text, append(keys, strconv.Itoa(indices[i])))
		s.number(value, true)
		s.add(l.closing)
	}
	return s.end("")
}

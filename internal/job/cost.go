package job

import (
	"math"
	"runtime"
	"time"
)

const (
	maxSeconds    = 3600            // a longer job needs Force
	slightSeconds = 1e-3            // see Cost.slight
	patience      = 2 * time.Second // a caller that takes no row for so long has paused its job
)

// The times of printing, in seconds on one thread. The sweep of estimates in cmd/bench tests them.
const (
	perInteger        = 60e-9
	perBitAndRootWord = 0.25e-9 // for each bit, times the square root of the length in words
	mostPerBit        = 40e-9   // once the products go by transforms
	perRounding       = 150e-9
	perDividedDigit   = 0.8e-9
	perScaling        = 1e-6 // to divide by a power of ten
	perScaledBit      = 1e-9
)

// Cost is an estimate of a computation.
type Cost struct {
	Seconds float64 // on one thread
	Bytes   float64 // the most that it holds at once, on the job's threads
}

// Plus is the cost of both, if what the first holds is kept during the second.
func (c Cost) Plus(d Cost) Cost { return Cost{c.Seconds + d.Seconds, c.Bytes + d.Bytes} }

// Then is the cost of one after the other, if the first frees its memory.
func (c Cost) Then(d Cost) Cost { return Cost{c.Seconds + d.Seconds, max(c.Bytes, d.Bytes)} }

// Printing is the cost of writing so many values of about so many bits in decimal, one at a time,
// exactly or rounded to j.Digits. Their denominators are short, as those of L-values are.
func (j Job) Printing(count, bits float64) Cost {
	digits := float64(j.Digits)
	if j.Digits == 0 || bits >= 4*digits+1024 {
		return j.PrintingFractions(count, bits)
	}
	// The integer part is written whole, and long division by the denominator gives the other digits.
	return Cost{count * (perRounding + decimalSeconds(bits) + digits*perDividedDigit), 4 * (bits + digits)}
}

// PrintingFractions is Printing for any denominators. Rounding then takes a long power of ten and a long
// quotient.
func (j Job) PrintingFractions(count, bits float64) Cost {
	if j.Digits == 0 {
		return Cost{count * decimalSeconds(bits), 4 * bits}
	}
	rounded := float64(j.Digits) * math.Log2(10)
	return Cost{count * (perScaling + bits*perScaledBit + 2*decimalSeconds(rounded)), 4 * (bits + rounded)}
}

// decimalSeconds is the time to write an integer. Conversion splits it in halves, by long products.
func decimalSeconds(bits float64) float64 {
	return perInteger + bits*min(perBitAndRootWord*math.Sqrt(bits/64+16), mostPerBit)
}

// Elapsed is the time that one thread's seconds take on the cores that the job can use.
func (j Job) Elapsed(seconds float64) float64 {
	return seconds / float64(min(j.Threads, runtime.NumCPU()))
}

// Serial is the cost of a stage that keeps only one thread busy: its seconds count for every core
// that the job can use, so that Elapsed gives them back undivided.
func (j Job) Serial(c Cost) Cost {
	c.Seconds /= j.Elapsed(1)
	return c
}
